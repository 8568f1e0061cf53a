using System.Globalization;

namespace Tensite.Expressions;

internal enum TokenKind
{
    Number,
    Name,
    Punctuation,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Position)
{
    public bool Is(string punctuation) => Kind == TokenKind.Punctuation && Text == punctuation;
}

/// <summary>Splits the text of an expression into tokens.</summary>
internal static class Lexer
{
    /// <summary>Whether a character can be part of a name. Marks count, since many scripts spell words with them.</summary>
    public static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || c == '_' || char.IsSurrogate(c)
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    public static bool IsName(string text) => text.Length > 0 && !char.IsAsciiDigit(text[0]) && text.All(IsNamePart);

    /// <summary>The names in a text other than functions and <c>I</c>, without checking the text.</summary>
    public static IReadOnlyList<string> NamesIn(string text)
    {
        List<Token> tokens = Tokenize(text);
        return [.. tokens.Where((token, i) => token is { Kind: TokenKind.Name, Text: not "I" } && !tokens[i + 1].Is("("))
            .Select(token => token.Text).Distinct()];
    }

    /// <summary>The number of space dimensions that a text shows by its first literal or its unit vectors, or else 0.</summary>
    public static int SizeIn(string text)
    {
        List<Token> tokens = Tokenize(text);
        int start = tokens.FindIndex(token => token.Is("["));
        if (start < 0)
        {
            return tokens.Exists(token => UnitVector.IsName(token.Text)) ? TensorType.LargestSize : 0;
        }

        int entries = 1;
        for (int at = start + 1, depth = 1; depth > 0 && at < tokens.Count; at++)
        {
            depth += tokens[at].Text switch { "[" or "(" => 1, "]" or ")" => -1, _ => 0 };
            entries += depth == 1 && tokens[at].Is(",") ? 1 : 0;
        }

        return Math.Min(entries, TensorType.LargestSize);
    }

    /// <summary>The tokens, closed by one of kind End. Any other character is punctuation by itself.</summary>
    public static List<Token> Tokenize(string text)
    {
        List<Token> tokens = [];
        int at = 0;
        char Peek(int ahead = 0) => at + ahead < text.Length ? text[at + ahead] : '\0';
        void Skip(Func<char, bool> wanted)
        {
            while (wanted(Peek()))
            {
                at++;
            }
        }

        for (Skip(char.IsWhiteSpace); at < text.Length; Skip(char.IsWhiteSpace))
        {
            int start = at;
            if (char.IsAsciiDigit(Peek()) || (Peek() == '.' && char.IsAsciiDigit(Peek(1))))
            {
                Skip(c => char.IsAsciiDigit(c) || c == '.');
                if (Peek() is 'e' or 'E' && (char.IsAsciiDigit(Peek(1)) || (Peek(1) is '+' or '-' && char.IsAsciiDigit(Peek(2)))))
                {
                    at += 2;
                    Skip(char.IsAsciiDigit);
                }

                tokens.Add(new Token(TokenKind.Number, text[start..at], start));
            }
            else if (IsNamePart(Peek()))
            {
                Skip(IsNamePart);
                tokens.Add(new Token(TokenKind.Name, text[start..at], start));
            }
            else
            {
                at += Peek() == '*' && Peek(1) == '*' ? 2 : 1;
                tokens.Add(
                    new Token(TokenKind.Punctuation, text[start..at] switch { "**" => "^", "\u2212" => "-", var s => s }, start));
            }
        }

        tokens.Add(new Token(TokenKind.End, "", text.Length));
        return tokens;
    }
}
