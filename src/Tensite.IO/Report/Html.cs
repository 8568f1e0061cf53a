using System.Net;
using Tensite.IO.Export.Typesetting;

namespace Tensite.IO.Report;

/// <summary>Formulas as plain elements that the style sheet arranges. MathML would need a maths font to look right.</summary>
internal sealed class Html : IMarkup
{
    public string Space => "<span class=gap></span>";

    /// <summary>Everything that comes from a user's files goes through here.</summary>
    public static string Escape(string? text) => WebUtility.HtmlEncode(text ?? "");

    public static string Table(string kind, IEnumerable<string> headings, IEnumerable<string> rows) =>
        $"<div class=scroll><table class=\"{kind}\"><thead><tr><th>{string.Join("<th>", headings)}"
        + $"<tbody>{string.Concat(rows)}</table></div>";

    public static string Row(params IEnumerable<string> cells) => $"<tr><td>{string.Join("<td>", cells)}\n";

    public static string List(string kind, IEnumerable<string> sentences) =>
        string.Concat(sentences.Select(sentence => "<li>" + Escape(sentence))) is { Length: > 0 } items
            ? $"<ul class={kind}>{items}</ul>"
            : "";

    public string Variable(string text, bool bold) => $"<var{(bold ? " class=bold" : "")}>{Escape(text)}</var>";

    public string Word(string text) => Escape(text);

    public string Infix(char sign) => $"<span class={(sign is '+' or '−' ? "sum" : "times")}>{sign}</span>";

    public string Prefix(char sign) => sign.ToString();

    public string Fraction(string above, string below) => $"<span class=frac><span>{above}</span><span>{below}</span></span>";

    public string Superscript(string body, string exponent)
    {
        bool followsTallFence = body.EndsWith("</span></span>", StringComparison.Ordinal) && IsTall(body);
        return $"{body}<sup{(followsTallFence ? " class=high" : "")}>{exponent}</sup>";
    }

    public string Subscript(string body, string index) => $"{body}<sub>{index}</sub>";

    public string Root(string body) => $"<span class=root>{body}</span>";

    public string Fenced(string body, char fence = '(') => IsTall(body)
        ? $"<span class={fence switch { '(' or '[' => "round", '|' => "bars", _ => "norm" }}><span>{body}</span></span>"
        : $"{fence}{body}{fence switch { '(' => ')', '[' => ']', _ => fence }}";

    private static bool IsTall(string markup) => markup.Contains("<span class=frac>", StringComparison.Ordinal);
}
