using Tensite.Expressions;
using Tensite.IO.Export;
using Tensite.IO.Export.OpenFoam;
using Tensite.IO.Readers;
using Tensite.IO.Results;

namespace Tensite.IO.Tests.Export;

/// <summary>No binary package has OpenFOAM's headers, so the export is compiled against a model of its algebra.</summary>
public sealed class OpenFoamExportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Types_dimensions_and_values_agree_with_the_evaluator() =>
        ExportedCodeTests.AssertAgrees(ExportCase.ForOpenFoam, Run(string.Concat(ExportCase.ForOpenFoam.Select(item =>
        {
            int size = item.Saved.Dimension;
            var derivatives = new ExportCase.MadeUpDerivatives(size);
            string Jet(double value) => string.Join(
                ", ", Enumerable.Range(0, 5).Select(k => derivatives.Of(value, k)).Prepend(value).Select(CodeText.Literal));

            // What lies outside the plane must not matter.
            string Cell(Field field, int point) => string.Join(", ", Enumerable.Range(0, (int)Math.Pow(3, field.Rank)).Select(k =>
                $"{{{Jet(k / 3 < Math.Max(size, 1) && k % 3 < size ? field.Components[k / 3 * size + k % 3][point] : 0.7)}}}"));
            var export = new OpenFoamExport(item.Saved, item.Saved.Result.Equation!);
            IEnumerable<string> fields = export.Routine.Arguments.Select(argument => Declaration(
                argument, $"point ? {Braced(argument, Cell(item.ValueOf(argument.Symbol), 1))} "
                + $": {Braced(argument, Cell(item.ValueOf(argument.Symbol), 0))}"));
            return $"for (int point = 0; point < 2; point++) {{\n{string.Concat(fields)}{export.Write()}"
                + $"Foam::show({item.Target.Name}, {size}, dimensionSet(1, -1, -2)); }}\n";
        }))));

    [Fact]
    public void What_its_algebra_lacks_is_refused_by_name() => Assert.All(
        ExportCase.All.Except(ExportCase.ForOpenFoam),
        item => Assert.Matches(
            "has no (eigenvalues|tensors of rank|functions of a tensor)",
            Assert.Throws<InputException>(() => item.Export("openfoam")).Message));

    [Fact]
    public void The_solvers_own_stress_and_velocity_differences_are_reproduced()
    {
        Dictionary<string, double[][]> stored = DataReader.Read(
            SharedFiles.Find("acceptance", "formats", "openfoam-ascii", "282"), new ReadOptions())
            .Arrays.ToDictionary(array => array.Name, array => array.Columns);
        (double[][] u, double[][] gradient, double[][] centre) = (stored["U"], stored["grad(U)"], stored["C"]);
        int[] cells = [.. Enumerable.Range(0, 60).Select(i => 200 * i + 105)];
        var saved = new SavedResult
        {
            Result = new Result { Target = "R" },
            Dimension = 3,
            Inputs = [],
            Fields = [new("U", 1, 3) { SIUnit = "m/s" }, new("k", 0, 0) { SIUnit = "m^2/s^2" },
                new("epsilon", 0, 0) { SIUnit = "m^2/s^3" }, new("R", 2, 3) { SIUnit = "m^2/s^2" }],
            Definitions = [new("G", 2, 3) { SIUnit = "1/s", Expression = "grad(U)" }],
        };
        var export = new OpenFoamExport(
            saved, new Equation { Expression = "2/3*k*I - 0.18*k^2/epsilon*dev(sym(G))", Terms = [] });

        // With these derivatives, the model's fvc::grad(U) is the field that the solver stored.
        string Jet(int cell, params double[][] columns) =>
            $"{{{string.Join(", ", columns.Select(c => CodeText.Literal(c[cell])))}}}";
        string Cell(Variable field, int cell) => Braced(field, field.Rank == 0
            ? Jet(cell, stored[field.Name][0])
            : string.Join(", ", Enumerable.Range(0, 3)
                .Select(j => Jet(cell, u[j], gradient[j], gradient[3 + j], gradient[6 + j]))));
        IEnumerable<string> rows = cells.Select(
            cell => $"{{{string.Join(", ", export.Routine.Arguments.Select(field => Cell(field, cell)))}}}");
        double[][] printed = [.. ExportedCodeTests.Numbers(Run(
            $"Cell rows[][3] = {{{string.Join(",\n", rows)}}};\nfor (auto row : rows) {{\n"
            + string.Concat(export.Routine.Arguments.Select((field, i) => Declaration(field, $"row[{i}]")))
            + $"{export.Write()}show(R, 3, dimensionSet(0, 2, -2)); show(G, 3, dimensionSet(0, 0, -1)); }}")).Chunk(18)];

        List<double> errors = [], transposedErrors = [];
        foreach ((int cell, double[] values) in cells.Zip(printed))
        {
            double[] solver = Array.ConvertAll(stored["turbulenceProperties:R"], column => column[cell]);
            Assert.All(new[] { 0, 1, 2, 4, 5, 8 }.Zip(solver), pair =>
                Assert.Equal(pair.Second, values[pair.First], 1e-4 * solver.Max()));

            // Between the cells before and after this one, du_i = G_ij dx_j.
            double Step(double[][] field, int i) => field[i][cell + 1] - field[i][cell - 1];
            double Error(int row, int column) => Enumerable.Range(0, 2).Sum(i => Math.Abs(
                Step(u, i) - Enumerable.Range(0, 2).Sum(j => values[9 + row * i + column * j] * Step(centre, j)))) / (Math.Abs(
                    Step(u, 0)) + Math.Abs(Step(u, 1)));
            errors.Add(Error(3, 1));
            transposedErrors.Add(Error(1, 3));
        }

        Assert.InRange(errors.Order().ElementAt(cells.Length / 2), 0, 0.02);
        Assert.InRange(transposedErrors.Order().ElementAt(cells.Length / 2), 1, double.MaxValue);
    }

    // OpenFOAM itself has no overload for the plain forms.
    [Theory]
    [InlineData("max(c, 2)*I", "Foam::max(c, dimensionedScalar(\"c\", dimless, 2.0))")]
    [InlineData("transpose(I@I) - I", "Foam::symm((identity & identity)) - identity")]
    public void Uniform_operands_are_given_one_type(string expression, string code)
    {
        var saved = new SavedResult
        {
            Result = new Result { Target = "R" },
            Dimension = 3,
            Inputs = [],
            Constants = [new("c", 0, 0) { Values = [1.5] }],
        };

        Assert.Contains(
            code, new OpenFoamExport(saved, new() { Expression = expression, Terms = [] }).Write(), StringComparison.Ordinal);
    }

    private static string Braced(Variable field, string components) =>
        $"Foam::Cell{{{OpenFoamExport.DimensionSet(field.Symbol.Dimension)}, {{{components}}}}}";

    private static string Declaration(Variable field, string cell)
    {
        string type = field.Rank == 0 ? "Scalar" : field.Rank == 1 ? "Vector" : field.Symbol.Symmetry == Symmetry.Symmetric
            ? "SymmTensor"
            : "Tensor";
        return $"const vol{type}Field {field.Identifier}({cell});\n";
    }

    private string Run(string body)
    {
        _folder.Write("main.cpp", $"#include \"FoamModel.h\"\nusing namespace Foam;\nint main() {{\n{body}\n}}\n");
        string model = Path.Combine(AppContext.BaseDirectory, "Export", "Fixtures");
        OutsideTool.Find("g++").Run(_folder, "-std=c++20", "-fmax-errors=3", "-I", model, "main.cpp", "-o", "main");
        return new OutsideTool(Path.Combine(_folder.Path, "main")).Run(_folder);
    }
}
