using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Constraints;

/// <summary>A limit, with probes on the way to it. Immutable.</summary>
internal sealed class Asymptote
{
    // How much of the way is left. The shallow steps serve forms such as (1 - exp(-x))/x, which lose their digits further on.
    private static readonly double[] Depths = [1e-5, 1e-8, 1e-12, 1e-20];

    // A distance that falls tenfold over the last eight decades falls as a power, and so to zero.
    private const double SteadyFall = 0.1;

    private readonly InputDomain _domain;
    private readonly Probes[] _path;
    private readonly Expression? _deviator;

    /// <param name="limit">As the user gave it.</param>
    /// <param name="to">Where the input goes, in SI.</param>
    /// <param name="law">The limit's law, or null if that is zero.</param>
    /// <param name="domain">The inputs.</param>
    /// <param name="start">Where the way starts.</param>
    public Asymptote(Limit limit, double to, Expression? law, InputDomain domain, Probes start)
    {
        (Limit, To, Law, _domain, Start) = (limit, to, law, domain, start);
        _path = Array.ConvertAll(Depths, At);

        // Beside 2/3*k*I any stress is negligible, but whoever writes 2/3*k*I - 2*k/omega*S means the second term too.
        bool hasIsotropicPart = law is { Rank: 2, Size: > 1 } && law.Nodes().Any(node => node is Identity);
        _deviator = hasIsotropicPart ? Deviator(law!) : null;
    }

    public Limit Limit { get; }

    /// <summary>Where the input goes, in SI.</summary>
    public double To { get; }

    public Expression? Law { get; }

    public Probes Start { get; }

    /// <summary>The probes at the end of the way.</summary>
    public Probes End => _path[^1];

    /// <summary>The probes when only a share of the way is left.</summary>
    public Probes At(double depth)
    {
        double Moved(double value) => double.IsFinite(To) ? To + (value - To) * depth : value / depth;
        bool isSigned = Start.Inputs.First(input => input.Name == Limit.Input).Rank == 0 && !double.IsFinite(To);
        return _domain.Of([.. Start.Points.Select(
            point => _domain.Move(point, Limit.Input, value => Moved(isSigned ? Math.Sign(To) * Math.Abs(value) : value)))]);
    }

    /// <summary>
    /// A linear map of terms to their components at the probes, each over the size that distances are measured against. A law
    /// reaches the limit if the map gives it what it gives the limit's law.
    /// </summary>
    /// <param name="law">Where the limit's law is zero, its size at the start is the measure.</param>
    /// <param name="probes">Some on the way.</param>
    public Func<Expression?, double[]> Relative(Expression law, Probes probes)
    {
        double[] sizes = Law is null ? Start.Sizes(law) : probes.Sizes(Law);
        double[]? ofDeviator = _deviator is null ? null : probes.Sizes(_deviator);
        IEnumerable<double> Over(Expression? part, double[] scales) => part is null
            ? new double[scales.Length * law.Type.ComponentCount]
            : probes.Values(part).SelectMany(column => column.Zip(scales, (value, scale) => value == 0 ? 0 : value / scale));
        return term =>
            [.. Over(term, sizes), .. ofDeviator is null ? [] : Over(term is null ? null : Deviator(term), ofDeviator)];
    }

    /// <summary>Follows a law to the limit.</summary>
    public Approach Follow(Expression law)
    {
        double[][] distances = Array.ConvertAll(_path, probes => Distances(law, probes));
        double[] largest = Array.ConvertAll(distances, Enumerable.Max);
        int deepest = Array.FindLastIndex(largest, distance => distance <= 2 * largest.Min());
        bool falls = largest[^1] < SteadyFall * largest[^2] && largest[^2] < SteadyFall * largest[0];
        bool isReached = largest.Min() < Tuning.Probing.LimitReached || falls;
        return new Approach(isReached, largest.Min(), _path[deepest], Array.IndexOf(distances[deepest], largest[deepest]));
    }

    /// <summary>Whether an expression of any rank becomes negligible on the way, beside another or else beside 1.</summary>
    public bool Outruns(Expression small, Expression? large = null)
    {
        double[] Ratios(Probes probes) =>
            large is null ? probes.Sizes(small) : [.. probes.Sizes(small).Zip(probes.Sizes(large), Ratio)];
        return Ratios(End).Zip(Ratios(Start)).All(pair => pair.First <= Tuning.Probing.LimitReached * pair.Second);
    }

    // Terms along I are left out of the tree, since their rounding would swamp a deviator that vanishes. Null if none is left.
    private static Expression? Deviator(Expression tensor) => tensor switch
    {
        Identity => null,
        Operation { Operator: Operator.Add or Operator.Subtract, Arguments: [var a, var b] } sum =>
            (Deviator(a), Deviator(b)) switch
            {
                ({ } first, { } second) => sum.With(first, second),
                (null, { } second) => sum.Operator == Operator.Add ? second : -second,
                var (first, _) => first,
            },
        Operation { Operator: Operator.Multiply or Operator.Divide or Operator.Negate } scaled =>
            Deviator(scaled.Arguments.First(part => part.Rank == 2)) is { } inner
                ? scaled.With([.. scaled.Arguments.Select(part => part.Rank == 2 ? inner : part)])
                : null,
        _ => tensor.Apply(Operator.Deviator),
    };

    // At each of the probes, the relative distance of a law from the limit's.
    private double[] Distances(Expression law, Probes probes)
    {
        Func<Expression?, double[]> relative = Relative(law, probes);
        double[] gaps = Columns.Difference(relative(law), relative(Law));
        return Array.ConvertAll(
            Columns.PointwiseDot(gaps, gaps, probes.Count),
                square => double.IsNaN(square) ? double.PositiveInfinity : Math.Sqrt(square));
    }

    private static double Ratio(double size, double scale) =>
        size == 0 ? 0 : double.IsNaN(size / scale) ? double.PositiveInfinity : size / scale;
}

/// <summary>How close a law comes to a limit.</summary>
/// <param name="IsReached">Whether its distance vanishes.</param>
/// <param name="Distance">The relative distance that is left at the worst probe.</param>
/// <param name="Probes">The probes furthest on the way at which the law still has its digits.</param>
/// <param name="Worst">The worst of them.</param>
internal sealed record Approach(bool IsReached, double Distance, Probes Probes, int Worst);
