using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Tensite.IO.Readers.NumPy;
using Tensite.IO.Results;
using Tensite.Units;

namespace Tensite.IO.Problems.Writing;

/// <summary>Writes each field as a NumPy array of shape (n), (n, d), (n, d, d) and so on, in its declared unit.</summary>
internal static class NpzWriter
{
    private const int HeaderAlignment = 64, RowsAtOnce = 4096;

    public static void Write(PointTable table, Stream stream)
    {
        Field[] fields = [.. table.Space, .. table.Fields];
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (Field field in fields)
        {
            using Stream entry = archive.CreateEntry(field.Name + ".npy", CompressionLevel.NoCompression).Open();
            WriteHeader(entry, [table.Count, .. Enumerable.Repeat(field.Size, field.Rank)]);
            WriteValues(entry, field, table.Count);
        }

        using Stream description = archive.CreateEntry(ArrayDescription.EntryName, CompressionLevel.NoCompression).Open();
        description.Write(Encoding.UTF8.GetBytes(Describe(fields)));
    }

    private static string Describe(Field[] fields) => JsonOutput.Document(indented: true, json =>
        json.Objects("arrays", fields, field =>
        {
            json.Text("name", field.Name);
            json.Integer("point_axes", 1);
            json.Text("unit", field.DeclaredUnit?.Text);
            json.Text("si_unit", field.Unit);
            json.Number("si_scale", field.DeclaredUnit?.ToSI(1) - field.DeclaredUnit?.ToSI(0));
            json.Number("si_offset", field.DeclaredUnit?.ToSI(0));
        }));

    private static void WriteHeader(Stream entry, int[] shape)
    {
        string text = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({string.Join(", ", shape)},), }}";
        byte[] start = [.. NpyArray.Magic, 1, 0, 0, 0];
        int padding = HeaderAlignment - 1 - (start.Length + text.Length) % HeaderAlignment;
        byte[] header = Encoding.ASCII.GetBytes(text + new string(' ', padding) + "\n");
        BinaryPrimitives.WriteUInt16LittleEndian(start.AsSpan(^2), (ushort)header.Length);
        entry.Write([.. start, .. header]);
    }

    private static void WriteValues(Stream entry, Field field, int count)
    {
        Unit? unit = field.DeclaredUnit is { IsSI: false } declared ? declared : null;
        byte[] block = new byte[RowsAtOnce * field.Components.Length * sizeof(double)];
        for (int first = 0; first < count; first += RowsAtOnce)
        {
            int length = 0;
            for (int row = first; row < Math.Min(count, first + RowsAtOnce); row++)
            {
                foreach (double[] values in field.Components)
                {
                    double value = values[values.Length == 1 ? 0 : row];
                    BinaryPrimitives.WriteDoubleLittleEndian(block.AsSpan(length), unit?.FromSI(value) ?? value);
                    length += sizeof(double);
                }
            }

            entry.Write(block, 0, length);
        }
    }
}
