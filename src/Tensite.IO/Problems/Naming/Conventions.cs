using Tensite.Units;

namespace Tensite.IO.Problems.Naming;

/// <summary>Recognises coordinates, time and row numbers by their customary names, where a problem does not say.</summary>
internal static class Conventions
{
    private static readonly string[] IndexWords =
    [
        "i", "j", "k", "id", "ids", "idx", "index", "row", "no", "nr", "number", "node", "nodes", "cell", "element", "elem",
        "point", "step", "timestep", "iter", "iteration", "zone", "unnamed", "frame", "sample", "nodenumber", "cellnumber",
        "intpt", "int_pt", "integ_pnt", "point_no", "meas_pts", "chunk",
    ];

    private static readonly string[] PositionWords =
        ["points", "coordinates", "coordinate", "coords", "coord", "position", "pos", "centroid", "xyz"];

    private static readonly string[] VectorWords = ["vel", "vec", "force", "flux", "grad", "disp", "pos", "normal", "field"];

    private static readonly string[] GridGroups = ["grid", "mesh", "axes", "geometry", "domain", "nodes"];

    /// <summary>Scalars called x, y and z, or one vector with a name such as Points. None if there are no such.</summary>
    public static List<StoredField> Coordinates(Catalogue catalogue)
    {
        List<StoredField> usable = [.. catalogue.Fields.Where(field => field.Fault is null && Fits(field, Dimension.OfLength))];
        foreach (string axes in (string[])["xyz", "XYZ"])
        {
            List<StoredField> scalars =
                [.. axes.SelectMany(axis => usable.Where(field => field.Rank == 0 && ShortName(field) == $"{axis}").Take(1))];
            if (scalars.Count > 0)
            {
                return scalars;
            }
        }

        if (usable.Find(field => IsGroupOfAxes(field, catalogue)) is { } grouped)
        {
            return [grouped];
        }

        // C is OpenFOAM's name for the centres of cells.
        return [.. usable.Where(field => field.Rank == 1
            && (PositionWords.Contains(ShortName(field).ToLowerInvariant()) || field is { Name: "C", Unit: not null })).Take(1)];
    }

    /// <summary>Whether an array of a file with a mesh only states the mesh's positions once more.</summary>
    public static bool RepeatsMesh(StoredField field) => Fits(field, Dimension.OfLength) && field.Rank switch
    {
        0 => field.Name is "x" or "y" or "z" or "X" or "Y" or "Z" or "Cx" or "Cy" or "Cz",
        1 => field.Name is "C" or "C_vector" || PositionWords.Contains(field.Name.ToLowerInvariant()),
        _ => false,
    };

    public static StoredField? Time(Catalogue catalogue) => catalogue.Fields.FirstOrDefault(field =>
        field.Rank == 0 && ShortName(field) is "t" or "time" or "Time" or "TIME" && Fits(field, Dimension.OfTime));

    public static bool IsVectorName(StoredField field) =>
        ShortName(field) is "U" or "u" or "V" or "v" or "E" or "B" or "H" or "F" or "f" or "q" or "r" or "n"
        || VectorWords.Any(word => field.Name.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whole numbers with no unit, under a name such as <c>index</c>, <c>node1</c> or <c>cellID</c>.</summary>
    public static bool IsIndex(StoredField field)
    {
        string name = ShortName(field).TrimEnd("0123456789_".ToCharArray());
        bool named = IndexWords.Contains(name.ToLowerInvariant()) || name.StartsWith("vtk", StringComparison.Ordinal)
            || name.EndsWith("ID", StringComparison.Ordinal) || name.EndsWith("IDs", StringComparison.Ordinal)
            || name.EndsWith("Id", StringComparison.Ordinal) || name.EndsWith("Ids", StringComparison.Ordinal)
            || (name.Contains('_', StringComparison.Ordinal)
                && name.Split('_')[^1].ToLowerInvariant() is "id" or "ids" or "index" or "number" or "label");
        return named && field.Unit is null or { Dimension.IsNone: true }
            && field.Columns.All(column => column.Values.All(value => double.IsInteger(value) || double.IsNaN(value)));
    }

    // grid/x and grid/y look like the components of a vector, as E/x and E/y are. But a vector's group holds nothing else.
    private static bool IsGroupOfAxes(StoredField field, Catalogue catalogue)
    {
        if (field is not { Rank: 1, Columns: [{ Name: [.. var group, '/', 'x' or 'X'] }, ..] })
        {
            return false;
        }

        return GridGroups.Contains(FieldNames.LastPart(group).ToLowerInvariant())
            || field.Columns.All(column => column.Array.StoredColumns is not null)
            || catalogue.Fields.Except([field]).Any(other =>
                other.Columns[0].Name.StartsWith($"{group}/", StringComparison.Ordinal));
    }

    private static string ShortName(StoredField field) =>
        field.Source.Contains('/', StringComparison.Ordinal) ? FieldNames.LastPart(field.Source) : field.Name;

    private static bool Fits(StoredField field, Dimension dimension) => field.Unit is null || field.Unit.Dimension == dimension;
}
