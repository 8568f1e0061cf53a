using Tensite.IO.Readers;
using Tensite.IO.Readers.OpenFoam;

namespace Tensite.IO.Problems.Loading;

/// <summary>Tells apart the fields of one name in a solver's files that are joined side by side, as 100/U and 200/U.</summary>
internal static class Namesakes
{
    /// <summary>Each such field gets, before its name, the part of its path in which the files differ.</summary>
    public static DataFile[] TellApart(DataFile[] files)
    {
        DataFile[] solved = Array.FindAll(files, file => file.Format == FoamCase.Format || file.Meshes.Count > 0);
        DataArray Renamed(DataFile file, DataArray array)
        {
            DataFile[] holders = Array.FindAll(solved, other => other.Arrays.Any(own => IsNamesake(own, array)));
            bool differs = holders.SelectMany(other => other.Arrays).Any(own => IsNamesake(own, array) && !IsSame(own, array));
            return holders.Length > 1 && differs
                ? array with { Name = $"{Label(file, holders, array.Name)}/{array.Name}" }
                : array;
        }

        return solved.Length < 2 ? files : Array.ConvertAll(files, file =>
            solved.Contains(file) ? file with { Arrays = [.. file.Arrays.Select(array => Renamed(file, array))] } : file);
    }

    private static bool IsNamesake(DataArray a, DataArray b) => a.Name == b.Name && a.Location == b.Location;

    private static bool IsSame(DataArray a, DataArray b) => a.Columns.Length == b.Columns.Length
        && a.Columns.Zip(b.Columns).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second));

    private static string Label(DataFile file, DataFile[] holders, string name)
    {
        string[] Steps(DataFile holder)
        {
            string[] steps = Path.GetFullPath(holder.Path)
                .Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
            return FoamField.NameOf(holder.Path) == name ? steps[..^1] : steps;
        }

        string[] own = Steps(file);
        int shared = holders.Min(other => own.AsSpan().CommonPrefixLength(Steps(other)));
        return string.Join('/', own.Skip(Math.Min(shared, own.Length - 1)));
    }
}
