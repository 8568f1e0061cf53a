using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.Vtk;

/// <summary>Drops the rows that VTK's ghost arrays mark as copies from another piece, or as hidden.</summary>
internal static class Ghosts
{
    // The bits of vtkGhostType.
    private const int Duplicate = 1, HiddenPoint = 2, RefinedCell = 8, HiddenCell = 32;

    public static bool IsFlags(DataArray array) => array.Name is "vtkGhostType" or "vtkGhostLevels";

    public static DataArray Flags(Location location, IEnumerable<bool> marks, bool hidden)
    {
        double flag = hidden ? HiddenBits(location) : Duplicate;
        return new("vtkGhostType", [[.. marks.Select(isMarked => isMarked ? flag : 0)]]) { Location = location };
    }

    public static bool IsGhost(double flag, Location location) => ((int)flag & (Duplicate | HiddenBits(location))) != 0;

    /// <param name="data">One piece, without its ghost arrays.</param>
    /// <param name="flags">Those.</param>
    /// <param name="geometry">Its points and cells.</param>
    public static DataFile Drop(DataFile data, IReadOnlyList<DataArray> flags, MeshGeometry geometry)
    {
        bool[]? hiddenPoints = Hidden(flags, Location.Points), hiddenCells = Hidden(flags, Location.Cells);
        Cell[] Cells() => geometry.MeshAt(Location.Cells).Cells?.Invoke()?.Cells ?? [];
        foreach (Location location in data.Meshes.Select(mesh => mesh.Location).ToArray())
        {
            // Writers blank points or cells, and either hides the other.
            bool[]? hidden = location == Location.Points
                ? hiddenPoints ?? (hiddenCells is null ? null : PointsOfNoCell(Cells(), hiddenCells, (int)geometry.PointCount))
                : hiddenCells ?? (hiddenPoints is null ? null : CellsAt(Cells(), hiddenPoints));
            DataArray? own = flags.FirstOrDefault(array => array.Location == location);
            bool IsCopy(int row) => own is not null
                && (own.Name == "vtkGhostLevels" ? own.Columns[0][row] != 0 : IsGhost(own.Columns[0][row], location));
            int count = Stacking.RowCount(data, location), kept = 0;
            hidden = hidden?.Length == count ? hidden : null;
            int[] newRows = [.. Enumerable.Range(0, count).Select(row => hidden?[row] == true || IsCopy(row) ? -1 : kept++)];
            if (hidden is not null)
            {
                data = data with { Notices = [.. data.Notices, Notice(data, location)] };
            }

            data = kept == count ? data : Renumbering.Apply(data, location, newRows);
        }

        return data;
    }

    private static int HiddenBits(Location location) => location == Location.Points ? HiddenPoint : RefinedCell | HiddenCell;

    // Null if none is.
    private static bool[]? Hidden(IReadOnlyList<DataArray> flags, Location location)
    {
        DataArray? own = flags.FirstOrDefault(array => array.Location == location && array.Name == "vtkGhostType");
        bool[] hidden = Array.ConvertAll(own?.Columns[0] ?? [], flag => ((int)flag & HiddenBits(location)) != 0);
        return hidden.Contains(true) ? hidden : null;
    }

    private static bool[] CellsAt(Cell[] cells, bool[] hiddenPoints) =>
        Array.ConvertAll(cells, cell => cell.Corners.Any(point => hiddenPoints[point]));

    private static bool[] PointsOfNoCell(Cell[] cells, bool[] hiddenCells, int points)
    {
        bool[] hidden = [.. Enumerable.Repeat(true, points)];
        foreach (int point in cells.Zip(hiddenCells).Where(pair => !pair.Second).SelectMany(pair => pair.First.Corners))
        {
            hidden[point] = false;
        }

        return hidden;
    }

    private static string Notice(DataFile data, Location location)
    {
        string marks = data.Arrays.Any(array => array.Name == "vtkValidPointMask") ? "vtkValidPointMask" : "the file";
        return $"Left out the {(location == Location.Points ? "points" : "cells")} that {marks} marks as hidden.";
    }
}
