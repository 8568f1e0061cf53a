using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace Tensite.Benchmarks.Governing;

/// <summary>Writes fields on a periodic box as an <c>.npz</c> in single precision, with a problem file for the tool.</summary>
internal static class GridFile
{
    public static void Write(
        string folder, PeriodicBox box, double interval, string target, int order, IReadOnlyList<Field> fields)
    {
        Directory.CreateDirectory(folder);
        int snapshots = fields[0].Count / box.Count;
        int[] shape = [snapshots, .. Enumerable.Repeat(box.Side, box.Size)];
        int[] Along(int axis) => [.. shape.Select((extent, a) => a == axis ? extent : 1)];
        using (var archive = new ZipArchive(File.Create(Path.Combine(folder, "fields.npz")), ZipArchiveMode.Create))
        {
            Add(archive, "t", Along(0), [.. Enumerable.Range(0, snapshots).Select(snapshot => snapshot * interval)]);
            for (int axis = 0; axis < box.Size; axis++)
            {
                Add(archive, $"{"xyz"[axis]}", Along(box.Size - axis), box.Positions[0][..box.Side]);
            }

            foreach (Field field in fields)
            {
                foreach ((int c, double[] values) in field.Components.Index())
                {
                    Add(archive, field.Rank > 0 ? $"{field.Name}_{field.Type.ComponentName(c)}" : field.Name, shape, values);
                }
            }
        }

        static string List<T>(IEnumerable<T> names) => string.Join(", ", names.Select(name => $"\"{name}\""));
        File.WriteAllText(Path.Combine(folder, "problem.toml"), $"""
            data = "fields.npz"
            target = "{target}"
            inputs = [{List(fields.Select(field => field.Name))}]

            [search]
            derivative_order = {order}

            [derivatives]
            periodic = [{List("xyz"[..box.Size])}]

            """);
    }

    private static void Add(ZipArchive archive, string name, int[] shape, double[] values)
    {
        // The header fills 128 bytes, with the ten that announce it.
        const int Header = 118;
        using Stream entry = archive.CreateEntry($"{name}.npy", CompressionLevel.NoCompression).Open();
        entry.Write([0x93, .. "NUMPY"u8, 1, 0, Header, 0]);
        string description = $"{{'descr': '<f4', 'fortran_order': False, 'shape': ({string.Join(", ", shape)}), }}";
        entry.Write(Encoding.ASCII.GetBytes(description.PadRight(Header - 1) + '\n'));
        entry.Write(MemoryMarshal.AsBytes(Array.ConvertAll(values, value => (float)value).AsSpan()));
    }
}
