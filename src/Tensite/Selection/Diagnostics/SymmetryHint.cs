using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Terms.Anisotropy;

namespace Tensite.Selection.Diagnostics;

/// <summary>
/// Says which class of material symmetry would remove what an isotropic law leaves. The law's largest terms are put through each
/// class's linear maps, so that it works for any units and for laws that are not linear.
/// </summary>
internal sealed class SymmetryHint : IDiagnostic
{
    // From the fewest constants to the most. The last holds the others.
    private static readonly MaterialSymmetry[] Classes =
        [MaterialSymmetry.Cubic, MaterialSymmetry.Transverse, MaterialSymmetry.Orthotropic];

    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        RegressionTask task = chosen.State.Task;
        bool hasDirections = task.Size > 1 && (task.Problem.Target.Rank == 1 || task.Symmetry == Symmetry.Symmetric);
        if (!hasDirections || chosen.Diagnosis.IsExact || chosen.State.Context.MustStop
            || chosen.Candidate.Sample.Observation is not ComponentObservation || Widest(chosen) is not { } widest)
        {
            yield break;
        }

        bool Suffices(MaterialSymmetry kind) =>
            (kind != MaterialSymmetry.Transverse || task.Size == 3)
                && Fit(chosen, kind) is { } fit && !Beats(widest, fit, chosen.Pool);
        MaterialSymmetry simplest = Classes[..^1].FirstOrDefault(Suffices, Classes[^1]);
        double left = Kernels.Norm(widest.Residual) / Kernels.Norm(chosen.Candidate.Residual);
        yield return new Finding(
            Severity.Doubt,
            $"The residual depends on the direction. A material that is {SymmetryClass.Describe(simplest)} would leave only "
            + $"{Verdicts.Percent(left)} of it. Try symmetry = \"{SymmetryClass.KeyOf(simplest)}\" under [search].");
    }

    // The orthotropic fit, if it removes most of the residual and leaves noise.
    private static Candidate? Widest(ChosenLaw chosen)
    {
        Sample few = chosen.State.CurveSample;
        var weighted = WeightedSample.Of(few, chosen.Candidate.WeightsOn(few));
        Law widened = Widened(chosen, Classes[^1]);
        double before = new LawFit(weighted, chosen.Candidate.Law).SumOfSquares;
        if (weighted.Observations < Tuning.Anisotropy.ValuesPerTerm * widened.Terms.Length
            || !(new LawFit(weighted, widened).SumOfSquares < Tuning.Anisotropy.RemainingSquares * before))
        {
            return null;
        }

        // Along one smooth profile, any further terms would take up much of a systematic error.
        return Fit(chosen, Classes[^1]) is { } fit
            && (fit.IsExact || chosen.Pool.Neighbours.Inflation(fit) <= Tuning.Correlation.Marked)
            ? fit
            : null;
    }

    private static bool Beats(Candidate widest, Candidate narrower, CandidatePool pool) => !narrower.IsExact
        && narrower.NegLogLikelihood - widest.NegLogLikelihood > pool.Penalty.Of(widest.Law.Unknowns - narrower.Law.Unknowns, 0);

    private static Candidate? Fit(ChosenLaw chosen, MaterialSymmetry kind)
    {
        WeightedSample weighted = chosen.Candidate.Weighted;
        Law law = Widened(chosen, kind);
        double[] coefficients = new LawFit(weighted, law).Coefficients;
        return new LikelihoodFitter().Fit(weighted, new Law(law.Terms.Where((_, k) => coefficients[k] != 0)));
    }

    private static Law Widened(ChosenLaw chosen, MaterialSymmetry kind)
    {
        var symmetry = new SymmetryClass(kind, chosen.State.Task.Scope);
        LawTerm[] terms = chosen.Candidate.Law.Terms;
        IEnumerable<Expression> mapped = terms.Zip(chosen.Equation.Terms).OrderByDescending(pair => pair.Second.Share)
            .Take(Tuning.Anisotropy.TermsWidened).SelectMany(pair => symmetry.LinearTerms(pair.First.WithValues()));
        return new Law([.. terms, .. mapped.Select(structure => new LawTerm(1, structure, []))]);
    }
}
