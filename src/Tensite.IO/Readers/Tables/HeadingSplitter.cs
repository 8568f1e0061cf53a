namespace Tensite.IO.Readers.Tables;

/// <summary>Splits a line of names into as many as there are columns, although a name may hold spaces or commas.</summary>
internal static class HeadingSplitter
{
    /// <summary>Null when no way of splitting gives that many.</summary>
    public static string[]? Split(string line, int count)
    {
        if (count == 1)
        {
            return [Unquoted(line)];
        }

        foreach (string separator in (ReadOnlySpan<string>)["\t", ";", ",", "|", "  ", " "])
        {
            List<string> pieces = Pieces(separator == " " || separator == "  " ? line.Replace("\t", "  ") : line, separator);
            foreach (List<string> names in (ReadOnlySpan<List<string>>)[JoinUnits(pieces), pieces])
            {
                // As in "Columns: x y z".
                int label = names.Count == count + 1 && names[0][^1] is ':' or '=' ? 1 : 0;
                if (names.Count - label == count)
                {
                    return [.. names.GetRange(label, count).ConvertAll(Unquoted)];
                }
            }
        }

        return null;
    }

    /// <summary>Cuts names of fixed width where the values below them end. Null unless every name ends with its value.</summary>
    public static string[]? Align(string line, string data, int count)
    {
        List<string> names = [];
        (line, data) = (line.TrimEnd() + " ", data.TrimEnd() + " ");
        for (int at = 1, start = 0; at < data.Length && line.Length == data.Length; at++)
        {
            if (data[at] == ' ' && data[at - 1] != ' ' && line[at] == ' ' && line[at - 1] != ' ')
            {
                names.Add(TableRow.Tidy(line[start..at]));
                start = at;
            }
        }

        return names.Count == count ? [.. names] : null;
    }

    // The quote of G" is a double prime.
    private static string Unquoted(string name) =>
        TableRow.Tidy(name) is var tidy && tidy.StartsWith('"') ? tidy.Trim('"') : tidy;

    // A separator inside brackets or quotes does not count.
    private static List<string> Pieces(string line, string separator)
    {
        List<string> pieces = [];
        (int start, int depth, bool quoted) = (0, 0, false);
        for (int at = 0; at <= line.Length; at++)
        {
            if (at == line.Length || (depth == 0 && !quoted && line.AsSpan(at).StartsWith(separator)))
            {
                pieces.Add(line[start..at].Trim());
                start = at + 1;
                continue;
            }

            quoted ^= line[at] == '"' && (quoted || at == 0 || !char.IsLetter(line[at - 1]));
            depth = line[at] is '(' or '[' or '{' ? depth + 1 : line[at] is ')' or ']' or '}' ? Math.Max(depth - 1, 0) : depth;
        }

        return pieces.FindAll(piece => piece.Length > 0);
    }

    // Puts "p", "(Pa)", "@" and "t=1" together again.
    private static List<string> JoinUnits(List<string> pieces)
    {
        List<string> names = [];
        foreach (string piece in pieces)
        {
            if (names is [.., { Length: < 1000 } last] && (piece[0] is '(' or '[' or '@' or '/' || piece == "%"
                || last is [.., ' ', '@' or '/'] || (last.Contains('@') && last[^1] == ',')))
            {
                names[^1] += " " + piece;
            }
            else
            {
                names.Add(piece);
            }
        }

        return names;
    }
}
