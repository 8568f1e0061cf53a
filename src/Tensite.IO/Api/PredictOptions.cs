using Tensite.IO.Problems;

namespace Tensite.IO;

/// <summary>The options of <c>tensite predict</c>.</summary>
public sealed class PredictOptions
{
    /// <summary>An equation of the result's front; by default the recommended one.</summary>
    public Equation? Equation { get; init; }

    /// <summary>Other values for constants, such as <c>lambda=0.5 s</c>.</summary>
    public IReadOnlyList<string> Constants { get; init; } = [];

    /// <summary>The names of constants that the data holds, and may vary.</summary>
    public IReadOnlyList<string> FromData { get; init; } = [];

    /// <summary>The problem's case, from 1, whose definitions and observations hold for this data.</summary>
    public int? Like { get; init; }

    /// <summary>The standard test that the data comes from.</summary>
    public StandardTest? Test { get; init; }

    /// <summary>The time of a series, or <c>all</c>; by default the latest.</summary>
    public string? Snapshot { get; init; }

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>The Tecplot zone or VTK block.</summary>
    public string? Zone { get; init; }

    /// <summary>Whether to leave out rows with an empty, NaN or infinite cell in use, and not to refuse them.</summary>
    public bool DropBadRows { get; init; }

    internal ProblemFile Override(ProblemFile file) => file with
    {
        DropBadRows = file.DropBadRows || DropBadRows,
        Cases = [.. file.Cases.Select(run => run with
        {
            Read = run.Read with
            {
                Snapshot = Snapshot ?? run.Read.Snapshot,
                Sheet = Sheet ?? run.Read.Sheet,
                Zone = Zone ?? run.Read.Zone,
            },
        })],
    };
}
