using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Arrays;

/// <summary>Spreads coordinates that are stored once, such as x(nx) beside p(nx, ny), over the rows of their grid.</summary>
internal sealed class GridAxes
{
    private readonly int[] _grid;
    private readonly string?[] _dimensions;
    private readonly bool _isMatlab;

    private GridAxes(AxisSplit[] gridded, bool isMatlab)
    {
        (_grid, _isMatlab) = (gridded[0].Grid, isMatlab);
        string?[][] stated = [.. gridded.Select(split => split.Array.AxisNames?[split.RowAxes]).OfType<string?[]>()];
        _dimensions = [.. _grid.Select((_, axis) => stated.FirstOrDefault(names => names[axis] is not null)?[axis])];
    }

    /// <summary>A monotonic list. A short one is as likely a constant vector, so it must be named like a coordinate.</summary>
    public static bool IsAxis(NdArray array)
    {
        double[] values = array.Values;
        return array.Extents.Length == 1 && (values.Length > 9 || IsNamedAsCoordinate(array))
            && (values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second)
                || values.Zip(values.Skip(1)).All(pair => pair.First > pair.Second));
    }

    /// <summary>What other arrays call an axis whose coordinates this list holds.</summary>
    public static string DimensionOf(NdArray list) => list is { IsScale: true, AxisNames: [{ } own] } ? own : list.OwnName;

    public static List<AxisSplit> Spread(List<AxisSplit> splits, bool isMatlab, List<string> notices)
    {
        AxisSplit[]? gridded = splits.Where(split => split.Grid.Length > 1).GroupBy(split => AxisSplit.Key(split.Grid))
            .MaxBy(group => (group.Count(split => !IsNamedAsCoordinate(split.Array)), Columns.Product(group.First().Grid)))
            ?.ToArray();
        if (gridded is null)
        {
            return splits;
        }

        var axes = new GridAxes(gridded, isMatlab);
        Dictionary<AxisSplit, AxisSplit> replaced = new(ReferenceEqualityComparer.Instance);
        IEnumerable<AxisSplit> smaller = splits.Where(split => split.Grid.Length > 0 && split.Grid.Length < axes._grid.Length);
        foreach (IGrouping<string, AxisSplit> alike in smaller.GroupBy(split => AxisSplit.Key(split.Grid)))
        {
            axes.Place([.. alike], replaced, notices);
        }

        return splits.ConvertAll(split => replaced.GetValueOrDefault(split, split));
    }

    private static bool IsNamedAsCoordinate(NdArray array) =>
        array.OwnName.ToUpperInvariant() is "X" or "Y" or "Z" or "T" or "TIME";

    // The arrays have the same rows. Coordinates are spread at once, and profiles only where they are used with the grid.
    private void Place(AxisSplit[] alike, Dictionary<AxisSplit, AxisSplit> replaced, List<string> notices)
    {
        int[] rows = alike[0].Grid;
        bool IsCoordinate(AxisSplit split) => IsNamedAsCoordinate(split.Array) || (alike.Length == 1 && IsAxis(split.Array))
            || split.Array.IsScale || (rows.Length == 1 && _dimensions.Contains(DimensionOf(split.Array)));
        bool hasCoordinates = alike.Any(IsCoordinate);
        int[] starts = [.. Enumerable.Range(0, _grid.Length - rows.Length + 1)
            .Where(start => _grid.AsSpan(start).StartsWith(rows))];
        AxisSplit[]? open = starts.Length > 1 ? InOrderOfOpenGrid(alike, starts.Length) : null;
        foreach (AxisSplit split in starts.Length == 0 ? [] : alike)
        {
            bool isLikely = hasCoordinates || IsAxis(split.Array);
            int? start = StatedStart(split, starts)
                ?? (IsOnOtherDimension(split, starts) ? null
                    : starts is [var only] ? only
                    : open is not null && Array.IndexOf(open, split) is >= 0 and var place ? starts[place]
                    : null);
            if (start is { } first && isLikely)
            {
                replaced[split] = IsCoordinate(split) || open?.Contains(split) == true
                    ? Repeat(split, first) with { Stored = split }
                    : split with { OnGrid = () => Repeat(split, first) };
            }
            else if (isLikely && !IsOnOtherDimension(split, starts))
            {
                replaced[split] = split with { WhyShort = Unclear(split.Array.Name) };
                notices.AddRange(IsAxis(split.Array) ? [Unclear(split.Array.Name)] : []);
            }
        }

        if (open is not null && _isMatlab)
        {
            // A MATLAB vector may be a row or a column by chance.
            notices.Add($"The grid's axes are taken to be {Wording.List(open.Select(split => $"'{split.Array.Name}'"))}, "
                + "in this order, from the way in which these vectors lie.");
        }
    }

    // meshgrid and ndgrid order the axes differently, and a wrong guess would swap the derivatives.
    private string Unclear(string name) =>
        $"The file does not say along which of the axes of the {AxisSplit.Key(_grid)} grid '{name}' runs. To use it there, "
        + "save it as a full array of that shape, or with axes of length 1 as numpy.ogrid gives it.";

    private int? StatedStart(AxisSplit split, int[] starts)
    {
        string?[] own = split.Array.AxisNames?[split.RowAxes] ?? [split.Array.OwnName];
        int[] fitting = [.. starts.Where(start => _dimensions.Skip(start).Take(split.Grid.Length).SequenceEqual(own))];
        return fitting is [var only] && !own.Contains(null) ? only : null;
    }

    // Two dimensions may have the same length by chance.
    private bool IsOnOtherDimension(AxisSplit split, int[] starts) =>
        split.Array.AxisNames?[split.RowAxes][0] is { } own
        && starts.All(start => _dimensions[start] is { } stated && stated != own);

    // x(n, 1) beside y(1, n), as ogrid and broadcasting have them: each list lies along an axis of its own.
    private AxisSplit[]? InOrderOfOpenGrid(AxisSplit[] alike, int count)
    {
        static int Along(AxisSplit list) => Array.FindIndex(list.Array.StoredExtents, extent => extent > 1);
        AxisSplit[] lists = [.. alike.Where(split => IsAxis(split.Array))];
        lists = lists.Length > count ? [.. lists.Where(list => IsNamedAsCoordinate(list.Array))] : lists;

        // MATLAB drops the last axes if they have length 1, and NumPy the first.
        int Place(AxisSplit list) => _isMatlab ? Along(list) : Along(list) - list.Array.StoredExtents.Length;
        return lists.Length == count && lists.DistinctBy(Place).Count() == count ? [.. lists.OrderBy(Place)] : null;
    }

    private AxisSplit Repeat(AxisSplit split, int start)
    {
        double[][] columns = split.ToColumns(firstIndexFastest: false);
        int stride = (int)Columns.Product(_grid[(start + split.Grid.Length)..]), length = columns[0].Length;
        long count = Columns.Product(_grid) * columns.Length;
        Limits.CheckValues(count, split.Array.Name);
        double[] values = new double[count];
        int period = length * stride * columns.Length;
        for (int row = 0, at = 0; row < length; row++)
        {
            for (int repeat = 0; repeat < stride; repeat++)
            {
                foreach (double[] column in columns)
                {
                    values[at++] = column[row];
                }
            }
        }

        for (int at = period; at < values.Length; at += period)
        {
            Array.Copy(values, 0, values, at, period);
        }

        int[] extents = split.Array.Extents, components = [.. extents[..split.RowAxes.Start], .. extents[split.RowAxes.End..]];
        var spread = new NdArray(split.Array.Name, [.. _grid, .. components], values) { UnitText = split.Array.UnitText };
        return new(spread, .._grid.Length, split.Layout);
    }
}
