using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Constraints;

/// <summary>One scalar comparison that the law must satisfy, as a slack that must be zero or not negative.</summary>
internal sealed class Requirement
{
    // Of the size of its parts: what the arithmetic may leave of a slack that is zero.
    private const double InequalityRounding = 1e-11, EqualityRounding = 1e-9;

    // Central differences with this relative step are exact for a linear slack, and good to eight digits for an eigenvalue.
    private const double Step = 1e-4;

    private static readonly Symbol LawSize = new("size of the law", TensorType.Scalar());

    private readonly Symbol _target;
    private readonly Expression _size;

    /// <param name="text">What the user wrote.</param>
    /// <param name="slack">A scalar without units, in which the target stands for the law.</param>
    /// <param name="target">The target, without its unit.</param>
    /// <param name="isEquality">Whether the slack must be zero.</param>
    public Requirement(string text, Expression slack, Symbol target, bool isEquality)
    {
        (Text, Slack, _target, IsEquality) = (text, slack, target, isEquality);
        string ofTarget = Magnitude.Of(target).Text;
        _size = Magnitude.Of(slack).Replace(node => node.Text == ofTarget ? LawSize : null);
    }

    public string Text { get; }

    public Expression Slack { get; }

    public bool IsEquality { get; }

    public bool IsMetBy(double margin) => margin >= -(IsEquality ? EqualityRounding : InequalityRounding);

    public double[] Slacks(LawValues law) => Evaluate(Slack, law);

    /// <summary>The size that the slack would have if nothing in it cancelled.</summary>
    public double[] Sizes(LawValues law) => Evaluate(_size, law);

    /// <summary>At each probe, the slack over its size: from -1 to 1, and negative where the requirement is broken.</summary>
    public double[] Margins(LawValues law)
    {
        double[] slacks = Slacks(law), sizes = Sizes(law), margins = new double[law.Count];
        for (int p = 0; p < margins.Length; p++)
        {
            // Where all parts are zero, as at rest, nothing is at stake.
            double margin = sizes[p] == 0 ? 1 : slacks[p] / sizes[p];
            margins[p] = double.IsNaN(margin) ? -1 : !IsEquality ? margin : sizes[p] == 0 ? 0 : -Math.Abs(margin);
        }

        return margins;
    }

    /// <summary>For each component of the law, the derivative of the slack in it at each probe.</summary>
    public double[][] Gradients(LawValues law)
    {
        int count = law.Count, components = law.Components.Length;
        double[] steps = Array.ConvertAll(law.Sizes, size => Step * (size > 0 ? size : 1));
        LawValues moved = law.Rows([.. Enumerable.Range(0, 2 * components * count).Select(row => row % count)]);
        for (int c = 0; c < components; c++)
        {
            Kernels.AddScaled(steps, 1, moved.Components[c].AsSpan(2 * c * count, count));
            Kernels.AddScaled(steps, -1, moved.Components[c].AsSpan((2 * c + 1) * count, count));
        }

        double[] slacks = Slacks(moved);
        return [.. Enumerable.Range(0, components).Select(c =>
            steps.Select((step, p) => (slacks[2 * c * count + p] - slacks[(2 * c + 1) * count + p]) / (2 * step)).ToArray())];
    }

    /// <summary>The tangent plane of the slack at each of some probes, scaled to a size near 1.</summary>
    public Cut[] Tangents(LawValues law, IReadOnlyList<double[]> points)
    {
        double[][] gradients = Gradients(law);
        double[] slacks = Slacks(law), sizes = Sizes(law);
        return [.. points.Select((point, p) =>
        {
            double[] normal = Array.ConvertAll(gradients, gradient => gradient[p]);
            double along = Kernels.Dot(normal, Array.ConvertAll(law.Components, column => column[p]));
            double scale = sizes[p] > 0 ? 1 / sizes[p] : 1;
            return new Cut(this, point, Columns.Scaled(normal, scale), scale * (along - slacks[p]));
        })];
    }

    private double[] Evaluate(Expression expression, LawValues law)
    {
        Field[] own = [new(_target.Name, _target.Rank, law.Components, null), new(LawSize.Name, 0, [law.Sizes], null)];
        return new Evaluator([.. law.Inputs, .. own], law.Count).Evaluate(expression)[0];
    }
}

/// <summary>
/// A requirement made linear at one probe: the law's inner product with the normal must reach the bound, or equal it. Where the
/// slack is concave, as an eigenvalue's or a norm's bound is, this follows from the requirement for every law.
/// </summary>
internal sealed record Cut(Requirement Requirement, double[] Point, double[] Normal, double Bound)
{
    /// <summary>For each cut, the inner product of its normal with a term whose values at the cuts' points are given.</summary>
    public static double[] Apply(IReadOnlyList<Cut> cuts, double[][] values)
    {
        var products = new double[cuts.Count];
        for (int p = 0; p < products.Length; p++)
        {
            for (int c = 0; c < values.Length; c++)
            {
                products[p] += cuts[p].Normal[c] * values[c][p];
            }
        }

        return products;
    }
}
