using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Terms;

namespace Tensite.Selection.Diagnostics;

/// <summary>Notices when another reading of a stored tensor explains the data far better. It never changes the reading.</summary>
internal sealed class Conventions : IDiagnostic
{
    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        RegressionTask task = chosen.State.Task;
        Origins origins = Origins.Of(task.Problem);
        if (!chosen.Candidate.Sample.IsPointwise || !origins.Sources.Any(source => source.Rank == 2))
        {
            return [];
        }

        Sample sample = chosen.Ordinary(Tuning.Faults.Rows);
        var rereading = new Rereading(task, sample);
        IEnumerable<Finding> gradients = rereading.Sources.Where(source => origins.TransposedGradients.ContainsKey(source.Name))
            .Select(source => OfGradient(chosen.Candidate, sample, rereading, source, origins.TransposedGradients[source.Name]));
        bool hasResidual = !chosen.Diagnosis.IsExact && !chosen.State.Context.MustStop;
        return [.. gradients, .. hasResidual ? OfFit(chosen, sample, rereading, Readings.Of(rereading.Sources, origins)) : []];
    }

    // A table cannot show it, since the wrong sign of a rotation fits as well as the right one.
    private static Finding OfGradient(Candidate fit, Sample sample, Rereading rereading, Field gradient, string vector)
    {
        Reading reading = Readings.Transposed(gradient);
        double[] before = Candidate.Predict(sample, fit.Law, fit.Coefficients);
        double[] after = Candidate.Predict(rereading.With(reading.Apply), fit.Law, fit.Coefficients);
        bool matters = Kernels.Norm(Columns.Difference(before, after)) > sample.Resolution * Kernels.Norm(before);
        return new Finding(
            matters ? Severity.Doubt : Severity.Notice,
            $"Differences of {vector} show that {gradient.Name} is its transposed gradient: its component ij is "
            + $"d{vector}_j/dx_i, and grad({vector}) has d{vector}_i/dx_j there. "
            + (matters
                ? $"Terms with the rotation then have the wrong sign. {reading.Advice}"
                : "This equation is the same either way."));
    }

    private static IEnumerable<Finding> OfFit(ChosenLaw chosen, Sample sample, Rereading rereading, IEnumerable<Reading> readings)
    {
        Law terms = Terms(chosen);
        double asStored = Error(sample, terms);
        Reading[] tried = [.. readings];
        var errors = new double[tried.Length];
        chosen.State.Context.ForEach(tried.Length, i => errors[i] = Error(rereading.With(tried[i].Apply), terms));

        // The fall must be large, and beyond what the best of so many refits gains by chance.
        double least = errors.Where(double.IsFinite).DefaultIfEmpty(asStored).Min();
        double gain = (chosen.Candidate.Noise.LiveValues(sample) - terms.Terms.Length) * Math.Log(asStored / least);
        if (asStored > Tuning.Faults.ErrorRatio * least && gain > Tuning.Faults.ReadingEvidence)
        {
            Reading best = tried[Array.FindIndex(errors, error => error <= Tuning.Faults.Tie * least)];
            yield return new Finding(
                Severity.Doubt,
                $"The error falls from {Verdicts.Percent(asStored)} to {Verdicts.Percent(least)} if {best.Cause}. {best.Advice}");
        }
    }

    // Under a wrong reading the search may have missed the true terms, so a poor fit is joined by the cheapest listed ones.
    private static Law Terms(ChosenLaw chosen)
    {
        Law law = chosen.Candidate.Law;
        bool isPoor = chosen.Diagnosis.Unexplained > Tuning.Faults.PoorFit || !chosen.Diagnosis.IsCompact;
        IReadOnlyList<TermFamily> families = isPoor && chosen.State.IsOpen
            ? chosen.State.Library.List(new TermBudget(Tuning.Faults.FurtherTerms, Tuning.Faults.FurtherTerms))
            : [];
        IEnumerable<LawTerm> listed = families.SelectMany(family => Enumerable.Range(0, family.Count).Select(family.Term));
        return new Law(law.Terms.Concat(listed).DistinctBy(term => term.Key));
    }

    // The relative error under weights that no reading can gain by: each channel, and each large row, counts by its own size.
    private static double Error(Sample sample, Law terms)
    {
        NoiseModel plain = NoiseModel.OfPaper(sample);
        double[] squares = NoiseShape.MeanSquares(Columns.Scaled(sample.Observed, 1 / plain.Unit), sample.Count);
        NoiseModel even = plain with { Shape = new NoiseShape(Columns.Quantiles(squares, 0.5)[0], 1) };
        WeightedSample weighted = WeightedSample.Of(sample, even.Weights(sample, sample.Observed));
        return Math.Sqrt(new LawFit(weighted, terms).SumOfSquares + weighted.Floor) / Kernels.Norm(weighted.Target);
    }
}
