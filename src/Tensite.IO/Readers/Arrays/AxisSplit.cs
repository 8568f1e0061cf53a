using Tensite.Expressions;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Arrays;

/// <summary>One reading of an array's shape: which axes count the rows, and what the others mean.</summary>
/// <param name="Array">With no axis of length 1.</param>
/// <param name="RowAxes">The other axes are the components.</param>
/// <param name="Layout">What the components mean.</param>
internal sealed record AxisSplit(NdArray Array, Range RowAxes, ComponentLayout Layout)
{
    private const int MostComponents = 9;

    // A lone matrix is a table if it is this narrow, and otherwise a scalar on a grid.
    private const int WidestTable = 64;
    private const int FewestRowsPerColumn = 4;

    public int[] Grid { get; } = Array.Extents[RowAxes];

    /// <summary>Of a coordinate that was spread over a grid: as it is stored.</summary>
    public AxisSplit? Stored { get; init; }

    /// <summary>Of a profile: spreads it over its grid.</summary>
    public Func<AxisSplit>? OnGrid { get; init; }

    /// <summary>Why it was not spread over the grid that it seems to belong to.</summary>
    public string? WhyShort { get; init; }

    /// <summary>Reads each shape in the likeliest way that the other arrays of the file bear out.</summary>
    public static List<AxisSplit> Choose(IReadOnlyList<NdArray> arrays, bool componentsFirst)
    {
        AxisSplit[][] readings = [.. arrays.Select(array => Readings(array, componentsFirst).ToArray())];
        ILookup<string, NdArray> shapes = arrays.ToLookup(array => Key(array.Extents));
        ILookup<string, AxisSplit> grids = readings.Select(splits => splits[0])
            .DistinctBy(split => Key(split.Array.Extents)).ToLookup(split => Key(split.Grid));
        HashSet<int> axisLengths = [.. arrays.Where(GridAxes.IsAxis).Select(axis => axis.Values.Length)];
        HashSet<string?> coordinates =
            [.. arrays.Where(array => array.Extents is [> 3] || GridAxes.IsAxis(array)).Select(GridAxes.DimensionOf)];
        bool hasLongArrays = readings.Any(splits => Columns.Product(splits[0].Grid) > 3);
        return [.. readings.Select(Likeliest)];

        AxisSplit Likeliest(AxisSplit[] splits)
        {
            NdArray array = splits[0].Array;
            int[] extents = array.Extents;
            if (array.RowAxes is not null)
            {
                return splits[0];
            }

            if (hasLongArrays && !GridAxes.IsAxis(array) && IsTensorShape(extents))
            {
                return new(array, ..0, LayoutOf(extents));
            }

            bool isGrid = extents.Length > 1 && (extents.All(axisLengths.Contains)
                || array.AxisNames?.All(coordinates.Contains) == true
                || (extents.Min() > MostComponents && shapes[Key(extents)].Count() > 1));
            return isGrid
                ? new(array, .., ComponentLayout.Scalar)
                : splits.FirstOrDefault(IsBorneOut) ?? splits[0];
        }

        bool IsBorneOut(AxisSplit split) =>
            grids[Key(split.Grid)].Any(other => !other.Array.Extents.SequenceEqual(split.Array.Extents));
    }

    public static ComponentLayout LayoutOf(int[] components) => components switch
    {
        [2 or 3] => ComponentLayout.Vector,
        _ when components is [9] || IsTensorShape(components) => ComponentLayout.RowByRow,
        _ => ComponentLayout.Unknown,
    };

    public static string Key(int[] extents) => string.Join(" x ", extents);

    /// <param name="firstIndexFastest">Whether the rows of a grid come in the order of MATLAB's <c>A(:)</c>.</param>
    public double[][] ToColumns(bool firstIndexFastest)
    {
        if (Array.Extents.Length == Grid.Length && Grid.Length <= 1)
        {
            return [Array.Values];
        }

        int[] axes = [.. Enumerable.Range(0, Array.Extents.Length)], rowAxes = axes[RowAxes];
        int[] rows = Array.Offsets(firstIndexFastest ? Enumerable.Reverse(rowAxes) : rowAxes);
        return [.. Array.Offsets(axes.Except(rowAxes))
            .Select(component => System.Array.ConvertAll(rows, row => Array.Values[row + component]))];
    }

    // Likeliest first.
    private static IEnumerable<AxisSplit> Readings(NdArray array, bool componentsFirst)
    {
        int[] extents = array.Extents;
        if (array.RowAxes is { } stated)
        {
            int[] components = extents[..stated.Start];
            yield return new(array, stated, components.Length == 0 ? ComponentLayout.Scalar : LayoutOf(components));
        }

        foreach (int count in (int[])[4, 3, 2, 1])
        {
            Range[] ends = componentsFirst && count >= 2 ? [count.., 0..^count] : [0..^count, count..];
            foreach (Range rows in extents.Length > count ? ends : [])
            {
                int[] components = rows.Start.Value == 0 ? extents[^count..] : extents[..count];
                if (CanBeComponents(components, extents[rows]))
                {
                    yield return new(array, rows, LayoutOf(components));
                }
            }
        }

        if (extents.Length == 2 && extents.Min() <= WidestTable && extents.Max() >= FewestRowsPerColumn * extents.Min())
        {
            yield return new(array, extents[0] > extents[1] ? ..1 : 1.., ComponentLayout.Unknown);
        }

        yield return new(array, .., ComponentLayout.Scalar);
    }

    private static bool IsTensorShape(int[] extents) =>
        extents is [2 or 3, ..] and { Length: <= TensorType.HighestRank } && !extents.AsSpan().ContainsAnyExcept(extents[0]);

    // Only where the grid is clearly the longer part is an unusual count taken for components.
    private static bool CanBeComponents(int[] components, int[] grid) => components switch
    {
        _ when IsTensorShape(components) => true,
        [3, 2] or [2, 3] => grid.Min() > 3,
        [<= MostComponents and var width] => grid.Min() > width && (width is 6 or 9 || grid.Length == 1),
        _ => false,
    };
}
