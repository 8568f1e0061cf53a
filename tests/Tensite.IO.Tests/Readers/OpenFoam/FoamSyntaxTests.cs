using System.Text;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Readers;
using Tensite.IO.Tests.Problems;
using Tensite.Units;

namespace Tensite.IO.Tests.Readers.OpenFoam;

public sealed class FoamSyntaxTests : IDisposable
{
    private const string Header = "FoamFile { format ascii; class volScalarField; }\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("#if true|internalField uniform 1;|#else|internalField uniform 2;|#endif", "#if")]
    [InlineData("internalField uniform 1;|boundaryField {}|#ifeq $a b|internalField uniform 2;|#endif", "#ifeq")]
    [InlineData("#ifEq a b|dimensions [0 1 0 0 0];|#endif|internalField uniform 1;", "#ifEq")]
    [InlineData("internalField uniform 1;|#default internalField uniform 2;", "#default")]
    [InlineData("#inputMode protect|internalField uniform 1;|internalField uniform 2;", "#inputMode")]
    [InlineData("internalField uniform 1;|#include \"other\"", "#include")]
    [InlineData("#include \"other\"", "#include")]
    public void A_value_that_depends_on_a_directive_is_not_guessed(string body, string directive)
    {
        _folder.Write("other", "internalField uniform 2;");
        Samples.AssertRefused(_folder.Write("p", Header + body.Replace('|', '\n')), $"depends on {directive},");
    }

    [Theory]
    [InlineData("#if true|a 1;|#else|a 2;|#endif|internalField uniform 2;")]
    [InlineData("internalField uniform 1;|#overwrite internalField uniform 2;")]
    [InlineData("boundaryField { a { value $internalField; } }|internalField uniform 2;")]
    public void Other_directives_and_any_order_do_no_harm(string body) =>
        Assert.Equal([[2]], Samples.Read(_folder.Write("p", Header + body.Replace('|', '\n'))).Arrays[0].Columns);

    [Theory]
    [InlineData("kinematicViscosity", "m^2/s")]
    [InlineData("pressure/density", "m^2/s^2")]
    [InlineData("length^2 time^-3", "W/kg")]
    [InlineData("velocity*velocity/time", "W/kg")]
    public void Dimensions_may_have_names(string names, string unit) => Assert.Equal(
        Unit.Parse(unit).Dimension,
        Samples.Read(_folder.Write("p", $"{Header}dimensions [{names}]; internalField uniform 1;")).Arrays[0].Unit?.Dimension);

    [Fact]
    public void Without_arch_the_length_of_a_list_shows_its_precision()
    {
        byte[] start = Encoding.ASCII.GetBytes(
            "FoamFile { format binary; class volScalarField; }\ninternalField nonuniform List<scalar> 2(");
        byte[] bytes = [.. start, .. BitConverter.GetBytes(1.5f), .. BitConverter.GetBytes(-2f), .. ");\n// a ();\n"u8];

        Assert.Equal([1.5, -2], Samples.Read(_folder.Write("p", bytes)).Arrays[0].Columns[0]);
    }

    [Theory]
    [InlineData("U_LES nonuniform List<vector>\n2\n(\n(1 2 3)\n(4 5 6)\n)\n;")]
    [InlineData("dimensions [0 1 -1 0 0 0 0];\ninternalField nonuniform List<vector> 2((1 2 3) (4 5 6));")]
    [InlineData("// a comment\n\n2\n(\n(1 2 3)\n(4 5 6)\n)\n")]
    [InlineData("(\n(1 2 3)\n(4 5 6)\n)")]
    [InlineData("nonuniform List<vector> 2((1 2 3) (4 5 6))")]
    public void A_fragment_needs_no_header(string text)
    {
        string folder = Path.GetDirectoryName(_folder.Write("0/U", text))!;

        Assert.Equal([[1, 4], [2, 5], [3, 6]], Samples.Read(folder).Named("U").Columns);
        Mutations.Check(Encoding.ASCII.GetBytes(text), count: 40);
    }

    [Fact]
    public void A_sampled_surface_has_its_fields_at_the_face_centres()
    {
        _folder.Write("points", "3((0 0 0) (3 0 0) (0 3 0))");
        _folder.Write("faceCentres", "2((1 1 0) (2 2 0))");
        _folder.Write("symmTensorField/R", "2\n(\n(1 2 3 4 5 6)\n(0 0 0 0 0 0)\n)");
        DataFile file = Samples.Read(_folder.Path);

        Assert.Equal(ComponentLayout.FoamSymmetric, file.Named("R").Layout);
        Assert.Equal([1, 2], file.Meshes[0].Coordinates.Value[0]);
    }

    [Fact]
    public void Fields_of_one_name_are_told_apart_by_their_times()
    {
        _folder.Write("100/p", Header + "internalField nonuniform List<scalar> 2(1 2);");
        _folder.Write("200/p", Header + "internalField nonuniform List<scalar> 2(3 4);");
        string path = _folder.Write("problem.toml", "data = ['100', '200/p']\ntarget = 'late'\ninputs = ['early']\n"
            + "[fields]\nlate = { from = '200/p' }\nearly = { from = '100/p' }");
        LoadedProblem loaded = ProblemLoader.Load(ProblemFile.Read(path), new LoadContext());

        Assert.Equal(("3", "1"), (loaded.Problem.Target.First(), loaded.Input("early").First()));
    }
}
