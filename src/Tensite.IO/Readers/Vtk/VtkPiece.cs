using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;
using Tensite.IO.Readers.OpenFoam;

namespace Tensite.IO.Readers.Vtk;

/// <summary>Gathers the arrays of one piece, legacy or XML, and gives them VTK's meaning.</summary>
internal sealed class VtkPiece(string path, string format)
{
    private static readonly string[] SymmetricOrder = ["XX", "YY", "ZZ", "XY", "YZ", "XZ"];
    private static readonly string[] RowOrder = ["XX", "XY", "XZ", "YX", "YY", "YZ", "ZX", "ZY", "ZZ"];

    private readonly List<DataArray> _arrays = [];

    public SkippedItems Skipped { get; } = new();

    /// <param name="name">As the file has it.</param>
    /// <param name="location">Null for field data, which belongs to the whole data set.</param>
    /// <param name="values">Row after row.</param>
    /// <param name="width">The number of components.</param>
    /// <param name="componentNames">Where the file has them, they overrule VTK's order.</param>
    public void Add(string name, Location? location, double[] values, int width, IReadOnlyList<string?> componentNames)
    {
        if (values.Length == 0 || (location is null && name is "TimeValue" or "TIME" or "CYCLE"))
        {
            return;
        }

        if (location is null && values.Length > width)
        {
            Skipped.Add(name, "field data, which belongs to no point or cell");
            return;
        }

        (double[][] columns, ComponentLayout layout) = Arrange(Columns.Split(values, width), componentNames);
        _arrays.Add(new(name, columns, layout)
        {
            Location = location ?? Location.Points,
            IsUniform = location is null,
            FirstBadCell = Columns.FirstBadCell(columns),
            PlaceOf = location == Location.Cells ? row => $"cell {row}" : row => $"point {row}",
        });
    }

    public DataFile ToDataFile(MeshGeometry? geometry)
    {
        DataArray[] rows = [.. _arrays.Where(array => !array.IsUniform)], ghosts = [.. rows.Where(Ghosts.IsFlags)];
        foreach (DataArray array in rows)
        {
            (long? count, string noun) = array.Location == Location.Points
                ? (geometry?.PointCount, "points")
                : (geometry?.CellCount, "cells");
            if (count is not null && count != array.Count)
            {
                throw Damage.At(path, $"'{array.Name}' has {array.Count} values for {count} {noun}");
            }
        }

        var data = new DataFile(path, format, [.. _arrays.Where(array => !Ghosts.IsFlags(array))])
        {
            Meshes = geometry is null
                ? []
                : [.. rows.Except(ghosts).Select(array => array.Location).Distinct().Select(geometry.MeshAt)],
            Notices =
            [
                .. Skipped.Notices(),
                .. StoredGradients.Notices(rows.Where(array => array.Name.Contains("grad(", StringComparison.Ordinal))),
                .. PlaneNotices(),
            ],
        };
        return geometry is null || ghosts.Length == 0 ? data : Ghosts.Drop(data, ghosts, geometry);
    }

    private static (double[][] Columns, ComponentLayout Layout) Arrange(double[][] columns, IReadOnlyList<string?> names)
    {
        ComponentLayout usual = columns.Length switch
        {
            1 => ComponentLayout.Scalar,
            2 or 3 => ComponentLayout.Vector,
            4 => ComponentLayout.VtkPlane,
            6 => ComponentLayout.VtkSymmetric,
            9 => ComponentLayout.RowByRow,
            _ => ComponentLayout.Unknown,
        };
        List<string> indices = [.. names.Select(IndexPair).OfType<string>()];
        if (indices.Count != columns.Length || usual is ComponentLayout.Scalar)
        {
            return (columns, usual);
        }

        string[] order = columns.Length switch
        {
            // Plane stress, as Abaqus has it: S11, S22 and S12.
            3 => ["XX", "XY", "XY", "YY"],
            4 when !indices.Contains("ZZ") => ["XX", "XY", "YX", "YY"],
            4 or 6 => SymmetricOrder[..columns.Length],
            _ => RowOrder,
        };
        ComponentLayout layout = order.Contains("ZZ") ? usual : ComponentLayout.RowByRow;
        int[] sources = Array.ConvertAll(order, pair => indices.IndexOf(
            layout == ComponentLayout.RowByRow || indices.Contains(pair) ? pair : $"{pair[1]}{pair[0]}"));
        return sources.Contains(-1) || sources.Distinct().Count() != columns.Length
            ? (columns, ComponentLayout.Unknown)
            : (Array.ConvertAll(sources, source => columns[source]), layout);
    }

    // "S12" and "sigma_xy" both give "XY".
    private static string? IndexPair(string? name) =>
        name?.ToUpperInvariant().Replace('1', 'X').Replace('2', 'Y').Replace('3', 'Z')
            is [.., >= 'X' and <= 'Z' and var row, >= 'X' and <= 'Z' and var column]
            ? $"{row}{column}"
            : null;

    private IEnumerable<string> PlaneNotices()
    {
        string[] names =
            [.. _arrays.Where(array => array.Layout == ComponentLayout.VtkPlane).Select(array => array.Name).Distinct()];
        return names.Length == 0
            ? []
            : [$"The four components of '{string.Join("', '", names)}' are read as xx yy zz xy of a symmetric 3 x 3 tensor."];
    }
}
