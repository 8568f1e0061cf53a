using System.IO.Compression;
using System.IO.Hashing;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.NumPy;

/// <summary>Reads an .npy file, whose array is named after it, or an .npz archive.</summary>
internal static class NumPyReader
{
    private const int ZipHeaderLength = 30, NameLengthAt = 26;

    public static bool Recognises(DataSource source) => source.Head.StartsWith(NpyArray.Magic) || IsArchive(source.Head);

    public static DataFile Read(DataSource source)
    {
        if (IsArchive(source.Head))
        {
            return ReadArchive(source);
        }

        var file = new ArrayFile(source.Path, "NumPy (.npy)");
        string name = Path.GetFileNameWithoutExtension(
            source.Path.EndsWith(".gz", StringComparison.Ordinal) ? source.Path[..^3] : source.Path);
        new NpyArray(source.ReadAllBytes(), source.Path).AddTo(file, name, prefix: "");
        return file.ToDataFile();
    }

    // A zip file whose first entry is an array.
    private static bool IsArchive(ReadOnlySpan<byte> head) => head.Length > ZipHeaderLength && head.StartsWith("PK\x03\x04"u8)
        && head[ZipHeaderLength..Math.Min(head.Length, ZipHeaderLength + head[NameLengthAt] + 256 * head[NameLengthAt + 1])]
            .EndsWith(".npy"u8);

    private static DataFile ReadArchive(DataSource source)
    {
        var file = new ArrayFile(source.Path, "NumPy (.npz)");
        using Stream stream = source.OpenSeekable();
        using var archive = new ZipArchive(stream);

        // Entries that overlap could otherwise unpack the same bytes again and again.
        long room = stream.Length * Limits.DeflateRatio;
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            if (entry.FullName.EndsWith(".npy", StringComparison.Ordinal))
            {
                string name = entry.FullName[..^".npy".Length], place = $"{source.Path}, array '{name}'";
                file.Skipped.Try(name, () =>
                {
                    byte[] bytes = Inflation.Drain(entry.Open(), place, (int)Math.Min(room, Limits.BytesInMemory));
                    room -= bytes.Length;
                    if (Crc32.HashToUInt32(bytes) != entry.Crc32)
                    {
                        throw Damage.At(place, "it fails its checksum");
                    }

                    new NpyArray(bytes, place).AddTo(file, name, prefix: $"{name}/");
                });
            }
            else
            {
                file.Skipped.Add(entry.FullName, "not a NumPy array");
            }
        }

        return file.ToDataFile();
    }
}
