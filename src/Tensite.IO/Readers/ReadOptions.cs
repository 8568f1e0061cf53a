namespace Tensite.IO.Readers;

/// <summary>The user's answers where a file holds several things or can be read in two ways.</summary>
internal sealed record ReadOptions
{
    /// <summary>Problem-file key <c>snapshot</c>: a time, or "all" or "each" for the series. By default the latest.</summary>
    public string? Snapshot { get; init; }

    /// <summary>Is told all the times that the data holds, whichever are read.</summary>
    public Action<double[]>? Seen { get; init; }

    /// <summary>Key <c>sheet</c>: a workbook's sheet, by name.</summary>
    public string? Sheet { get; init; }

    /// <summary>Key <c>zone</c>: a Tecplot zone or a VTK block, by name or number from 1. By default all, stacked.</summary>
    public string? Zone { get; init; }

    /// <summary>Key <c>decimal</c>: '.' or ','. By default it is detected.</summary>
    public char? DecimalMark { get; init; }
}
