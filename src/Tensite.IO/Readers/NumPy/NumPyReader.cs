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
        byte[] Contents(ZipArchiveEntry entry, string place)
        {
            byte[] bytes = Unpack(entry, place, (int)Math.Min(room, Limits.BytesInMemory), stream.Length);
            room -= bytes.Length;
            return Crc32.HashToUInt32(bytes) == entry.Crc32 ? bytes : throw Damage.At(place, "it fails its checksum");
        }

        string listPlace = $"{source.Path}, {ArrayDescription.EntryName}";
        Dictionary<string, ArrayDescription> descriptions = archive.GetEntry(ArrayDescription.EntryName) is { } list
            ? ArrayDescription.Parse(Contents(list, listPlace), listPlace)
            : [];
        foreach (ZipArchiveEntry entry in archive.Entries.Where(entry => entry.FullName != ArrayDescription.EntryName))
        {
            if (entry.FullName.EndsWith(".npy", StringComparison.Ordinal))
            {
                string name = entry.FullName[..^".npy".Length], place = $"{source.Path}, array '{name}'";
                file.Skipped.Try(name, () =>
                    Add(file, new NpyArray(Contents(entry, place), place), name, descriptions.GetValueOrDefault(name)));
            }
            else
            {
                file.Skipped.Add(entry.FullName, "not a NumPy array");
            }
        }

        return file.ToDataFile();
    }

    // A size that the file itself could hold is believed, which saves growing the buffer.
    private static byte[] Unpack(ZipArchiveEntry entry, string place, int limit, long fileLength)
    {
        if (entry.Length != entry.CompressedLength || entry.Length < 0 || entry.Length > Math.Min(limit, fileLength))
        {
            return Inflation.Drain(entry.Open(), place, limit);
        }

        using Stream stream = entry.Open();
        byte[] bytes = new byte[entry.Length];
        _ = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return bytes;
    }

    private static void Add(ArrayFile file, NpyArray array, string name, ArrayDescription? description)
    {
        if (description is null)
        {
            array.AddTo(file, name, prefix: $"{name}/");
            return;
        }

        var own = new ArrayFile(file.Path, "") { Skipped = file.Skipped, Notices = file.Notices };
        array.AddTo(own, name, prefix: $"{name}/");
        if (own.Arrays is [var only] && only.Name == name)
        {
            description.AddTo(file, only);
        }
        else
        {
            file.AddRenamed(own, member => member);
        }
    }
}
