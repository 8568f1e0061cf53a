using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Fitting.Noisy;
using Tensite.Observations;
using Tensite.Search;

namespace Tensite.Selection.Diagnostics;

/// <summary>Looks in the residual for the marks of inputs that are noisy, off by a constant, or missing.</summary>
internal sealed class InputFaults : IDiagnostic
{
    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        bool canTell = chosen.Diagnosis is { IsExact: false, HasFewValues: false, ErrorsAreCorrelated: false };
        if (!canTell || !chosen.Candidate.Sample.IsPointwise || chosen.State.Context.MustStop)
        {
            return [];
        }

        RegressionTask task = chosen.State.Task;
        Sample sample = chosen.Ordinary(Tuning.Samples.ForFunctions);
        Candidate fit = Candidate.Of(sample, chosen.Candidate.Law, chosen.Candidate.Coefficients);
        var rereading = new Rereading(task, sample);
        var responses = rereading.Sources.Where(source => source.Name != task.Problem.Target.Name)
            .Select(source => (Source: source, Columns: Responses(fit, rereading, source)))
            .Where(one => one.Columns.Length > 0).ToList();
        bool hasKnownNoise = task.InputNoise.Deviations.Count + Origins.Of(task.Problem).DerivativeErrors.Count > 0;
        Finding? offset = responses.Select(one => Offset(fit, one.Source, one.Columns))
            .FirstOrDefault(found => found is not null);
        Finding?[] findings =
            offset is not null || hasKnownNoise ? [offset] : [Scatter(chosen, fit, responses), MissingFactor(fit, task)];
        return findings.OfType<Finding>();
    }

    // Noisy inputs and a missing term both shape the scatter, and the one that describes it better is named.
    private static Finding? Scatter(ChosenLaw chosen, Candidate fit, List<(Field Source, double[][] Columns)> responses)
    {
        (Diagnosis diagnosis, double error) = (chosen.Diagnosis, chosen.Equation.RelativeError);
        Func<double[], VarianceProfile> test = VarianceProfile.Test(fit);
        (string[] Names, VarianceProfile Profile)? noise = NoisyInputs(responses, test);
        bool mayLackTerm = error > Tuning.Faults.NoticeableTerm
            && diagnosis.KnownErrorShare < 1 / Tuning.Faults.BeyondKnownErrors;
        MissingTerm? missing = mayLackTerm ? MissingTerm.ByScatter(fit, test) : null;
        double ofNoise = noise?.Profile.Evidence ?? 0;
        if (missing?.Evidence > Math.Max(Tuning.Faults.NoiseEvidence, Tuning.Faults.BeyondNoisyInputs * ofNoise))
        {
            // What an approximation leaves follows the inputs too.
            return diagnosis.IsApproximation ? null : missing.Describe(error);
        }

        if (noise is not var (names, profile))
        {
            return mayLackTerm && !diagnosis.IsApproximation ? MissingTerm.ByTies(fit) : null;
        }

        // Noise can make a law look like an approximation only if there is enough of it to bias the fit.
        bool biases = profile.Level > Tuning.Faults.BiasingNoise;
        string level = Verdicts.Percent(profile.Level, 2);
        return !biases && diagnosis.IsApproximation ? null : new Finding(
            biases ? Severity.Doubt : Severity.Warning,
            $"The scatter is largest where the equation is most sensitive to {string.Join(", ", names)}, as if there were noise "
            + $"in the inputs of about {level}. Such noise pulls coefficients toward zero. If you know it, state it as in "
            + $"{names[0]} = {{ noise = \"{level}\" }}.");
    }

    // How the prediction moves when one independent component of a source rises by its own standard deviation.
    private static double[][] Responses(Candidate fit, Rereading rereading, Field source)
    {
        double[] Response(int component)
        {
            double[] Step(int c) => Columns.Filled(source.Count, c == component ? FieldNoise.Deviation(source.Components[c]) : 0);
            Sample moved = rereading.With(own => own == source ? FieldNoise.Perturbed(own, Step, Tuning.Faults.Nudge) : own);
            double[] change = Columns.Difference(Candidate.Predict(moved, fit.Law, fit.Coefficients), fit.Prediction);
            return Columns.Scaled(change, 1 / Tuning.Faults.Nudge);
        }

        return [.. Enumerable.Range(0, source.Components.Length).Where(c => FieldNoise.Twin(source, c).Component == c)
            .Select(Response).Where(column => double.IsNormal(Kernels.Norm(column)))];
    }

    // A scalar's offset cannot be told from a slightly different function, so only vectors and tensors are tested.
    private static Finding? Offset(Candidate fit, Field source, double[][] responses)
    {
        var plain = new LawFit(fit.Weighted, fit.Law);
        var span = new QrFactorization([.. plain.Jacobian(plain.Coefficients), .. Columns.Each(responses, fit.Weights)]);
        double left = Math.Pow(Kernels.Norm(span.Remainder(plain.Residual)), 2), floor = plain.Weighted.Floor;
        double gain = fit.LiveValues / 2.0 * Math.Log((plain.SumOfSquares + floor) / (left + floor));
        bool isOffset = source.Rank > 0 && gain > Tuning.Faults.Evidence + Tuning.Penalty.PerUnknown * responses.Length
            && plain.SumOfSquares > Tuning.Faults.OffsetRatio * left;
        return !isOffset ? null : new Finding(
            Severity.Doubt,
            $"The input {source.Name} seems to have a constant offset: with one, the residual falls to "
            + $"{Verdicts.Percent(Math.Sqrt(left / plain.SumOfSquares))} of itself. Subtract its zero reading in a definition.");
    }

    // Noise in an input scatters the target most where the law is most sensitive to that input.
    private static (string[] Names, VarianceProfile Profile)? NoisyInputs(
        List<(Field Source, double[][] Columns)> responses, Func<double[], VarianceProfile> test)
    {
        // Fields that come from one instrument, as all vectors and tensors often do, have noise of one level.
        var sets = responses.Chunk(1).Concat(
            responses.GroupBy(one => one.Source.Rank > 0).Select(alike => alike.ToArray()).Where(alike => alike.Length > 1));
        var likely = sets
            .Select(set => (
                Names: Array.ConvertAll(set, one => one.Source.Name),
                Profile: test(SumOfSquares(set.SelectMany(one => one.Columns)))))
            .Where(one => one.Profile is { Evidence: > Tuning.Faults.NoiseEvidence, Level: < Tuning.Faults.MostNoise })
            .ToList();
        return likely.Count == 0 ? null : likely.MaxBy(one => one.Profile.Evidence);
    }

    private static double[] SumOfSquares(IEnumerable<double[]> columns) => columns.Aggregate((double[]?)null, (sum, column) =>
    {
        Columns.AddProduct(column, column, sum ??= new double[column.Length]);
        return sum;
    })!;

    // Noise has no direction, but a factor that is missing leaves a residual along its term.
    private static Finding? MissingFactor(Candidate fit, RegressionTask task)
    {
        Sample sample = fit.Sample;
        double directions = (double)fit.LiveValues / sample.Count - (task.IsTraceless ? 1 : 0);
        double[] weights = fit.Noise.Weights(sample, fit.Prediction), residual = Columns.Product(fit.Residual, weights);
        double[] squares = Columns.PointwiseDot(residual, residual, sample.Count);
        (double Evidence, double Share, double Variation) Along(int k)
        {
            double[] term = Columns.Product(TermColumns.Unweighted(sample, fit.Law.Terms[k]), weights);
            double[] sizes = Columns.PointwiseDot(term, term, sample.Count),
                products = Columns.PointwiseDot(term, residual, sample.Count);
            double[] excess =
                [.. sizes.Select((size, p) => size > 0 ? products[p] * products[p] / size - squares[p] / directions : 0)];
            double variation = Math.Sqrt(Math.Max(0, excess.Sum()) / sizes.Sum()) / Math.Abs(fit.Coefficients[k]);
            return (excess.Sum() / Kernels.Norm(excess), excess.Sum() / squares.Sum(), variation);
        }

        var found = fit.Law.Terms.Select((term, k) => (Term: term, Along: Along(k)))
            .Where(one =>
                directions >= 2 && one.Along.Evidence > Tuning.Faults.Sigmas && one.Along.Share > Tuning.Faults.AlongShare)
            .DefaultIfEmpty().MaxBy(one => one.Along.Share);
        return found.Term is null || found.Along.Variation < Tuning.Faults.NoticeableVariation ? null : new Finding(
            found.Along.Variation > Tuning.Faults.LargeVariation ? Severity.Doubt : Severity.Warning,
            $"The residual lies along the term {NumberRounding.Round(new LawText(fit.Law).Term(found.Term).Text, 3)}, whose "
            + $"factor varies by about {Verdicts.Percent(found.Along.Variation, 2)} more than the inputs explain. "
            + "An input may be missing, or a scalar in that term is noisy.");
    }
}
