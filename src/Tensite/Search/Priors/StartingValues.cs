using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Terms;

namespace Tensite.Search.Priors;

/// <summary>Finds a template's inner constants from many starts, each around the size that its unit has in the data.</summary>
internal static class StartingValues
{
    public static Law Find(RegressionTask task, Prior prior, WeightedSample weighted, RunContext context)
    {
        Law law = prior.Given;
        if (law.Constants.Length == 0)
        {
            return law;
        }

        double[] sizes = TypicalSizes(task, prior, weighted.Sample);
        var origin = new LawFit(weighted, law);
        int starts = Tuning.Starts.PerConstant * Math.Min(sizes.Length, Tuning.Starts.MostConstants);
        var fits = new LawFit[(int)Math.Ceiling(task.Options.Effort * starts)];
        context.ForEach(fits.Length, start =>
        {
            RandomStream random = RandomStream.For(task.Options.Seed, start);
            double[] constants = Array.ConvertAll(sizes, size => Near(size, ref random));
            fits[start] = context.MustStop
                ? origin
                : VariableProjection.Improve(origin.At(constants), Tuning.Starts.RoughSteps, Tuning.Starts.RoughTolerance);
        });
        LawFit[] finalists = context.Map(
            [.. fits.OrderBy(fit => fit.SumOfSquares).Take(Tuning.Starts.Finalists)],
            fit => VariableProjection.Improve(fit, Tuning.Starts.FineSteps, Tuning.Fits.Tolerance));

        // An odd or even function fits alike with either sign inside it, and rounding should not pick the minus.
        double bar = (1 + Tuning.Starts.Tie) * finalists.Min(fit => fit.SumOfSquares) + weighted.Floor;
        return finalists.Where(fit => fit.SumOfSquares <= bar)
            .MinBy(fit => (fit.Constants.Count(value => value < 0), fit.SumOfSquares))!.Law;
    }

    private static double Near(double size, ref RandomStream random)
    {
        double signed = random.NextDouble() < Tuning.Starts.PositiveShare ? size : -size;
        double deviate = random.NextNormal();
        double decades = random.NextDouble() < Tuning.Starts.NearShare ? Tuning.Starts.NearDecades : Tuning.Starts.FarDecades;
        return signed * Math.Pow(10, deviate * decades);
    }

    // For each constant, the product of the fields' median sizes that has its unit.
    private static double[] TypicalSizes(RegressionTask task, Prior prior, Sample sample)
    {
        var basis = new UnitBasis();
        double[] typical = [.. sample.Inputs
            .Select(field => (field.Dimension, Values: field.Components.SelectMany(column => column).ToArray()))
            .Append((task.Problem.Target.Dimension, Values: sample.Observed))
            .Select(field => (field.Dimension, Size: Columns.Quantiles(field.Values, 0.5)[0]))
            .Where(field => field.Size > 0 && basis.TryAdd(field.Dimension))
            .Select(field => field.Size)];
        double SizeOf(string name) => (basis.PowersOf(prior.Template!.Units!.DimensionOf(name)) ?? [])
            .Select((power, i) => Math.Pow(typical[i], power)).Aggregate(1.0, (a, b) => a * b);

        return [.. prior.Given.Curves.SelectMany(curve => curve.Names).Distinct().Select(SizeOf)];
    }
}
