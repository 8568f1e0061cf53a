using Tensite.Evaluation;

namespace Tensite.Search.Evolution.Scoring;

/// <summary>A gene's weighted values, scaled to a norm of 1.</summary>
internal sealed class Column(int length)
{
    public double[] Values { get; } = new double[length];

    public ulong Key { get; set; }

    /// <summary>The norm before scaling.</summary>
    public double Norm { get; set; }

    /// <summary>The inner product with the target.</summary>
    public double OnTarget { get; set; }

    /// <summary>The last individual that had the gene.</summary>
    public long LastUse { get; set; }

    /// <summary>Whether a second individual has had it since the cache last looked for room here.</summary>
    public bool IsWanted { get; set; }

    public bool IsUsable => Norm > 0 && double.IsFinite(Norm);
}

/// <summary>
/// The columns of recent genes and their inner products, so that an individual of known genes costs one small solve. One for
/// each thread: a value depends only on its key, so what is cached never changes a result.
/// </summary>
internal sealed class ColumnCache(ColumnBuilder builder, double[] target, int capacity)
{
    // A power of two. At 16 bytes each, the table stays in the processor's second cache.
    private const int KeptProducts = 1 << 13;

    private readonly Dictionary<ulong, Column> _byKey = new(capacity);
    private readonly Column?[] _columns = new Column[capacity];
    private readonly (ulong Key, double Value)[] _products = new (ulong, double)[KeptProducts];
    private long _individual;
    private int _hand;

    /// <summary>Lets go of the last individual's columns. Those fetched from now on stay until the next call.</summary>
    public void NextIndividual() => _individual++;

    public Column Get(ulong key, int root)
    {
        if (_byKey.TryGetValue(key, out Column? column))
        {
            column.IsWanted = true;
        }
        else
        {
            _byKey[key] = column = MakeRoom();
            column.Key = key;
            column.Norm = builder.Build(root, column.Values);
            column.OnTarget = Kernels.Dot(column.Values, target);
        }

        column.LastUse = _individual;
        return column;
    }

    public double Product(Column a, Column b)
    {
        ulong key = Math.Min(a.Key, b.Key) * 0xD1342543DE82EF95 + Math.Max(a.Key, b.Key);
        ref (ulong Key, double Value) entry = ref _products[(int)(key >> 40) & (_products.Length - 1)];
        if (entry.Key != key)
        {
            entry = (key, Kernels.Dot(a.Values, b.Values));
        }

        return entry.Value;
    }

    // The clock algorithm: a column that was wanted again gets a second chance.
    private Column MakeRoom()
    {
        while (true)
        {
            _hand = (_hand + 1) % _columns.Length;
            if (_columns[_hand] is not { } column)
            {
                return _columns[_hand] = new Column(target.Length);
            }

            if (!column.IsWanted && column.LastUse != _individual)
            {
                _byKey.Remove(column.Key);
                return column;
            }

            column.IsWanted = false;
        }
    }
}
