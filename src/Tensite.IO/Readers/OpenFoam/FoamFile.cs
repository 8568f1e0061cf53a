using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.OpenFoam;

/// <summary>The syntax that all OpenFOAM files share: a header, entries, and lists in text or binary.</summary>
internal sealed class FoamFile
{
    // "N{value}" costs no space in the file. In a mesh it describes a single cell, so N is small.
    private const int LongestRepeat = 1 << 20;

    private readonly NumberType _label, _scalar;
    private readonly bool _statesArch;

    /// <param name="bytes">A whole file, or one processor's block of a collated one.</param>
    /// <param name="place">Names it in messages.</param>
    /// <param name="header">For a block or a fragment, which may have none of its own.</param>
    public FoamFile(byte[] bytes, string place, Dictionary<string, string>? header = null)
    {
        Text = new ByteScanner(bytes, place, cSyntax: true);
        Header = AcceptHeader(Text) ? ReadDictionary() : header ?? throw Text.Unexpected("'FoamFile'");
        string arch = Header.GetValueOrDefault("arch", "");
        bool Has(string word) => arch.Contains(word, StringComparison.Ordinal);

        _statesArch = Has("scalar=") || Has("label=");
        IsBinary = Header.GetValueOrDefault("format") == "binary";
        _label = new(NumberKind.Signed, Has("label=64") ? 8 : 4, Has("MSB"));
        _scalar = new(NumberKind.Float, Has("scalar=32") ? 4 : 8, Has("MSB"));
        if (IsBinary && Has("scalar=128"))
        {
            throw new InputException($"{place}: binary OpenFOAM files in long double precision are not read. "
                + "Set 'writeFormat ascii' and run foamFormatConvert.");
        }
    }

    public ByteScanner Text { get; }

    public Dictionary<string, string> Header { get; }

    public bool IsBinary { get; }

    public string Class => Header.GetValueOrDefault("class", "");

    public static bool Recognises(DataSource source) => HasHeader(source) || FoamFragment.HeaderOf(source) is not null;

    public static bool HasHeader(DataSource source) =>
        source.Head.IndexOf("FoamFile"u8) >= 0 && AcceptHeader(new ByteScanner(source.Head.ToArray(), "", cSyntax: true));

    /// <summary>The path of an object, which may be stored with or without gzip, or null if it is missing.</summary>
    public static string? Find(string folder, string name)
    {
        string path = Path.Combine(folder, name);
        return File.Exists(path) ? path : File.Exists(path + ".gz") ? path + ".gz" : null;
    }

    /// <summary>Null for a file that is not OpenFOAM's.</summary>
    public static FoamFile? Of(DataSource source) => HasHeader(source) ? new(source.ReadAllBytes(), source.Path)
        : FoamFragment.HeaderOf(source) is { } header ? new(source.ReadAllBytes(), source.Path, header)
        : null;

    public static FoamFile? Open(string path) => Of(new DataSource(path));

    /// <summary>The entries between braces, each with the last word of its value.</summary>
    public Dictionary<string, string> ReadDictionary()
    {
        Dictionary<string, string> entries = [];
        Text.Expect('{');
        while (!Text.Accept('}'))
        {
            string key = Text.Word();
            entries[key] = SkipValue();
        }

        return entries;
    }

    /// <summary>Skips to the end of an entry, and returns the last word or string in it.</summary>
    public string SkipValue()
    {
        string last = "";
        for (int depth = 0; ;)
        {
            int next = Text.Peek();
            if (next < 0)
            {
                throw Text.Unexpected("';'");
            }

            if (Text.Accept('"'))
            {
                last = Text.Until('"');
            }
            else if (Text.Word() is { Length: > 0 } word)
            {
                last = word;
            }
            else
            {
                Text.Position++;
                depth += next == '{' ? 1 : next == '}' ? -1 : 0;
                if (depth <= 0 && next is ';' or '}')
                {
                    return last;
                }
            }
        }
    }

    /// <summary>A list of scalars, vectors or tensors, row after row.</summary>
    public double[] ReadScalars(int width, int knownCount = 0) => ReadList(width, _scalar, knownCount);

    public double[] ReadLabels() => ReadList(1, _label, 0);

    /// <summary>Appends one value: a bare number, or its components in brackets.</summary>
    public void ReadValue(int width, List<double> values)
    {
        bool bracketed = Text.Accept('(');
        for (int i = 0; i < width; i++)
        {
            values.Add(Text.Number());
        }

        if (bracketed)
        {
            Text.Expect(')');
        }
    }

    private static bool AcceptHeader(ByteScanner text)
    {
        text.Position = text.Rest is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        return text.Accept("FoamFile");
    }

    // Not every version writes the line 'arch', so a number takes 4 or 8 bytes: as many as end the list at its bracket.
    private NumberType WithSizeFound(NumberType usual, long count)
    {
        const int Glance = 8;
        ReadOnlySpan<byte> After(int size) => count * size < Text.Rest.Length ? Text.Rest[(int)(count * size)..] : [];
        bool Closes(int size) => After(size) is [(byte)')'] or [(byte)')', (byte)';' or <= (byte)' ' or (byte)')', ..];
        bool isTextAfterFour = !After(4)[..Math.Min(After(4).Length, Glance)].ContainsAnyExceptInRange((byte)'\t', (byte)'~');
        return Closes(4) && (isTextAfterFour || !Closes(8)) ? usual with { Size = 4 }
            : Closes(8) && !Closes(4) ? usual with { Size = 8 }
            : usual;
    }

    private double[] ReadList(int width, NumberType type, int knownCount)
    {
        int? count = Text.Peek() == '(' ? null : Text.Count();
        List<double> values = [];
        if (count <= Math.Max(knownCount, LongestRepeat) && Text.Accept('{'))
        {
            ReadValue(width, values);
            Text.Expect('}');
            return [.. Enumerable.Repeat(values, count.Value).SelectMany(value => value)];
        }

        // An empty binary list has no brackets.
        if (count == 0 && Text.Peek() != '(')
        {
            return [];
        }

        Text.Expect('(');
        if (IsBinary && count is not null)
        {
            long numbers = (long)count * width;
            double[] decoded = Text.Numbers(numbers, _statesArch ? type : WithSizeFound(type, numbers));
            return Text.Take(1)[0] == ')' ? decoded : throw Text.Error("the binary list does not end where its header says");
        }

        values.Capacity = Limits.CheckCount((long)(count ?? 0) * width, 1, Text.Rest.Length, Text.Place);
        while (!Text.Accept(')'))
        {
            ReadValue(width, values);
        }

        return count is null || values.Count / width == count
            ? [.. values]
            : throw Text.Error($"the list has {values.Count / width} values but is headed {count}");
    }
}
