using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;

namespace Tensite.Selection;

/// <summary>The paper's repeated runs on random subsamples, summed up term by term.</summary>
internal static class Ensembles
{
    private const int LargestDefault = 2000;
    private const int MostTerms = 20_000;

    /// <param name="task">The whole problem.</param>
    /// <param name="context">Spreads the members over threads and ranks.</param>
    /// <param name="search">Gives the law of one member, if it finds any.</param>
    public static Ensemble Run(RegressionTask task, RunContext context, Func<RegressionTask, RunContext, Candidate?> search)
    {
        int size = task.Options.Subsample ?? Math.Clamp(task.All.Count / 2, 3, LargestDefault);
        Term[][] members = [.. context
            .Distribute("ensemble", task.Options.Ensemble, (i, own) => Member(task, i, size, own, search), Write, Read)
            .OfType<Term[]>()];
        IEnumerable<EnsembleTerm> terms = members.SelectMany(member => member.DistinctBy(term => term.Expression))
            .GroupBy(term => term.Expression, (expression, same) => Summary(expression, [.. same], members.Length));
        return new Ensemble(members.Length, size, [.. terms.OrderByDescending(term => term.Frequency)]);
    }

    private static EnsembleTerm Summary(string expression, Term[] found, int members)
    {
        double mean = found.Average(term => term.Coefficient);
        double spread =
            Kernels.Norm([.. found.Select(term => term.Coefficient - mean)]) / Math.Sqrt(Math.Max(1, found.Length - 1));
        return new EnsembleTerm(expression, (double)found.Length / members, mean, spread);
    }

    private static Term[] Member(
        RegressionTask task, int member, int size, RunContext context, Func<RegressionTask, RunContext, Candidate?> search)
    {
        RandomStream random = RandomStream.For(task.Options.Seed, -1, member);
        Problem part = task.Problem.Rows(random.Sample(task.All.Count, size));
        SearchOptions options = task.Options with { Seed = (long)random.NextBits(), Ensemble = 0 };
        if (part.IsZero || search(new RegressionTask(part, options), context) is not { } found)
        {
            return [];
        }

        // Inner constants differ from member to member, so they go by name.
        string[] names = LawText.ConstantNames(found.Law, task.Scope);
        var text = new LawText(found.Law, slot => new Parameter(names[slot]));
        return [.. found.Law.Terms.Select((term, k) => new Term(found.Coefficients[k], text.Term(term).Text))];
    }

    private static Term[] Read(BinaryReader reader) =>
        [.. Enumerable.Range(0, reader.ReadCount(MostTerms)).Select(_ => new Term(reader.ReadDouble(), reader.ReadString()))];

    private static void Write(BinaryWriter writer, Term[] terms)
    {
        writer.Write(terms.Length);
        foreach (Term term in terms)
        {
            writer.Write(term.Coefficient);
            writer.Write(term.Expression);
        }
    }
}
