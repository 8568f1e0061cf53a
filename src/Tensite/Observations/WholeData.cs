using Tensite.Execution;

namespace Tensite.Observations;

/// <summary>
/// All the rows of large data, of which the problem that is searched is a random sample. Each case stays with the rank that read
/// it. Rows are numbered from 0 through the cases in turn.
/// </summary>
internal sealed class WholeData
{
    private readonly IReadOnlyList<Problem?> _held;
    private readonly RankGroup _ranks;
    private readonly int[] _starts;

    /// <param name="counts">The rows of each case.</param>
    /// <param name="held">The target, inputs and weights of each case, or null where another rank has it.</param>
    /// <param name="ranks">Those that the cases are spread over.</param>
    public WholeData(int[] counts, IReadOnlyList<Problem?> held, RankGroup ranks)
    {
        (Counts, _held, _ranks, _starts) = (counts, held, ranks, new int[counts.Length + 1]);
        for (int number = 0; number < counts.Length; number++)
        {
            _starts[number + 1] = _starts[number] + counts[number];
        }
    }

    public int[] Counts { get; }

    public int Count => _starts[^1];

    /// <summary>The row behind each row of the sample, in ascending order.</summary>
    public required int[] SampledRows { get; init; }

    /// <summary>The mean of the sample's weights, in proportion to which every weight is taken.</summary>
    public required double MeanWeight { get; init; }

    /// <summary>For each column of the sample that varies, the CRC-32C of all its rows.</summary>
    public required IReadOnlyDictionary<double[], uint> Checksums { get; init; }

    /// <summary>The first row of a case.</summary>
    public int StartOf(int number) => _starts[number];

    /// <summary>A case that this rank holds.</summary>
    public Problem Held(int number) => _held[number]!;

    /// <summary>Rows of the sample, as rows of the whole.</summary>
    public int[] RowsOf(IEnumerable<int> sampled) => [.. sampled.Select(row => SampledRows[row])];

    /// <summary>The place of a row in the sample; negative if it was not drawn.</summary>
    public int PlaceOf(int row) => Array.BinarySearch(SampledRows, row);

    /// <summary>What each case's own rank says of it. Every rank must make this call, from the thread of the search.</summary>
    /// <exception cref="OperationCanceledException">Another rank has stopped.</exception>
    public byte[][] Collect(string topic, Func<int, byte[]> ofCase, RunContext context)
    {
        byte[] mine = Payload.Pack(_held.Select((held, number) => (number, held is null ? null : ofCase(number))));
        Meeting meeting = _ranks.Meet(topic, mine, context.Interruption, saveIsDue: false)
            ?? throw new OperationCanceledException();
        var all = new byte[_held.Count][];
        Array.ForEach(meeting.Messages, message => Payload.Unpack(message, all));
        return all;
    }

    /// <summary>The target and the inputs at a few rows, from whichever ranks hold them.</summary>
    /// <param name="sample">The problem that was drawn from this data.</param>
    /// <param name="rows">In ascending order.</param>
    /// <param name="context">The run.</param>
    /// <exception cref="OperationCanceledException">Another rank has stopped.</exception>
    public Problem Fetch(Problem sample, int[] rows, RunContext context)
    {
        int[] places = Array.ConvertAll(rows, PlaceOf);
        if (Array.TrueForAll(places, place => place >= 0))
        {
            return sample.Rows(places);
        }

        static IEnumerable<Field> FieldsOf(Problem problem) => problem.Inputs.Prepend(problem.Target);
        byte[] Values(int number) => Payload.Write(writer => writer.WriteArray<double>([..
            from row in rows
            where row >= _starts[number] && row < _starts[number + 1]
            from column in FieldsOf(Held(number)).SelectMany(field => field.Components)
            select column[column.Length == 1 ? 0 : row - _starts[number]]]));

        double[] values =
            [.. Collect("rows", Values, context).SelectMany(bytes => Payload.Read(bytes, Payload.ReadArray<double>))];
        int width = values.Length / rows.Length, next = 0;
        double[] ColumnAt(int place) => [.. rows.Select((_, i) => values[i * width + place])];
        Field[] fields = [.. FieldsOf(sample).Select(field =>
            new Field(field.Name, field.Rank, Array.ConvertAll(field.Components, _ => ColumnAt(next++)), field.DeclaredUnit))];
        return new Problem(fields[0], fields[1..]);
    }
}
