using System.Buffers.Binary;
using Tensite.Execution;

namespace Tensite.IO.Checkpoints;

/// <summary>A signature, the format number, a fingerprint, each stage's state under its key, and a checksum of it all.</summary>
internal static class CheckpointFile
{
    public const string Name = "checkpoint.bin";

    private const int Format = 1;

    private static ReadOnlySpan<byte> Signature => "Tensite checkpoint\n"u8;

    /// <summary>Replaces the file in one step, so that a crash at any moment leaves the old one or the new one.</summary>
    /// <exception cref="IOException">Such as a full disk.</exception>
    /// <exception cref="UnauthorizedAccessException">The folder may not be written.</exception>
    public static void Write(string path, Fingerprint fingerprint, IReadOnlyDictionary<string, byte[]> states)
    {
        byte[] body = Payload.Write(writer =>
        {
            writer.Write(Signature);
            writer.Write(Format);
            writer.Write(fingerprint.Data);
            writer.Write(fingerprint.Settings);
            writer.Write(states.Count);
            foreach ((string key, byte[] state) in states)
            {
                writer.Write(key);
                writer.Write(state.Length);
                writer.Write(state);
            }
        });
        WholeFile.Write(path, path + ".partial", stream =>
        {
            stream.Write(body);
            stream.Write(Payload.Write(writer => writer.Write(Crc.Of<byte>(body))));
            stream.Flush(flushToDisk: true);
        });
    }

    /// <exception cref="InputException">It cannot be read, is not whole, or belongs to another search.</exception>
    public static Dictionary<string, byte[]> Read(string path, Fingerprint expected)
    {
        InputException Refusal(string cause, string mend = "") =>
            new($"{path} {cause}, and is left as it is. {mend}"
                + "To start afresh, choose another --out, or give --force in place of --resume.");
        byte[] bytes;
        try
        {
            bytes = File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal($"cannot be read ({error.Message.TrimEnd('.')})");
        }

        int header = Signature.Length + sizeof(int), end = bytes.Length - sizeof(uint);
        if (!bytes.AsSpan().StartsWith(Signature) && !Signature.StartsWith(bytes))
        {
            throw Refusal("is not a checkpoint");
        }

        if (end >= header && BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Signature.Length)) is not Format and int format)
        {
            throw Refusal(
                $"has format {format}, but this version reads format {Format}", "Resume with the version that wrote it. ");
        }

        if (end < header
            || BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(end)) != Crc.Of<byte>(bytes.AsSpan(0, end)))
        {
            throw Refusal("is cut off or damaged");
        }

        return Payload.Read(bytes[header..end], reader =>
        {
            var found = new Fingerprint(reader.ReadUInt64(), reader.ReadUInt64());
            if (found != expected)
            {
                throw found.Data != expected.Data
                    ? Refusal("is from other data, fields or units", "Resume with the same problem. ")
                    : Refusal("is from other settings", "Only the threads, ranks and time limit may change. ");
            }

            Dictionary<string, byte[]> states = [];
            for (int count = reader.ReadCount(end); count > 0; count--)
            {
                string key = Migrate(reader.ReadString());
                states[key] = reader.ReadBytes(reader.ReadCount(end));
            }

            return states;
        });
    }

    // The first release numbered all stages of a run in one row, so an ensemble that followed an evolution was the second.
    private static string Migrate(string key) => key == "ensemble 2" ? "ensemble 1" : key;
}
