using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.IO.Checkpoints;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Results;
using Tensite.Observations;

namespace Tensite.IO.Problems.Sharing;

/// <summary>
/// Draws the sample of large data that is searched. A case's rows depend only on the seed and on the sizes of all cases, so
/// whichever rank holds it can draw them.
/// </summary>
/// <param name="file">The problem.</param>
/// <param name="inputs">The inputs' names.</param>
/// <param name="counts">The rows of each case.</param>
internal sealed class CaseSampling(ProblemFile file, IReadOnlyList<string> inputs, int[] counts)
{
    // Keeps these random streams apart from the search's.
    private const long Stream = -2;

    private readonly long _size = Math.Max(
        Tuning.Samples.OfLarge, file.Search.Ensemble > 0 ? Tuning.Samples.PerMemberRow * (file.Search.Subsample ?? 0L) : 0);

    /// <summary>The sample of a case, or all of it where the data is small. The test cases are sampled apart.</summary>
    /// <exception cref="InputException">There are more rows than can be numbered.</exception>
    public CaseData Draw(CaseData data, int number, RunContext context)
    {
        long total = counts.Where((_, other) => file.Cases[other].IsTest == data.Run.IsTest).Sum(count => (long)count);
        if (total > int.MaxValue)
        {
            throw file.Root.Error("the cases have more than 2,147,483,647 rows together. Choose fewer with 'where'.");
        }

        if (total <= Math.Max(Tuning.Samples.Large, _size))
        {
            return data;
        }

        int share = (int)Math.Max(Tuning.Samples.FewestOfCase, Math.Ceiling((double)_size * data.Count / total));
        int[] random = RandomStream.For(file.Search.Seed, Stream, number).Sample(data.Count, share);
        Field[] searched = [.. inputs.Append(file.Target!.Text()).Select(name => data.Fields[name])];
        Dictionary<double[], ColumnSummary> summaries = Summarise(data, searched, context);
        int[] rows = [.. random.Union(searched.SelectMany(field => Witnesses(field, random, summaries))).Order()];
        CaseData drawn = data.Keep(rows);
        return drawn with
        {
            Fields = new(drawn.Fields.Select(pair => KeyValuePair.Create(pair.Key, pair.Value.As(data.Fields[pair.Key].Symbol)))),
            Cells = null,
            PlaceOf = static row => $"row {row + 1}",
            Summary = new(data.Count, rows, ColumnsOf(drawn).Zip(ColumnsOf(data))
                .DistinctBy(pair => pair.First).ToDictionary(pair => pair.First, pair => summaries[pair.Second])),
        };
    }

    /// <summary>What sums over all the rows need of a case.</summary>
    public Problem Searched(CaseData data) => CaseStack.ToProblem([data], file.Target!.Text(), inputs) with { Coordinates = [] };

    /// <summary>Every column of a case, with repeats.</summary>
    public static IEnumerable<double[]> ColumnsOf(CaseData data) =>
        data.Fields.Values.Concat(data.Axes).Append(data.Weights).OfType<Field>().SelectMany(field => field.Components);

    /// <summary>The data behind stacked samples. Null where they are whole themselves.</summary>
    /// <param name="stacked">The problem that they make.</param>
    /// <param name="samples">One for each case.</param>
    /// <param name="held">All rows of each, where this rank has them.</param>
    /// <param name="ranks">Those that have the others.</param>
    public static WholeData? WholeOf(Problem stacked, List<CaseData> samples, IEnumerable<Problem?> held, RankGroup ranks)
    {
        if (samples[0].Summary is null)
        {
            return null;
        }

        List<int> rows = [];
        int start = 0;
        foreach (CaseSummary summary in samples.Select(sample => sample.Summary!))
        {
            rows.AddRange(summary.Drawn.Select(row => start + row));
            start += summary.Count;
        }

        return new WholeData([.. samples.Select(sample => sample.WholeCount)], [.. held], ranks)
        {
            SampledRows = [.. rows],
            MeanWeight = stacked.Weights?.Average() ?? 1,
            Checksums = Checksums(stacked, samples),
        };
    }

    // A checkpoint's fingerprint needs no checksum of the fields that only lead to the searched ones.
    private static Dictionary<double[], ColumnSummary> Summarise(CaseData data, Field[] searched, RunContext context)
    {
        HashSet<double[]> marked = [.. searched.Concat(data.Axes).Append(data.Weights).SelectMany(one => one?.Components ?? [])];
        double[][] columns = [.. ColumnsOf(data).Distinct()];
        ColumnSummary Of(double[] column) => new(ValueRange.Of(column), marked.Contains(column) ? Crc.Of<double>(column) : 0);
        return columns.Zip(context.Map(columns, Of)).ToDictionary();
    }

    private static Dictionary<double[], uint> Checksums(Problem stacked, List<CaseData> samples)
    {
        static Crc OfPart(CaseSummary summary, double[] column) => column.Length == 1
            ? Crc.Repeated(column[0], summary.Count)
            : new Crc(summary.Columns[column].Checksum, (long)sizeof(double) * summary.Count);

        Dictionary<double[], uint> checksums = [];
        void Add(double[][] components, Func<CaseData, Field> choose)
        {
            foreach ((int c, double[] column) in components.Index().Where(component => component.Item.Length > 1))
            {
                checksums[column] =
                    samples.Select(data => OfPart(data.Summary!, choose(data).Components[c])).Aggregate(Crc.Join).Checksum;
            }
        }

        foreach (Field field in stacked.Inputs.Append(stacked.Target))
        {
            Add(field.Components, data => data.Fields[field.Name]);
        }

        foreach (Field axis in stacked.Coordinates)
        {
            Add(axis.Components, data => data.Axes.First(own => own.Name == axis.Name));
        }

        Add(stacked.Weights is double[] weights ? [weights] : [], data => data.Weights!);
        return checksums;
    }

    // Rows that are added to the random ones, where those would hide a sign that occurs, or the range that constraints hold over.
    private IEnumerable<int> Witnesses(Field field, int[] random, Dictionary<double[], ColumnSummary> summaries)
    {
        if (field.Count == 1)
        {
            yield break;
        }

        foreach (double[] column in field.Components.Distinct())
        {
            (double least, double most) = summaries[column].Range;
            if (least < 0 && !Array.Exists(random, row => column[row] < 0))
            {
                yield return Array.IndexOf(column, least);
            }

            if (most > 0 && !Array.Exists(random, row => column[row] > 0))
            {
                yield return Array.IndexOf(column, most);
            }
        }

        if (file.Search.Constraints is not null)
        {
            double[] sizes = field.Rank == 0
                ? field.Components[0]
                : new Evaluator([field], field.Count).Evaluate(field.Symbol.Apply(Operator.Norm))[0];
            yield return Array.IndexOf(sizes, sizes.Min());
            yield return Array.IndexOf(sizes, sizes.Max());
        }
    }
}
