using System.Text;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.CalculiX;

/// <summary>Reads the lines of a .frd file, whose fields have fixed widths and may touch, and its binary blocks.</summary>
internal sealed class FrdRecords(ByteScanner text)
{
    /// <summary>The formats that a block's header may state. Those below <see cref="Single"/> are text.</summary>
    public const int Short = 0, Single = 2, Double = 3;

    private const int KeyWidth = 3, ValueWidth = 12;

    private static readonly NumberType Int32 = new(NumberKind.Signed, 4);

    public ByteScanner Text => text;

    public static int NumberWidth(int format) => format == Short ? 5 : 10;

    public static string Field(ReadOnlySpan<byte> line, int start, int width) =>
        Encoding.ASCII.GetString(Cut(line, start, width));

    public ReadOnlySpan<byte> Line()
    {
        int length = text.Rest.IsEmpty ? throw text.Unexpected("another record") : text.Rest.IndexOf((byte)'\n');
        return text.Take(length < 0 ? text.Rest.Length : length + 1).TrimEnd(" \r\n"u8);
    }

    /// <summary>The next line, which must start with this key.</summary>
    public ReadOnlySpan<byte> Line(ReadOnlySpan<byte> key) =>
        text.Rest.StartsWith(key) ? Line() : throw text.Unexpected($"a record '{Encoding.ASCII.GetString(key).Trim()}'");

    /// <summary>A blank field is 0, as in Fortran.</summary>
    public double Number(ReadOnlySpan<byte> line, int start, int width) => Cut(line, start, width) is { IsEmpty: false } field
        ? NumberParser.TryParse(field, out double value) ? value : throw Wrong(field)
        : 0;

    public int Count(ReadOnlySpan<byte> line, int start, int width) =>
        Number(line, start, width) is >= 0 and <= Limits.Rows and var count && double.IsInteger(count)
            ? (int)count
            : throw Wrong(Cut(line, start, width));

    public int Format(ReadOnlySpan<byte> header) => Count(header, 73, 2) is <= Double and var format
        ? format
        : throw text.Error("a block has an unknown format");

    public double[] Integers(int count) => text.Numbers(count, Int32);

    /// <summary>Steps over a block of nodal values.</summary>
    public void Skip(int count, int width, int format)
    {
        int length = format >= Single ? 0 : text.Rest.StartsWith(" -3"u8) ? 0 : text.Rest.IndexOf("\n -3"u8);
        _ = format >= Single ? text.Take(count, RecordSize(width, format))
            : length >= 0 ? text.Take(length)
            : throw text.Error("a block of results has no end");
    }

    /// <summary>A block of node numbers, each with some values.</summary>
    /// <returns>The values are row after row.</returns>
    public (double[] Nodes, double[] Values) NodalValues(int count, int width, int format)
    {
        if (format >= Single)
        {
            int size = RecordSize(width, format);
            ReadOnlySpan<byte> bytes = text.Take(count, size);
            return (Int32.ReadRecords(bytes, size, 0, 1), TypeOf(format).ReadRecords(bytes, size, Int32.Size, width));
        }

        // The count in the header is not to be relied on: for shells, ccx states that of the unexpanded nodes.
        List<double> nodes = [], values = [];
        int start = KeyWidth + NumberWidth(format);
        while (!text.Rest.StartsWith(" -3"u8))
        {
            ReadOnlySpan<byte> line = Line(" -1"u8);
            nodes.Add(Count(line, KeyWidth, NumberWidth(format)));
            AddValues(line[Math.Min(start, line.Length)..], values);
            while (text.Rest.StartsWith(" -2"u8))
            {
                line = Line();
                AddValues(line[Math.Min(start, line.Length)..], values);
            }

            if (values.Count != (long)nodes.Count * width)
            {
                throw text.Error($"the node above does not have {width} values");
            }
        }

        return ([.. nodes], [.. values]);
    }

    private static NumberType TypeOf(int format) => new(NumberKind.Float, format == Single ? 4 : 8);

    private static int RecordSize(int width, int format) => Int32.Size + width * TypeOf(format).Size;

    private static ReadOnlySpan<byte> Cut(ReadOnlySpan<byte> line, int start, int width) =>
        line[Math.Min(start, line.Length)..Math.Min(start + width, line.Length)].Trim((byte)' ');

    private void AddValues(ReadOnlySpan<byte> line, List<double> values)
    {
        while (!line.IsEmpty)
        {
            // Builds for Windows write exponents of three digits, which makes a negative number one longer.
            bool isLong = line.Length > ValueWidth && line[ValueWidth - 4] is (byte)'E' or (byte)'e'
                && char.IsAsciiDigit((char)line[ValueWidth]);
            int width = Math.Min(isLong ? ValueWidth + 1 : ValueWidth, line.Length);
            values.Add(Number(line, 0, width));
            line = line[width..];
        }
    }

    private InputException Wrong(ReadOnlySpan<byte> field) =>
        text.Error($"'{Encoding.ASCII.GetString(field)}' in the line above is not the number that belongs there");
}
