using Tensite.Derivatives;
using Tensite.Expressions;
using Tensite.IO.Problems.Syntax;
using Tensite.Observations;

namespace Tensite.IO.Problems.Loading;

/// <summary>The fields of one case after its definitions were computed. It holds no column that is not in use.</summary>
/// <param name="Run">Where it came from.</param>
/// <param name="Count">The rows.</param>
/// <param name="Size">The number of space dimensions.</param>
/// <param name="Fields">Stored fields and constants, then the definitions, each after those that it needs.</param>
internal sealed record CaseData(CaseLine Run, int Count, int Size, OrderedDictionary<string, Field> Fields)
{
    /// <summary>The file's columns behind each stored field.</summary>
    public required IReadOnlyDictionary<string, string[]> Columns { get; init; }

    public required IReadOnlyDictionary<string, Expression> Definitions { get; init; }

    public IReadOnlyList<Field> Space { get; init; } = [];

    /// <summary>The direction of each coordinate, from 0 for x.</summary>
    public int[] SpaceDirections { get; init; } = [];

    public Field? Time { get; init; }

    public Field? Weights { get; init; }

    public CaseCells? Cells { get; init; }

    /// <summary>The rows where <c>where</c> holds, if there is one and it was not yet applied.</summary>
    public int[]? Chosen { get; init; }

    /// <summary>The file's row behind each row, from 0; null where none was left out.</summary>
    public int[]? Rows { get; init; }

    /// <summary>Names a row of the file.</summary>
    public required Func<int, string> PlaceOf { get; init; }

    public IReadOnlyList<DerivativeReport> Reports { get; init; } = [];

    /// <summary>What is known of the stored tensors and of the derivatives' errors. It has no fields of its own.</summary>
    public Origins Origins { get; init; } = new([], []);

    /// <summary>What is known of all the rows, where these are only a random sample of them.</summary>
    public CaseSummary? Summary { get; init; }

    /// <summary>The rows of the case, those outside such a sample included.</summary>
    public int WholeCount => Summary?.Count ?? Count;

    public IEnumerable<Field> Axes => Time is null ? Space : Space.Append(Time);

    /// <summary>Only these rows. Columns that were shared stay so.</summary>
    public CaseData Keep(int[]? rows)
    {
        if (rows is null || rows.Length == Count)
        {
            return this with { Chosen = null };
        }

        Dictionary<double[], double[]> copies = [];
        double[] Copy(double[] column) =>
            copies.TryGetValue(column, out double[]? copy) ? copy : copies[column] = Array.ConvertAll(rows, row => column[row]);
        Field? Cut(Field? field) => field?.Count == Count ? field.Map(Copy) : field;
        return this with
        {
            Count = rows.Length,
            Fields = new(Fields.Select(pair => KeyValuePair.Create(pair.Key, Cut(pair.Value)!))),
            Space = [.. Space.Select(axis => Cut(axis)!)],
            Time = Cut(Time),
            Weights = Cut(Weights),
            Chosen = null,
            Rows = Rows is null ? rows : Array.ConvertAll(rows, row => Rows[row]),
        };
    }
}
