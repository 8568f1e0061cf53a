using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Terms;
using Tensite.Tests.Support;

namespace Tensite.Tests.Search;

public class AnisotropyTests
{
    private static readonly SearchOptions Brief = new() { Effort = 0.1, Functions = [], CoefficientUnits = ["Pa"] };

    // Copper, zinc and cortical bone, in GPa: C11 C22 C33 C12 C13 C23 C44 C55 C66.
    private static readonly Dictionary<MaterialSymmetry, double[]> Materials = new()
    {
        [MaterialSymmetry.Cubic] = [168, 168, 168, 121, 121, 121, 75, 75, 75],
        [MaterialSymmetry.Transverse] = [165, 165, 62, 31, 50, 50, 40, 40, 67],
        [MaterialSymmetry.Orthotropic] = [18, 20, 28, 10, 10, 11, 6.2, 5.6, 4.5],
    };

    public static TheoryData<MaterialSymmetry> Classes => [.. Materials.Keys];

    [Theory]
    [InlineData("2*ddot(M,A) - 0.5*ddot(I,M)")]
    [InlineData("3*sym(M@A) + sym(outer(I,u))")]
    [InlineData("2*outer(A,u) - M@A")]
    [InlineData("outer(A,I) + outer(I,A) + 2*permute(outer(I,I),1,3,2,4) + 2*permute(outer(I,I),1,3,4,2)")]
    [InlineData("2*sym(outer(M,u)) + sym(outer(A,A))")]
    public void Rotating_the_inputs_rotates_the_prediction_of_a_found_law(string law)
    {
        Field[] Inputs(Draw draw) => [draw.Tensor("A", null, "sym(X)"), draw.Normal("u", null, 1),
            Discovery.Define("M", "X + permute(X,2,1,3)", draw.Normal("X", null, 3))];
        var draw = new Draw(1, 30);
        Result result = Discovery.Discover(draw.Problem(law, Inputs(draw)), Brief, cancellation: Draw.Cancellation);
        Assert.Equal(Verdict.Exact, result.Verdict);
        Assert.Equal(2, result.Equation!.Terms.Count);

        Field[] fresh = Inputs(draw);
        Field turn = draw.Tensor("Q", null, "(I - skew(X))@inv(I + skew(X))");
        Field predicted =
            Discovery.Define("y", result.Equation.Expression, Array.ConvertAll(fresh, field => Turned(field, turn)));
        Assert.InRange(Draw.Distance(Turned(Discovery.Define("y", law, fresh), turn).Components, predicted.Components), 0, 1e-10);
    }

    [Theory]
    [InlineData(MaterialSymmetry.Orthotropic, "[[-1,0,0],[0,1,0],[0,0,1]]", "[[0,1,0],[1,0,0],[0,0,1]]")]
    [InlineData(MaterialSymmetry.Cubic, "[[0,0,-1],[1,0,0],[0,1,0]]", "[[0.6,0.8,0],[-0.8,0.6,0],[0,0,1]]")]
    [InlineData(MaterialSymmetry.Transverse, "[[0.6,0.8,0],[-0.8,0.6,0],[0,0,-1]]", "[[0,0,1],[0,1,0],[-1,0,0]]")]
    public void Every_word_of_a_class_has_its_symmetry_and_no_more(MaterialSymmetry symmetry, string within, string beyond)
    {
        var draw = new Draw(2, 4);
        Field[] inputs = [draw.Tensor("A", null, "sym(X)"), draw.Normal("u", null, 1)];
        bool Respects(Expression word, string matrix)
        {
            Field turn = Discovery.Define("Q", matrix, inputs);
            var value = new Field("y", word.Rank, new Evaluator(inputs, 4).Evaluate(word), null);
            double[][] ofTurned = new Evaluator(inputs.Select(input => Turned(input, turn)), 4).Evaluate(word);
            return Draw.Distance(Turned(value, turn).Components, ofTurned) < 1e-10;
        }

        foreach (string target in new[] { "u", "A", "sym(outer(A,u))" })
        {
            var task = new RegressionTask(draw.Problem(target, inputs), new SearchOptions { Symmetry = symmetry });
            var vocabulary = new Vocabulary(task, task.All);
            vocabulary.Grow(2);
            Expression[] words =
                [.. vocabulary.Structures.Concat(vocabulary.Atoms.Select(atom => atom.Word)).Select(word => word.Expression)];
            Assert.All(words, word => Assert.True(Respects(word, within), word.Text));
            Assert.Contains(words, word => word.Rank > 0 && !Respects(word, beyond));
            Assert.Contains(words, word => word.Rank == 0 && !Respects(word, beyond));
        }
    }

