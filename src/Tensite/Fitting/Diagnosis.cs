using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>
/// What is wrong with a fit, if anything. The stages read it to decide whether to run, and the verdict to say how far the
/// equation can be trusted. Each property is worked out when it is first asked for.
/// </summary>
/// <param name="fit">The fitted law.</param>
/// <param name="inflation">How many points are worth one, in its residual.</param>
/// <param name="tests">Those that need more than the fit. Without them the residual is taken for noise.</param>
internal sealed class Diagnosis(Candidate fit, double inflation, ResidualTests? tests = null)
{
    private bool? _hasPattern, _isSystematic, _imitates;
    private double? _knownErrorShare;
    private int? _powerSeries;

    public bool IsExact => fit.IsExact;

    /// <summary>Whether the law is exact, or so nearly that the rounding of inputs and definitions is all that is left.</summary>
    public bool LeavesOnlyRounding => IsExact || (IsWithinRounding && !SuggestsFunction && !ResidualHasPattern);

    public bool FoundNothing => fit.Law.Terms.Length == 0;

    public bool ErrorsAreCorrelated => inflation > Tuning.Correlation.Marked;

    public bool ResidualHasPattern => _hasPattern ??= !IsExact && !FoundNothing && tests?.FollowsGroup(fit) == true;

    /// <summary>Whether the residual depends on the inputs in any way. It costs more than the test for a pattern.</summary>
    public bool ResidualIsSystematic =>
        _isSystematic ??= ResidualHasPattern || (!IsExact && !FoundNothing && tests?.IsSmooth(fit) == true);

    /// <summary>Whether some rows fit far worse than the others.</summary>
    public bool HasStrayRows => fit.Noise.HasHeavyTails || fit.Noise.SetsAside;

    /// <summary>Whether a short law leaves normal noise, outliers aside.</summary>
    public bool IsSettled =>
        IsCompact && !fit.Noise.HasHeavyTails && Unexplained < Tuning.Verdict.MuchUnexplained && !ResidualHasPattern;

    /// <summary>The residual that declared noise and the errors of derivatives would leave, over the one that there is.</summary>
    public double KnownErrorShare => _knownErrorShare ??= tests?.KnownErrorShare(fit) ?? 0;

    /// <summary>Whether there are too few values for a pattern to show beyond chance.</summary>
    public bool HasFewValues => !IsExact && fit.LiveValues < Tuning.Series.FewValues;

    /// <summary>The residual over the variation of the data, outliers aside. A large constant part is easy to explain.</summary>
    public double Unexplained
    {
        get
        {
            Sample sample = fit.Ordinary();
            double[] prediction = sample == fit.Sample ? fit.Prediction : Candidate.Predict(sample, fit.Law, fit.Coefficients);
            double Size(double[] column) => Kernels.Norm(sample.Norms(column));
            double variation = Size(Columns.Difference(sample.Observed, sample.Means()));
            return Size(Columns.Difference(sample.Observed, prediction)) / Math.Max(
                variation, Tuning.Verdict.LeastVariation * Size(sample.Observed));
        }
    }

    /// <summary>Whether two terms have one structure, so that a function might take the place of both.</summary>
    public bool HasLikeTerms => LikeTerms >= (IsExact ? 3 : 2);

    /// <summary>Whether the law is a long sum that further listed terms would only make longer.</summary>
    public bool IsGrowingSeries =>
        LikeTerms >= Tuning.Series.SuspectLikeTerms && fit.Law.Terms.Length > Tuning.Series.TermsBesideSeries;

    /// <summary>
    /// Whether each structure has few terms, so that the residual shows the errors of the data and not those of the form.
    /// </summary>
    public bool IsCompact => !FoundNothing && LikeTerms <= Tuning.Series.CompactLikeTerms;

    /// <summary>Whether the terms are enough like a series that a function is worth looking for.</summary>
    public bool SuggestsFunction => IsExact
        ? LikeTerms >= Tuning.Series.SuspectExactLikeTerms || PowerSeries >= Tuning.Series.SuspectExactPowers
        : LikeTerms >= Tuning.Series.SuspectLikeTerms || PowerSeries >= Tuning.Series.SuspectPowers;

    /// <summary>
    /// Whether such a series still leaves a pattern, so that more terms like its own are unlikely to end the search.
    /// </summary>
    public bool IsUnfinishedSeries => SuggestsFunction && ResidualHasPattern;

    /// <summary>Whether the terms so probably stand in for a function that the user must be told.</summary>
    public bool ImitatesMissingFunction => _imitates ??= LooksLikeSeries && (ResidualHasPattern || !Series.StandsClear(fit));

    /// <summary>Whether the law itself is off, so that its residual says little about faults of the data.</summary>
    public bool IsApproximation => ImitatesMissingFunction || ResidualIsSystematic;

    /// <summary>Whether the residual could be tested for a dependence on the inputs.</summary>
    public bool IsTested => tests is not null;

    private bool LooksLikeSeries
    {
        get
        {
            if (Series.IsPatchwork(fit.Law) || PowerSeries > (IsExact ? Tuning.Series.MostExactPowers : Tuning.Series.MostPowers))
            {
                return true;
            }

            if (IsExact || fit.Law.Terms.All(term => term.IsGiven))
            {
                return false;
            }

            int most = ResidualHasPattern ? Tuning.Series.CompactLikeTerms : Tuning.Series.MostLikeTerms;
            return LikeTerms > most || Series.HasCancellingCurves(fit.Law, Shares());
        }
    }

    private bool IsWithinRounding =>
        fit.RelativeError < Tuning.Exact.MostAmplified * fit.Sample.Resolution
            && Unexplained < Tuning.Exact.CoarsestInputRounding;

    private int LikeTerms => fit.Law.LongestSeries;

    private int PowerSeries => _powerSeries ??= Series.LongestOfPowers(fit.Law, fit.Sample);

    private IEnumerable<double> Shares() => fit.Law.Terms.Select((term, k) =>
        Math.Abs(fit.Coefficients[k]) * Kernels.Norm(TermColumns.Unweighted(fit.Sample, term)) / Kernels.Norm(
            fit.Sample.Observed));
}
