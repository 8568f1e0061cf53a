using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Units;
using static System.FormattableString;

namespace Tensite.IO.Report;

/// <summary>
/// Draws a Reynolds stress on the barycentric map of Banerjee and others, whose triangle holds all realizable states.
/// </summary>
internal static class BarycentricMap
{
    private const int MostPoints = 1500;

    // Of the data's points, so many must be realizable for the target to be taken for a stress or an anisotropy.
    private const double RealizableShare = 0.95;

    // The triangle's corners: two components at the left, one at the right, and isotropy at the top.
    private const double Left = 30, Side = 280, Base = 272, Height = 242;

    private static readonly Dimension VelocitySquared = Unit.Parse("m^2/s^2").Dimension;

    public static string Of(ConstraintChecker? checker, Expression law, Problem problem)
    {
        bool isKnownInFull = problem is { Observation: null, Measurements.Count: 0 };
        if (!isKnownInFull || problem.Target is not { Rank: 2, Size: 3, Symbol.Symmetry: Symmetry.Symmetric })
        {
            return "";
        }

        Problem sample = problem.Rows(RandomStream.For(0).Sample(problem.Count, MostPoints));
        if (Stress(checker, sample) is not { } stress)
        {
            return "";
        }

        var predicted = new Field(sample.Target.Name, 2, new Evaluator(sample.Inputs, sample.Count).Evaluate(law), null);
        string figures = Figure("The data", "dots", States(stress, sample.Target, sample.Inputs))
            + Figure("The equation at the same points", "dots second", States(stress, predicted, sample.Inputs));
        if (checker is not null)
        {
            Probes probes = checker.Quick;
            var probed = new Field(sample.Target.Name, 2, probes.Values(law), null);
            figures += Figure("The equation at random inputs", "dots second", States(stress, probed, probes.Inputs));
        }

        return "<section id=barycentric><h2>Barycentric map</h2><p class=note>"
            + "The shape of the stress under the recommended equation, at "
            + $"up to {Formulas.Count(MostPoints)} points. Every realizable state lies inside the triangle.</p>"
            + $"<div class=grid>{figures}</div></section>";
    }

    // The tensor that a constraint keeps positive; or else a target that has the unit and the eigenvalues of a stress or its
    // anisotropy.
    private static Expression? Stress(ConstraintChecker? checker, Problem sample)
    {
        IEnumerable<Expression> constrained = (checker?.Requirements ?? []).Select(requirement => requirement.Slack)
            .Where(slack => slack is Operation { Operator: Operator.MinEigenvalue }).Select(slack => slack.Arguments[0]);
        Field target = sample.Target;
        bool isAnisotropy = target.Dimension.IsNone && target.Name is "b" or "bij" or "b_ij";
        Expression? guess = target.Dimension == VelocitySquared
            ? target.Symbol
            : isAnisotropy ? target.Symbol + new Identity(3) / 3 : null;
        bool IsRealizable(Expression tensor) =>
            States(tensor, target, sample.Inputs).Count(IsInside) >= RealizableShare * sample.Count;
        return constrained.FirstOrDefault() ?? (guess is not null && IsRealizable(guess) ? guess : null);
    }

    // The weights of the one-component and the isotropic corner, from the eigenvalues over their sum.
    private static List<(double One, double Three)> States(Expression stress, Field target, IReadOnlyList<Field> inputs)
    {
        var evaluator = new Evaluator([target, .. inputs], target.Count);
        double[] Values(Operator op) => evaluator.Evaluate(stress.Apply(op))[0];
        return [.. Values(Operator.MaxEigenvalue).Zip(Values(Operator.MinEigenvalue), Values(Operator.Trace))
            .Where(point => point.Third > 0)
            .Select(point => ((2 * point.First + point.Second) / point.Third - 1, 3 * point.Second / point.Third))];
    }

    private static bool IsInside((double One, double Three) state) => state.Three >= -1e-6;

    private static string Figure(string title, string kind, List<(double One, double Three)> states)
    {
        // A state far outside is drawn at the edge of the figure.
        static string Dot((double One, double Three) state)
        {
            double x = Math.Clamp(Left + Side * (state.One + state.Three / 2), 2, 338);
            return Invariant($"M{x:F0} {Math.Min(Base - Height * state.Three, Base + 40):F0}h0");
        }

        int outside = states.Count(state => !IsInside(state));
        return $"<figure><figcaption>{title}"
            + $"<small>{(outside == 0 ? "none" : Formulas.Count(outside))} outside</small></figcaption>"
            + "<svg viewBox=\"0 0 340 316\" role=img>"
            + Invariant($"<path class=frame d=\"M{Left} {Base}h{Side}l{-Side / 2} {-Height}z\"/>")
            + $"<path class=\"{kind} fine\" d=\"{string.Concat(states.Select(Dot))}\"/>"
            + Invariant($"<text x={Left} y={Base + 16}>two components</text>")
            + Invariant($"<text x={Left + Side} y={Base + 16} text-anchor=end>one component</text>")
            + Invariant($"<text x={Left + Side / 2} y={Base - Height - 7} text-anchor=middle>isotropic</text></svg></figure>");
    }
}
