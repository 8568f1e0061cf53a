using System.Globalization;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.IO.Tests;

namespace Tensite.Cli.Tests.Commands;

/// <summary>Each export runs in the real program, and must give the stress of the result's own equation.</summary>
public sealed class SolidExportTests : IDisposable
{
    private const string Ogden = "0.3*(lambda1^3.5 + lambda2^3.5 + lambda3^3.5 - 3) + 0.2*(I1 - 3)";
    private const string WithFibres = Ogden + " + 0.1*(exp(2*max(I4 - 1,0)^2) - 1)";
    private const double Bulk = 20;

    private static readonly double[] Sheared = [1.3, 0.2, 0.05, -0.1, 0.9, 0.1, 0.03, -0.08, 0.87];
    private static readonly double[] Uniaxial = [1.44, 0, 0, 0, 0.84, 0, 0, 0, 0.84], Unloaded = [1, 0, 0, 0, 1, 0, 0, 0, 1];

    private readonly ScratchFolder _folder = new();
    private string _law = "";

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("0.2*(I1 - 3) + 0.05*(I2 - 3)", "MOONEY-RIVLIN")]
    [InlineData("0.2*(I1 - 3) - 0.01*(I1 - 3)^2 + 0.005*(I1 - 3)^3", "YEOH")]
    [InlineData("0.2*(I1 - 3) + 0.05*(I2 - 3) + 0.02*(I1 - 3)*(I2 - 3) + 0.01*(I1 - 3)^3", "POLYNOMIAL, N=3")]
    [InlineData(Ogden, "OGDEN, N=2")]
    public void A_card_gives_our_stress_in_CalculiX(string energy, string keyword)
    {
        string card = Export(energy, "calculix");
        Assert.Contains(keyword, card, StringComparison.Ordinal);
        int[][] corners = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
        IEnumerable<string> moves = corners.SelectMany((at, node) => Enumerable.Range(0, 3).Select(i =>
            FormattableString.Invariant(
                $"{node + 1},{i + 1},{i + 1},{at.Select((x, j) => Sheared[3 * i + j] * x).Sum() - at[i]:F6}")));
        _folder.Write("cube.inp", $"""
            *NODE
            {string.Join('\n', corners.Select((at, node) => $"{node + 1},{string.Join(',', at)}"))}
            *ELEMENT, TYPE=C3D8, ELSET=CUBE
            1,1,2,3,4,5,6,7,8
            {card}*SOLID SECTION, ELSET=CUBE, MATERIAL=TENSITE
            *STEP, NLGEOM
            *STATIC
            *BOUNDARY
            {string.Join('\n', moves)}
            *EL PRINT, ELSET=CUBE
            S
            *END STEP

            """);
        OutsideTool.Find("ccx").Run(_folder, "cube");
        double[] solved =
            Numbers(File.ReadLines(Path.Combine(_folder.Path, "cube.dat")).Last(line => line.Trim().Length > 0))[2..8];
        AssertClose(Cauchy(Sheared), solved, 1e-5);
    }

    [Fact]
    public void The_subroutine_gives_our_stress_and_its_tangent_agrees_with_differences()
    {
        _folder.Write("umat.f", Export(WithFibres, "umat"));
        _folder.Write("free.f90", File.ReadAllText(Path.Combine(_folder.Path, "umat.f")));
        double[][] states = [Sheared, Uniaxial, Unloaded];
        string entries = string.Join(
            ", &\n", states.Select(state => string.Join(", ", state.Select(x => FormattableString.Invariant($"{x}d0")))));
        _folder.Write("main.f90", $"""
            program main
              implicit none
              double precision :: states(27) = [{entries}]
              double precision f(3,3), e(3,3), s(6), tangent(6,6), plus(6), minus(6), unused(6,6)
              integer :: n, k, row(6) = [1, 2, 3, 1, 1, 2], col(6) = [1, 2, 3, 2, 3, 3]
              do n = 0, 2
                f = transpose(reshape(states(9*n + 1:9*n + 9), [3, 3]))
                call kirchhoff(f, s, tangent)
                print '(*(es24.15))', s/det(f)
                print '(*(es24.15))', tangent*det(f)
                do k = 1, 6
                  e = 0
                  e(row(k), col(k)) = 0.5d-6
                  e = e + transpose(e)
                  call kirchhoff(f + matmul(e, f), plus, unused)
                  call kirchhoff(f - matmul(e, f), minus, unused)
                  tangent(:, k) = (plus - minus)/2d-6
                end do
                print '(*(es24.15))', tangent
              end do
            contains
              double precision function det(a)
                double precision a(3,3)
                det = a(1,1)*(a(2,2)*a(3,3) - a(2,3)*a(3,2)) - a(1,2)*(a(2,1)*a(3,3) - a(2,3)*a(3,1)) &
                  + a(1,3)*(a(2,1)*a(3,2) - a(2,2)*a(3,1))
              end function
              subroutine kirchhoff(g, tau, d)
                double precision g(3,3), tau(6), d(6,6), v(9), w, x
                character(len=80) name
                call umat(tau, v, d, w, x, x, x, v, v, x, v, v, v, x, x, x, v, v, name, 3, 3, 6, 0, [0.6d0, 0.8d0, 0d0], 3, &
                  v, v, x, x, g, g, 1, 1, 1, 1, [1, 1, 1, 1], 1)
                tau = tau*det(g)
              end subroutine
            end program
            """);
        OutsideTool compiler = OutsideTool.Find("gfortran");
        compiler.Run(_folder, "-fsyntax-only", "-std=f2008", "free.f90");
        compiler.Run(_folder, "umat.f", "main.f90", "-o", "main");
        string output = new OutsideTool(Path.Combine(_folder.Path, "main")).Run(_folder);
        double[][][] printed = [.. output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(Numbers).Chunk(3)];
        Assert.Equal(states.Length, printed.Length);
        foreach ((double[] state, double[][] lines) in states.Zip(printed))
        {
            AssertClose(Cauchy(state), lines[0], 1e-9);

            // Unloaded, the fibres are at their kink, where a difference gives the mean of the two sides.
            AssertClose(lines[2], lines[1], state == Unloaded ? 2e-2 : 1e-7);
        }
    }

    [Fact]
    public void The_form_gives_our_stress_in_FEniCS()
    {
        _folder.Write("material.py", Export(WithFibres, "ufl"));
        static string Rows(double[] state) =>
            string.Join(", ", state.Chunk(3).Select(row => $"[{string.Join(", ", row.Select(CodeOf))}]"));
        double[][] states = [Sheared, Uniaxial, Unloaded];
        _folder.Write("main.py", $$"""
            import numpy, ufl, material
            from dolfinx import fem, mesh
            from mpi4py import MPI

            cube = mesh.create_unit_cube(MPI.COMM_SELF, 1, 1, 1)
            u = fem.Function(fem.VectorFunctionSpace(cube, ("Lagrange", 1)))
            weight = fem.Constant(cube, numpy.zeros((3, 3)))
            F = ufl.Identity(3) + ufl.grad(u)
            cauchy = material.stress(F, ufl.as_vector([0.6, 0.8, 0.0])) * F.T / ufl.det(F)
            options = {"cache_dir": ".", "cffi_extra_compile_args": ["-O0"]}
            form = fem.form(ufl.inner(cauchy, weight) * ufl.dx(metadata={"quadrature_degree": 1}), jit_params=options)
            for state in [{{string.Join(", ", states.Select(state => $"[{Rows(state)}]"))}}]:
                u.interpolate(lambda x: (numpy.array(state) - numpy.eye(3)) @ x)
                for i, j in [(0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2)]:
                    weight.value = numpy.outer(numpy.eye(3)[i], numpy.eye(3)[j])
                    print(fem.assemble_scalar(form))
            """);
        double[] solved = Numbers(OutsideTool.PythonWith("dolfinx").Run(_folder, "main.py"));
        AssertClose([.. states.SelectMany(Cauchy)], solved, 1e-6);
    }

    [Fact]
    public void A_bulk_modulus_is_asked_for_and_a_model_without_a_card_is_sent_to_the_subroutine()
    {
        Export("0.2*(I1 - 3) + 0.1*log(I2/3)", "umat");
        string result = Path.Combine(_folder.Path, "out");
        Tool.Run("export", result, "--to", "umat").IsRefusal("--bulk-modulus");
        Tool.Run("export", result, "--to", "umat", "--bulk-modulus", "2 m").IsRefusal("is in m");
        Tool.Run("export", result, "--to", "abaqus", "--bulk-modulus", "2 GPa").IsRefusal("Gent-Thomas", "--to umat");
    }

    private static string CodeOf(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static double[] Numbers(string text) =>
        [.. text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.Parse(word, CultureInfo.InvariantCulture))];

    private static void AssertClose(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.InRange(Kernels.Norm(Columns.Difference(expected, actual)), 0, tolerance * Math.Max(1, Kernels.Norm(expected)));
    }

    // In MPa, in the order xx yy zz xy xz yz.
    private double[] Cauchy(double[] state)
    {
        Field deformation = new Field("F", 2, [.. state.Select(entry => new[] { entry })], null).As(Symmetry.General);
        Field direction = Field.Vector("a", null, new[,] { { 0.6, 0.8, 0 } });
        string text = $"({_law})@transpose(F)/det(F)/1e6 + {CodeOf(Bulk)}*(det(F) - 1)*I";
        double[][] stress = Discovery.Define("sigma", text, deformation, direction).Components;
        return [stress[0][0], stress[4][0], stress[8][0], stress[1][0], stress[2][0], stress[5][0]];
    }

    // The energy is in MPa. It is fitted to its own stress in biaxial states, and the fit is exported.
    private string Export(string energy, string language)
    {
        var scope = new Scope(3, [new Symbol("x", TensorType.Scalar()), new Symbol("y", TensorType.Scalar())]);
        (string Name, string Meaning)[] invariants =
        [
            ("lambda1", "x"), ("lambda2", "y"), ("lambda3", "1/(x*y)"), ("I1", "x^2 + y^2 + (x*y)^-2"),
            ("I2", "x^-2 + y^-2 + (x*y)^2"), ("I4", "0.36*x^2 + 0.64*y^2"),
        ];
        scope = invariants.Aggregate(scope, (known, one) => known.With(one.Name, known.Parse(one.Meaning)));
        Expression force = new Gradient((Symbol)scope.Names["x"]).Of(scope.Parse(energy))!;
        _folder.Write("tests.csv", Workspace.Table("x,y,s", 30, (_, random) =>
        {
            (double x, double y) = (0.8 + random.NextDouble(), 0.8 + 0.6 * random.NextDouble());
            return [x, y, new Evaluator([Field.Scalar("x", null, x), Field.Scalar("y", null, y)], 1).Evaluate(force)[0][0]];
        }));
        string problem = _folder.Write("problem.toml", $$"""
            data = "tests.csv"
            target = "P"
            inputs = ["F"{{(energy == WithFibres ? ", \"a\"" : "")}}]
            observe = { s = "P_xx - P_zz*F_zz/F_xx" }
            fields = { P = { rank = 2, unit = "MPa" }, x = "1", y = "1", s = "MPa" }
            constants = { a = [0.6, 0.8, 0] }
            define = { F = "[[x, 0, 0], [0, y, 0], [0, 0, 1/(x*y)]]" }
            search = { potential = "F" }
            """);
        string result = Path.Combine(_folder.Path, "out");
        var found = Tool.Run("discover", problem, "--out", result, "--json", "--threads", "1").Succeeds().Json;
        Assert.Equal("exact", found.GetProperty("verdict").GetString());
        _law = found.GetProperty("equation").GetProperty("expression").GetString()!;
        return Tool.Run("export", result, "--to", language, "--bulk-modulus", "0.02 GPa").Succeeds().Output;
    }
}
