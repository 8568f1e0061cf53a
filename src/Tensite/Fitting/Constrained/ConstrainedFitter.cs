using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Observations;
using Tensite.Units;

namespace Tensite.Fitting.Constrained;

/// <summary>Gives the best numbers that obey the constraints, and refuses a form that has none.</summary>
/// <param name="free">Gives the weights, and the numbers to start from.</param>
/// <param name="checker">The constraints.</param>
internal sealed class ConstrainedFitter(IFitter free, ConstraintChecker checker) : IFitter
{
    // Of a unit vector: a smaller part outside the active constraints' span means that they fix that unknown.
    private const double Fixed = 1e-6;

    private const double Rounding = 1e-9;

    private readonly CuttingPlanes _planes = new(checker);
    private readonly ConcurrentDictionary<Candidate, Candidate?> _confirmed = new(ReferenceEqualityComparer.Instance);
    private readonly ConditionalWeakTable<Candidate, IReadOnlyList<Cut>> _cuts = [];

    public Candidate? Fit(WeightedSample start, Law law, Func<bool>? hurry = null)
    {
        if (law.Terms.Length == 0 || free.Fit(start, law, hurry) is not { } unconstrained)
        {
            return null;
        }

        Candidate? near = Constrain(unconstrained, thoroughly: false);
        if (near is not null || law.Constants.Length == 0 || hurry?.Invoke() == true)
        {
            return near;
        }

        // The free fit may have led the inner constants over a pole. Starting values that obey are a safer start.
        var first = new LawFit(unconstrained.Weighted, law);
        return first.IsSound && checker.Inspect(law.Sum(first.Coefficients), thoroughly: false).IsMet
            && _planes.Solve(first.Weighted, law, first.Coefficients, thoroughly: false) is { } fit
            ? Scored(start.Sample, fit)
            : null;
    }

    /// <summary>
    /// The same fit after the thorough look, which may have moved it. Null if that leaves no numbers that obey.
    /// </summary>
    public Candidate? Confirm(Candidate candidate)
    {
        Candidate? sure = _confirmed.GetOrAdd(candidate, unsure => Constrain(unsure, thoroughly: true));
        return sure is null ? null : _confirmed.GetOrAdd(sure, sure);
    }

    public Candidate Score(Sample sample, Law law, double[] coefficients) => free.Score(sample, law, coefficients);

    /// <summary>The numbers are not finite if the closer look leaves none that obey. The user's own stay as they are.</summary>
    public Estimate Finish(Candidate candidate, Sample all, double inflation, RunContext context)
    {
        Estimate estimate = free.Finish(candidate, all, inflation, context);
        bool isAsWritten = candidate.Law.Unknowns == 0 && Array.TrueForAll(candidate.Law.Terms, term => term.IsGiven);
        if (isAsWritten || (candidate.Pinned.Length == 0 && Admits(estimate.Law, estimate.Coefficients)))
        {
            return estimate;
        }

        if (Confirm(candidate) is not { } sure)
        {
            return estimate with { Coefficients = Columns.Filled(estimate.Coefficients.Length, double.NaN) };
        }

        // The intervals keep the widths that they have without constraints, which are never too narrow.
        double[] values = sure.Law.UnknownValues(sure.Coefficients), sizes = Array.ConvertAll(values, Math.Abs);
        var pinned = new QrFactorization(sure.Pinned.Select(gradient => Columns.Product(gradient, sizes)));
        bool IsFixed(int j) => Kernels.Norm(pinned.Remainder([.. values.Select((_, i) => i == j ? 1.0 : 0)])) < Fixed;
        Uncertainty? Moved(Uncertainty? wide, int j) => wide is null || IsFixed(j)
            ? null
            : wide with { Low = values[j] - (wide.High - wide.Low) / 2, High = values[j] + (wide.High - wide.Low) / 2 };

        // A number that a limit or an equality fixes is as a rule a simple fraction, which the solve gives to its rounding.
        double Simple(double value, int j) =>
            IsFixed(j) ? Rational.Near(value, 12, Rounding * Math.Abs(value))?.Value ?? value : value;
        (Law law, double[] coefficients) = sure.Law.WithUnknowns([.. values.Select(Simple)]);
        (law, coefficients) = checker.Inspect(law.Sum(coefficients), thoroughly: false).IsMet
            ? (law, coefficients)
            : (sure.Law, sure.Coefficients);
        Uncertainty?[] uncertainties = [.. estimate.Uncertainties.Select(Moved)];
        return estimate with { Law = law, Coefficients = coefficients, Uncertainties = uncertainties };
    }

    public bool Admits(Law law, double[] coefficients) => free.Admits(law, coefficients) && checker.Obeys(law.Sum(coefficients));

    private Candidate? Constrain(Candidate start, bool thoroughly)
    {
        IReadOnlyList<Cut>? known = _cuts.TryGetValue(start, out IReadOnlyList<Cut>? cuts) ? cuts : null;
        if (_planes.Solve(start.Weighted, start.Law, start.Coefficients, thoroughly, known) is not { } fit)
        {
            return null;
        }

        return fit.Coefficients == start.Coefficients
            ? start with { Pinned = fit.Pinned.Length > 0 ? fit.Pinned : start.Pinned }
            : Scored(start.Sample, fit);
    }

    // The thorough look starts from the cuts of the quick one.
    private Candidate Scored(Sample sample, ConstrainedFit fit)
    {
        Candidate candidate = Score(sample, fit.Law, fit.Coefficients) with { Pinned = fit.Pinned };
        _cuts.Add(candidate, fit.Cuts);
        return candidate;
    }
}
