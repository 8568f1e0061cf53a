using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.OpenFoam;

/// <summary>
/// Values in OpenFOAM's syntax with no header: entries that a field file includes, or the bare lists of sampled surfaces and
/// boundary data.
/// </summary>
internal static class FoamFragment
{
    /// <summary>The header that a fragment would have, or null if the file is none.</summary>
    public static Dictionary<string, string>? HeaderOf(DataSource source)
    {
        if (!source.Head.Contains((byte)'('))
        {
            return null;
        }

        var text = new ByteScanner(source.Head.ToArray(), "", cSyntax: true);
        bool hasDimensions = text.Accept("dimensions") && text.Accept('[') && text.Until(';', required: false).Length > 0;
        int start = text.Position;
        string first = text.Word(), second = text.Word();
        bool isEntry = second == "nonuniform" || (first == "internalField" && second == "uniform");
        text.Position = start;
        if ((isEntry ? TypeOfEntry(text) : hasDimensions ? null : TypeOfList(text)) is not { } type)
        {
            return null;
        }

        bool isBinary = text.Rest.ContainsAnyInRange((byte)0, (byte)8);
        return new()
        {
            ["class"] = isEntry ? $"vol{char.ToUpperInvariant(type[0])}{type[1..]}Field" : $"{type}Field",
            ["format"] = isBinary ? "binary" : "ascii",
            ["entry"] = first,
        };
    }

    private static string? TypeOfEntry(ByteScanner text)
    {
        _ = text.Word();
        return text.Word() == "uniform" ? TypeOfValue(text) : TypeOfList(text);
    }

    private static string? TypeOfList(ByteScanner text)
    {
        _ = text.Accept("nonuniform");
        string word = text.Word();
        if (word.StartsWith("List<", StringComparison.Ordinal) && word.Length > "List<>".Length)
        {
            return word["List<".Length..].Split('>')[0] is { Length: > 0 } type ? type : null;
        }

        // A table's row may start with a number and a bracket too, but then has a space before it and a value after it.
        bool touches = word.Length > 0 && text.Rest is [(byte)'(', ..];
        if (!word.All(char.IsAsciiDigit) || !text.Accept('('))
        {
            return null;
        }

        return touches || text.Rest.TrimStart(" \t\r"u8) is [(byte)'\n', ..] ? TypeOfValue(text) : null;
    }

    private static string? TypeOfValue(ByteScanner text)
    {
        if (!text.Accept('('))
        {
            // A face starts with its number of points.
            return text.Word().Length > 0 && text.Peek() != '(' ? "scalar" : null;
        }

        int width = 0;
        while (text.Word().Length > 0)
        {
            width++;
        }

        return width switch { 1 => "sphericalTensor", 3 => "vector", 6 => "symmTensor", 9 => "tensor", _ => null };
    }
}