    [Theory]
    [MemberData(nameof(Classes))]
    public void A_linear_law_comes_as_its_Voigt_matrix_and_an_isotropic_search_names_its_class(MaterialSymmetry symmetry)
    {
        (Problem problem, double[,] matrix) = Hooke(symmetry, noise: 0.005);
        Result result = Discovery.Discover(problem, Brief with { Symmetry = symmetry }, cancellation: Draw.Cancellation);
        Result isotropic = Discovery.Discover(problem, Brief, cancellation: Draw.Cancellation);

        Assert.Equal(Verdict.Good, result.Verdict);
        int constants = symmetry switch { MaterialSymmetry.Cubic => 3, MaterialSymmetry.Transverse => 5, _ => 9 };
        Assert.Equal(constants, result.Equation!.Terms.Count);
        Assert.All(Enumerable.Range(0, 36), k => Assert.Equal(
            matrix[k / 6, k % 6], result.Stiffness!.Voigt[k / 6][k % 6] / 1e9, 0.005 * matrix[0, 0]));
        ElasticConstant shear = result.Stiffness!.Constants.Single(constant => constant.Name == "G_xy");
        Assert.Equal(1e9 * matrix[5, 5], shear.Value, 4 * shear.Uncertainty!.StandardError);
        Assert.Equal(Verdict.Partial, isotropic.Verdict);
        Assert.Contains($"symmetry = \"{symmetry}\"", string.Concat(isotropic.Warnings), StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [MemberData(nameof(Classes))]
    public void A_quadratic_energy_of_a_class_gives_its_Voigt_matrix(MaterialSymmetry symmetry)
    {
        (Problem problem, double[,] matrix) = Hooke(symmetry, noise: 0);
        SearchOptions options = Brief with { Symmetry = symmetry, Potential = "eps" };
        Result result = Discovery.Discover(problem, options, null, Draw.Cancellation);
        Assert.Equal((Verdict.Exact, "y", "Pa"), (result.Verdict, result.Stiffness!.Stress, result.Stiffness.Unit));
        Assert.All(
            Enumerable.Range(0, 36), k => Assert.Equal(matrix[k / 6, k % 6], result.Stiffness.Voigt[k / 6][k % 6] / 1e9, 1e-8));
    }

    [Theory]
    [InlineData(MaterialSymmetry.Transverse, "3*(C_zz - 1)*F@outer(e_z,e_z)")]
    [InlineData(MaterialSymmetry.Cubic, "F@[[C_xx - 1,0,0],[0,C_yy - 1,0],[0,0,C_zz - 1]]")]
    [InlineData(MaterialSymmetry.Orthotropic, "2*(C_xx - 1)*F@outer(e_x,e_x) + C_yz*F@sym(outer(e_y,e_z))")]
    public void An_energy_of_a_finite_deformation_takes_the_axes_of_its_class(MaterialSymmetry symmetry, string stress)
    {
        Field deformation = new Draw(6, 40).Tensor("F", "1", "I + 0.1*X");
        Field metric = Discovery.Define("C", "transpose(F)@F", deformation);
        Field target = Discovery.Define("P", $"F - transpose(inv(F)) + {stress}", deformation, metric);
        SearchOptions options = Brief with { Symmetry = symmetry, Potential = "F" };
        Result result = Discovery.Discover(new Problem(target, [deformation]), options, null, Draw.Cancellation);
        Assert.Equal(Verdict.Exact, result.Verdict);
        Field predicted = Discovery.Define("P", result.Equation!.Expression, deformation);
        Assert.InRange(Draw.Distance(target.Components, predicted.Components), 0, 1e-10);
    }

    [Fact]
    public void A_compliance_gives_the_same_engineering_constants()
    {
        Problem hooke = Hooke(MaterialSymmetry.Cubic, noise: 0).Problem;
        SearchOptions options = Brief with { Symmetry = MaterialSymmetry.Cubic, CoefficientUnits = ["1/Pa"] };
        Stiffness stiffness =
            Discovery.Discover(new Problem(hooke.Inputs[0], [hooke.Target]), options, null, Draw.Cancellation).Stiffness!;
        double Constant(string name) => stiffness.Constants.Single(constant => constant.Name == name).Value;
        Assert.Equal(("y", "eps", "Pa"), (stiffness.Stress, stiffness.Strain, stiffness.Unit));
        Assert.Equal((168 - 121) * (168 + 2 * 121) / (168.0 + 121), Constant("E_x") / 1e9, 1e-8);
        Assert.Equal(121 / (168.0 + 121), Constant("nu_xy"), 1e-10);
        Assert.Equal(75, Constant("G_xy") / 1e9, 1e-8);
    }

    [Fact]
    public void A_conductivity_is_found_beside_an_input_that_hides_a_unit_vector()
    {
        var draw = new Draw(4, 40);
        Problem problem = draw.Problem("-2*e - 3*e_z*[0,0,1]", [draw.Normal("e", null, 1)]);
        Result result =
            Discovery.Discover(problem, Brief with { Symmetry = MaterialSymmetry.Transverse }, null, Draw.Cancellation);
        Field predicted = Discovery.Define("y", result.Equation!.Expression, problem.Inputs);
        Assert.InRange(Draw.Distance(problem.Target.Components, predicted.Components), 0, 1e-12);
    }

    [Theory]
    [InlineData(2, MaterialSymmetry.Transverse, Strategy.Auto, "no z")]
    [InlineData(1, MaterialSymmetry.Cubic, Strategy.Auto, "two or three dimensions")]
    [InlineData(3, MaterialSymmetry.Cubic, Strategy.Paper, "strategy auto")]
    public void A_class_that_cannot_apply_is_refused(int size, MaterialSymmetry symmetry, Strategy strategy, string words)
    {
        var draw = new Draw(5, 10, size);
        Problem problem = draw.Problem("2*u", [draw.Normal("u", null, 1)]);
        SearchOptions options = new() { Symmetry = symmetry, Strategy = strategy };
        string message =
            Assert.Throws<InputException>(() => Discovery.Discover(problem, options, null, Draw.Cancellation)).Message;
        Assert.Contains(words, message, StringComparison.Ordinal);
    }

    private static (Problem Problem, double[,] Matrix) Hooke(MaterialSymmetry symmetry, double noise)
    {
        double[] c = Materials[symmetry];
        double[,] matrix =
        {
            { c[0], c[3], c[4], 0, 0, 0 }, { c[3], c[1], c[5], 0, 0, 0 }, { c[4], c[5], c[2], 0, 0, 0 },
            { 0, 0, 0, c[6], 0, 0 }, { 0, 0, 0, 0, c[7], 0 }, { 0, 0, 0, 0, 0, c[8] },
        };
        var draw = new Draw(3, 60);
        Field strain = draw.Tensor("eps", "1", "0.001*sym(X)");
        Field stress = Discovery.Define("y", "sym(ddot(C,eps))", strain, Field.Voigt("C", "GPa", matrix));
        return (new Problem(draw.Noisy(stress, noise * c[0] * 1e6), [strain]), matrix);
    }

    // Each index in turn comes to the front and is turned.
    private static Field Turned(Field field, Field turn)
    {
        string cycle = string.Join(',', Enumerable.Range(1, field.Rank).Select(place => place % field.Rank + 1));
        string text = Enumerable.Range(0, field.Rank)
            .Aggregate(field.Name, (inner, _) => field.Rank > 1 ? $"permute(Q@{inner},{cycle})" : $"Q@{inner}");
        return Discovery.Define(field.Name, text, field, turn);
    }
}
