using Tensite.IO.Readers;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Problems.Loading;

/// <summary>
/// A file may hold profiles, such as rho(y), beside arrays on a grid. With one of those in use, a profile is repeated over the
/// grid. With none, the coordinates go back to their own rows, since repeated rows would pass for further evidence.
/// </summary>
internal static class GridRows
{
    public static bool HasProfiles(DataFile file) => file.Arrays.Any(array => array.GridColumns is not null);

    public static DataFile Fit(DataFile file, IEnumerable<DataArray> inUse)
    {
        HashSet<DataArray> used = new(inUse.Where(array => !array.IsUniform), ReferenceEqualityComparer.Instance);
        List<DataArray> profiles = [.. file.Arrays.Where(array => array.GridColumns is not null && used.Contains(array))];
        if (profiles.Count == 0)
        {
            return file;
        }

        if (used.All(array => (array.StoredColumns ?? array.Columns)[0].Length == profiles[0].Count))
        {
            return file with { Arrays = [.. file.Arrays.Select(array => With(array, array.StoredColumns))] };
        }

        return file with
        {
            Arrays = [.. file.Arrays.Select(array => With(array, used.Contains(array) ? array.GridColumns?.Invoke() : null))],
            Notices = [.. file.Notices, .. profiles.Select(array => $"'{array.Name}' is repeated along the grid's other axes.")],
        };
    }

    private static DataArray With(DataArray array, double[][]? columns) =>
        columns is null ? array : array with { Columns = columns, FirstBadCell = Columns.FirstBadCell(columns) };
}
