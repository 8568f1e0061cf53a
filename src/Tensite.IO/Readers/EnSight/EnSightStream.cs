using System.Text;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.EnSight;

/// <summary>The lines and numbers of an EnSight Gold file, which are the same in text and in C or Fortran binary.</summary>
internal sealed class EnSightStream
{
    private const int LineLength = 80, MostParts = 1 << 16;

    private readonly ByteScanner _text;
    private bool? _isBigEndian;

    /// <param name="bytes">The whole file.</param>
    /// <param name="place">Names it in messages.</param>
    /// <param name="isBinary">As the geometry file says.</param>
    /// <param name="step">Which time to read, from 0, if the file holds several.</param>
    public EnSightStream(byte[] bytes, string place, bool isBinary, int? step)
    {
        IsBinary = isBinary;
        _text = new ByteScanner(isBinary && HasRecordMarks(bytes) ? WithoutRecordMarks(bytes, place) : bytes, place);
        if (isBinary && StatesBinary(_text.Rest))
        {
            _ = Description();
        }

        for (int passed = 0; passed <= step; passed++)
        {
            int start = _text.Rest.IndexOf("BEGIN TIME STEP"u8);
            _text.Position += start >= 0 ? start : throw Damage.At(place, $"it has no time step {step + 1}");
            _ = Description();
        }
    }

    public bool IsBinary { get; }

    public string Place => _text.Place;

    /// <summary>Whether the start of a geometry file says that it and its variables are binary.</summary>
    public static bool StatesBinary(ReadOnlySpan<byte> head) => Starts(head, "C Binary") || Starts(head, "Fortran Binary")
        || (HasRecordMarks(head) && Starts(head[4..], "Fortran Binary"));

    /// <summary>A line of free text, which may be empty.</summary>
    public string Description() =>
        IsBinary ? Encoding.UTF8.GetString(_text.Take(LineLength)).Split('\0')[0].Trim() : _text.Line();

    /// <summary>The words of the next line in small letters. None at the end of the file or of the time step.</summary>
    public string[] Keywords()
    {
        if (IsBinary ? _text.Rest.IsEmpty : _text.Peek() < 0)
        {
            return [];
        }

        string[] words = Description().ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words is ["end", "time", ..] ? [] : words.Length > 0 ? words : throw Error("a keyword is missing");
    }

    /// <summary>The number after the keyword <c>part</c>. It is small, which shows the byte order.</summary>
    public int PartNumber()
    {
        if (!IsBinary)
        {
            int number = Count();
            _ = _text.Line();
            return number;
        }

        ReadOnlySpan<byte> bytes = _text.Take(4);
        _isBigEndian ??= new NumberType(NumberKind.Unsigned, 4).Read(bytes) > MostParts;
        return (int)new NumberType(NumberKind.Signed, 4, _isBigEndian.Value).Read(bytes);
    }

    public int Count() => Damage.CheckIndices(Integers(1), Limits.Rows, Place, "a count")[0];

    public double[] Integers(long count) => Numbers(count, NumberKind.Signed);

    public double[] Reals(long count) => Numbers(count, NumberKind.Float);

    public InputException Error(string cause) => IsBinary ? Damage.At(Place, cause) : _text.Error(cause);

    private static bool Starts(ReadOnlySpan<byte> bytes, string words) =>
        bytes.Length >= words.Length && Ascii.EqualsIgnoreCase(bytes[..words.Length], words);

    // Fortran puts the length of each record before and after it, and the first record is a line.
    private static bool HasRecordMarks(ReadOnlySpan<byte> bytes) =>
        bytes is [LineLength, 0, 0, 0, ..] or [0, 0, 0, LineLength, ..]
        && bytes.Length >= LineLength + 8 && bytes[..4].SequenceEqual(bytes.Slice(4 + LineLength, 4));

    private static byte[] WithoutRecordMarks(byte[] bytes, string place)
    {
        var mark = new NumberType(NumberKind.Unsigned, 4, BigEndian: bytes[0] == 0);
        var records = new ByteScanner(bytes, place);
        using var contents = new MemoryStream(bytes.Length);
        while (!records.Rest.IsEmpty)
        {
            contents.Write(records.Take((long)mark.Read(records.Take(4))));
            _ = records.Take(4);
        }

        return contents.ToArray();
    }

    private double[] Numbers(long count, NumberKind kind)
    {
        if (IsBinary)
        {
            return _text.Numbers(count, new NumberType(kind, 4, _isBigEndian ?? false));
        }

        double[] values = new double[Limits.CheckCount(count, 1, _text.Rest.Length, Place)];
        for (int i = 0; i < values.Length; i++)
        {
            // The fields have fixed widths, so a minus sign may touch the number before it.
            _ = _text.Peek();
            int length = NumberParser.Scan(_text.Rest, out values[i]);
            _text.Position += length;
            values[i] = length > 0 ? values[i] : _text.Number();
        }

        return values;
    }
}
