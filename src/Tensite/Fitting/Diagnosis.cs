using Tensite.Evaluation;
using Tensite.Observations;

namespace Tensite.Fitting;

/// <summary>
/// What is wrong with a fit, if anything. The stages read it to decide whether to run, and the verdict to say how far the
/// equation can be trusted. Each property is worked out when it is first asked for.
/// </summary>
/// <param name="fit">The fitted law.</param>
/// <param name="inflation">How many points are worth one, in its residual.</param>
/// <param name="findsPattern">Tests whether its residual depends on the inputs.</param>
internal sealed class Diagnosis(Candidate fit, double inflation, Func<bool> findsPattern)
{
    private bool? _hasPattern;
    private int? _powerSeries;

    public bool IsExact => fit.IsExact;

    public bool FoundNothing => fit.Law.Terms.Length == 0;

    public bool ErrorsAreCorrelated => inflation > Tuning.Correlation.Marked;

    public bool ResidualHasPattern => _hasPattern ??= !IsExact && !FoundNothing && findsPattern();

    /// <summary>Whether there are too few values for a pattern to show beyond chance.</summary>
    public bool HasFewValues => !IsExact && fit.LiveValues < Tuning.Series.FewValues;

    /// <summary>The residual over the variation of the data, since a large constant part is easy to explain.</summary>
    public double Unexplained
    {
        get
        {
            Sample sample = fit.Sample;
            double variation = Kernels.Norm(Columns.Difference(sample.Observed, sample.Means()));
            return Kernels.Norm(fit.Residual) / Math.Max(variation, Tuning.Verdict.LeastVariation * Kernels.Norm(sample.Observed));
        }
    }

    /// <summary>Whether two terms have one structure, so that a function might take the place of both.</summary>
    public bool HasLikeTerms => LikeTerms >= (IsExact ? 3 : 2);

    /// <summary>Whether the law is a long sum that further listed terms would only make longer.</summary>
    public bool IsGrowingSeries =>
        LikeTerms >= Tuning.Series.SuspectLikeTerms && fit.Law.Terms.Length > Tuning.Series.TermsBesideSeries;

    /// <summary>Whether each structure has few terms, so that the residual shows the errors of the data and not those of the form.</summary>
    public bool IsCompact => !FoundNothing && LikeTerms <= Tuning.Series.CompactLikeTerms;

    /// <summary>Whether the terms are enough like a series that a function is worth looking for.</summary>
    public bool SuggestsFunction => IsExact
        ? LikeTerms >= Tuning.Series.SuspectExactLikeTerms || PowerSeries >= Tuning.Series.SuspectExactPowers
        : LikeTerms >= Tuning.Series.SuspectLikeTerms || PowerSeries >= Tuning.Series.SuspectPowers;

    /// <summary>Whether the terms so probably stand in for a function that the user must be told.</summary>
    public bool ImitatesMissingFunction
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

    private int LikeTerms => fit.Law.LongestSeries;

    private int PowerSeries => _powerSeries ??= Series.LongestOfPowers(fit.Law, fit.Sample);

    private IEnumerable<double> Shares() => fit.Law.Terms.Select((term, k) =>
        Math.Abs(fit.Coefficients[k]) * Kernels.Norm(TermColumns.Unweighted(fit.Sample, term)) / Kernels.Norm(fit.Sample.Observed));
}
