using Tensite.Cli.Shell;

namespace Tensite.Cli.Commands;

/// <summary>The options that several commands have.</summary>
internal static class CommonOptions
{
    public static readonly Option Target =
        new("--target", "NAME", "The field to explain; with it, the data needs no problem file");
    public static readonly Option Inputs = new("--inputs", "A,B,C", "The fields that the equation may use");
    public static readonly Option Folder = new("--out", "DIR", "Where result.json and report.html go; by default a new folder");
    public static readonly Option Table =
        new("--out", "FILE", "A .csv, an .npz for NumPy, or a .vtu or .vtk for ParaView") { IsRequired = true };
    public static readonly Option Json = new("--json", null, "Print what result.json holds");
    public static readonly Option Force = new("--force", null, "Replace earlier output");
    public static readonly Option Seed = new("--seed", "N", "The seed of all random choices; 0 by default");
    public static readonly Option Threads = new("--threads", "N", "All processors by default; the result does not depend on it");
    public static readonly Option TimeLimit = new("--time-limit", "SECONDS", "For the whole run; the best so far is kept");
    public static readonly Option Effort =
        new("--effort", "FACTOR", "How widely and long to search: 0.1 to 100, and 1 by default");
    public static readonly Option Strategy = new("--strategy", "auto|paper", "'paper' is the published evolution alone");
    public static readonly Option Ensemble =
        new("--ensemble", "N", "Repeat the search on N subsamples, to see how stable each term is");
    public static readonly Option Subsample = new("--subsample", "N", "The points in each subsample");
    public static readonly Option DropBadRows =
        new("--drop-bad-rows", null, "Leave out rows with an empty, NaN or infinite cell in use");

    public static readonly Option Snapshot =
        new("--snapshot", "TIME|all", "Which time of a series to read; the latest by default");
    public static readonly Option Sheet = new("--sheet", "NAME", "Which sheet of a workbook to read");
    public static readonly Option Zone = new("--zone", "NAME", "Which Tecplot zone or VTK block to read; all by default");
    public static readonly Option Mark = new("--decimal", ".|,", "The decimal mark, where a text file leaves it in doubt");
    public static readonly Option Place = new("--location", "points|cells", "Which data to take from a file that has both");

    public static Option[] Reading { get; } = [Snapshot, Sheet, Zone, Mark, Place];
}
