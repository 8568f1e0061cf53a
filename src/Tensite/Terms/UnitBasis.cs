using Tensite.Units;

namespace Tensite.Terms;

/// <summary>Independent dimensions, and the powers of them that give any other within their reach.</summary>
internal sealed class UnitBasis
{
    private const double Tolerance = 1e-9;

    private readonly List<(int Pivot, double[] Row, double[] Powers)> _rows = [];

    /// <summary>Adds a dimension if the earlier ones cannot give it.</summary>
    public bool TryAdd(Dimension dimension)
    {
        (double[] rest, double[] powers) = Reduce(dimension);
        int pivot = Array.FindIndex(rest, value => Math.Abs(value) > Tolerance);
        if (pivot >= 0)
        {
            powers = Array.ConvertAll(powers, power => -power);
            powers[_rows.Count] = 1;
            _rows.Add((pivot, rest, powers));
        }

        return pivot >= 0;
    }

    /// <summary>The power of each added dimension, in order, or null if no product gives this one.</summary>
    public double[]? PowersOf(Dimension dimension)
    {
        (double[] rest, double[] powers) = Reduce(dimension);
        return Array.TrueForAll(rest, value => Math.Abs(value) <= Tolerance) ? powers[.._rows.Count] : null;
    }

    private (double[] Remainder, double[] Powers) Reduce(Dimension dimension)
    {
        double[] rest = [.. Enumerable.Range(0, Dimension.BaseCount).Select(i => dimension[i].Value)];
        double[] powers = new double[Dimension.BaseCount];
        foreach ((int pivot, double[] row, double[] rowPowers) in _rows)
        {
            double multiple = rest[pivot] / row[pivot];
            for (int i = 0; i < rest.Length; i++)
            {
                (rest[i], powers[i]) = (rest[i] - multiple * row[i], powers[i] + multiple * rowPowers[i]);
            }
        }

        return (rest, powers);
    }
}
