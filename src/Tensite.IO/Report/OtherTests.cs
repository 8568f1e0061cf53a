using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Numerics;
using Tensite.Observations;

namespace Tensite.IO.Report;

/// <summary>The nominal stress that a law predicts along one standard test.</summary>
internal sealed record TestCurve(string Name, string Abscissa, double[] Amounts, double[] Stresses);

/// <summary>What an incompressible energy predicts for the standard tests that the data does not hold.</summary>
internal static class OtherTests
{
    private const int Points = 40;

    // A deformation that is this near to a test's is that test.
    private const double Same = 1e-3;

    public static IEnumerable<TestCurve> Predict(Equation equation, Problem problem)
    {
        if (equation.Energy is not { IsIncompressible: true, IsOfDeformationGradient: true } energy || problem.Target.Size != 3)
        {
            yield break;
        }

        Field measured = problem.Inputs.First(input => input.Name == energy.Argument);
        Field[] others = [.. problem.Inputs.Where(input => input != measured).Select(input => input.Rows([0]))];
        double distortion = Enumerable.Range(0, measured.Count)
            .Max(row => measured.Components.Sum(column => column[row] * column[row]));
        foreach (StandardTest test in Enum.GetValues<StandardTest>().Where(test => !WasRun(test, measured)))
        {
            double start = test == StandardTest.SimpleShear ? 0 : 1;
            double end =
                Roots.Bisect(amount => Deformation(test, amount).Sum(entry => entry * entry) - distortion, start, distortion);
            double[] amounts = [.. Enumerable.Range(0, Points + 1).Select(point => start + (end - start) * point / Points)];
            double[][] states = Array.ConvertAll(amounts, amount => Deformation(test, amount));
            double[][] components = [.. Enumerable.Range(0, 9).Select(c => Array.ConvertAll(states, state => state[c]))];
            Field[] inputs = [new Field(measured.Name, 2, components, null).As(Symmetry.General), .. others];
            Expression law = new Scope(3, inputs.Select(input => input.Symbol)).WithoutUnits().Parse(equation.Expression);
            var stress = new Field("P", 2, new Evaluator(inputs, amounts.Length).Evaluate(law), null);
            Field force = Discovery.Define("force", StandardTests.Stress(test, "P", isTrue: false), stress, inputs[0].Named("F"));
            yield return new TestCurve(
                StandardTests.Names[(int)test].Replace('-', ' '), start == 0 ? "shear" : "stretch", amounts, force.Components[0]);
        }
    }

    private static double[] Deformation(StandardTest test, double amount) => test switch
    {
        StandardTest.Uniaxial => [amount, 0, 0, 0, 1 / Math.Sqrt(amount), 0, 0, 0, 1 / Math.Sqrt(amount)],
        StandardTest.Equibiaxial => [amount, 0, 0, 0, amount, 0, 0, 0, 1 / (amount * amount)],
        StandardTest.PureShear => [amount, 0, 0, 0, 1, 0, 0, 0, 1 / amount],
        _ => [1, amount, 0, 0, 1, 0, 0, 0, 1],
    };

    // Every test passes near the unloaded state, so only rows well away from it count.
    private static bool WasRun(StandardTest test, Field deformation) => Enumerable.Range(0, deformation.Count).Any(row =>
    {
        double amount = deformation.Components[test == StandardTest.SimpleShear ? 1 : 0][row];
        double strain = Math.Abs(test == StandardTest.SimpleShear ? amount : amount - 1);
        return strain > 10 * Same
            && Deformation(test, amount).Select((entry, c) => Math.Abs(entry - deformation.Components[c][row])).Max() < Same;
    });
}
