using Tensite.IO.Problems.Naming;
using Tensite.IO.Readers.Vtk;

namespace Tensite.IO.Problems.Loading;

/// <summary>The arrays by which tools mark rows that hold no data. They keep their names in any export, as to CSV.</summary>
internal static class ToolMasks
{
    // Their values differ from one PIV program to the next, so the user has to say which are good.
    private static readonly string[] QualityFlags = ["chc", "isvalid", "valid", "mask", "flag", "flags", "typevector"];

    /// <summary>The test that a row with data passes, or null if the field is no such mask.</summary>
    public static Predicate<double>? TestOf(StoredField field) => field.Rank > 0 ? null
        : FieldNames.LastPart(field.Source) switch
        {
            // ParaView's probes and resampling, and OpenFOAM's overset meshes. A fraction is a mean over good and bad rows.
            "vtkValidPointMask" or "cellMask" => flag => flag >= 1,
            "vtkGhostType" => flag => !Ghosts.IsGhost(flag, field.Columns[0].Array.Location),
            "vtkGhostLevels" or "avtGhostZones" or "avtGhostNodes" => flag => flag == 0,

            // Plot3D's blanking, in which negative numbers name the neighbouring block.
            "IBLANK" or "IBlank" or "iblank" => flag => flag != 0,
            _ => null,
        };

    /// <summary>Whether it looks like a measurement's mark on good and bad rows, and marks some of each.</summary>
    public static bool IsQualityFlag(StoredField field) =>
        QualityFlags.Contains(field.Name, StringComparer.OrdinalIgnoreCase) && IsFlag(field)
        && field.Columns[0].Values.AsSpan().ContainsAnyExcept(field.Columns[0].Values[0]);

    /// <summary>Whether it holds a few whole numbers only, as a code does and a quantity does not.</summary>
    public static bool IsFlag(StoredField field)
    {
        const int MostCodes = 8;
        double[] codes = field.Rank > 0 ? [] : [.. field.Columns[0].Values.Where(double.IsFinite).Distinct().Take(MostCodes + 1)];
        bool isPureNumber = field.Unit is null or { Dimension.IsNone: true };
        return isPureNumber && codes.Length is > 0 and <= MostCodes && codes.All(double.IsInteger);
    }
}
