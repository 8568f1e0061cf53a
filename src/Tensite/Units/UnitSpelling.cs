using System.Text;

namespace Tensite.Units;

/// <summary>Rewrites typographic and LaTeX spellings of a unit as the plain text that the parser reads.</summary>
internal static class UnitSpelling
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", OnTheLine = "0123456789-+";

    public static string Plain(string text)
    {
        var plain = new StringBuilder();
        bool wasRaised = false;
        foreach (char c in text)
        {
            int raised = Superscripts.IndexOf(c, StringComparison.Ordinal);
            _ = c switch
            {
                _ when raised >= 0 => plain.Append(wasRaised ? "" : "^").Append(OnTheLine[raised]),
                '½' => plain.Append("^(1/2)"),
                '−' or '–' or '—' or '‐' or '‑' => plain.Append('-'),
                '⋅' or '∙' or '•' => plain.Append('·'),
                '×' or '∗' => plain.Append('*'),
                '⁄' or '∕' => plain.Append('/'),
                'º' or '˚' => plain.Append('°'),
                '[' or '{' => plain.Append('('),
                ']' or '}' => plain.Append(')'),
                '$' => plain,
                _ => plain.Append(char.IsWhiteSpace(c) ? ' ' : c),
            };
            wasRaised = raised >= 0;
        }

        plain.Replace("**", "^").Replace("^^", "^").Replace(" per ", "/");
        plain.Replace(@"\mathrm", "").Replace(@"\mu ", "µ").Replace(@"\cdot", "·").Replace(@"\,", " ").Replace(@"^\circ", "°");
        foreach (string degree in (ReadOnlySpan<string>)["degrees ", "degree ", "degree_", "deg. ", "deg ", "deg_", "° "])
        {
            plain.Replace(degree + "Celsius", "°C").Replace(degree + "Fahrenheit", "°F");
            plain.Replace(degree + "C", "°C").Replace(degree + "F", "°F");
        }

        plain.Replace("delta_", "Δ").Replace('∆', 'Δ');
        return plain.ToString().Trim();
    }
}
