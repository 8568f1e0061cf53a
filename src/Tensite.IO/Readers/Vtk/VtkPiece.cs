using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;
using Tensite.IO.Readers.OpenFoam;

namespace Tensite.IO.Readers.Vtk;

/// <summary>Gathers the arrays of one piece, legacy or XML, and gives them VTK's meaning.</summary>
internal sealed class VtkPiece(string path, string format)
{
    private readonly List<DataArray> _arrays = [];

    public SkippedItems Skipped { get; } = new();

    /// <summary>Whether OpenFOAM's sampling wrote it, which has its own order for symmetric tensors.</summary>
    public bool IsFoamSample { get; init; }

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

        DataArray array = VtkComponents.Arrange(name, Columns.Split(values, width), componentNames, IsFoamSample);
        Add(array with { Location = location ?? Location.Points, IsUniform = location is null });
    }

    /// <summary>An array whose components are in their places already.</summary>
    public void Add(DataArray array)
    {
        if (array.Count > 0)
        {
            _arrays.Add(array with
            {
                FirstBadCell = Columns.FirstBadCell(array.Columns),
                PlaceOf = array.Location == Location.Cells ? row => $"cell {row}" : row => $"point {row}",
            });
        }
    }

    /// <summary>Marks rows to be dropped, as hidden or as copies, for a format that has its own way to say so.</summary>
    public void AddGhosts(Location location, IEnumerable<bool>? marks, bool hidden) =>
        Add(Ghosts.Flags(location, marks ?? [], hidden));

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

    private IEnumerable<string> PlaneNotices()
    {
        string[] names =
            [.. _arrays.Where(array => array.Layout == ComponentLayout.VtkPlane).Select(array => array.Name).Distinct()];
        return names.Length == 0
            ? []
            : [$"The four components of '{string.Join("', '", names)}' are read as xx yy zz xy of a symmetric 3 x 3 tensor."];
    }
}
