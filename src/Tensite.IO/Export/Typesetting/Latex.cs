namespace Tensite.IO.Export.Typesetting;

/// <summary>Formulas for LaTeX with amsmath.</summary>
internal sealed class Latex : IMarkup
{
    // LaTeX has no command for the Greek letters that look like Latin ones.
    private const string LikeLatin = "ΑΒΕΖΗΙΚΜΝΟΡΤΧο", Latin = "ABEZHIKMNOPTXo";

    public string Space => @"\,";

    public string Variable(string text, bool bold)
    {
        bool isCommand = text.Length == 1 && Letter(text[0]).StartsWith('\\');
        string letters = Letters(text);
        return IsOtherScript(text) ? $@"\text{(bold ? "bf" : "it")}{{{Spelt(text)}}}"
            : bold ? $@"\{(isCommand ? "boldsymbol" : "mathbf")}{{{letters.TrimEnd()}}}"
            : text.Length == 1 ? letters : $@"\mathit{{{letters}}}";
    }

    public string Word(string text) => text switch
    {
        "exp" or "ln" or "tanh" or "sin" or "cos" or "min" or "max" or "det" => $@"\{text}",
        "tan" or "sinh" or "cosh" or "arcsin" or "arccos" or "arctan" => $@"\{text}",
        _ when IsOtherScript(text) => $@"\text{{{Spelt(text)}}}",
        _ => text.All(char.IsAsciiDigit) ? text : $@"\mathrm{{{Letters(text)}}}",
    };

    public string Infix(char sign) => $" {Sign(sign)} ";

    public string Prefix(char sign) => sign == '−' ? "-" : Sign(sign) + " ";

    public string Fraction(string above, string below) => $@"\frac{{{above.TrimEnd()}}}{{{below.TrimEnd()}}}";

    public string Superscript(string body, string exponent) => $"{body.TrimEnd()}^{{{exponent.TrimEnd()}}}";

    public string Subscript(string body, string index) => $"{body.TrimEnd()}_{{{index.TrimEnd()}}}";

    public string Root(string body) => $@"\sqrt{{{body.TrimEnd()}}}";

    public string Fenced(string body, char fence = '(') => fence switch
    {
        '(' => $@"\left({body.TrimEnd()}\right)",
        '[' => $@"\left[{body.TrimEnd()}\right]",
        '|' => $@"\left|{body.TrimEnd()}\right|",
        _ => $@"\left\|{body.TrimEnd()}\right\|",
    };

    private static string Sign(char sign) => sign switch
    {
        '−' => "-",
        '·' => @"\cdot",
        '×' => @"\times",
        '⊗' => @"\otimes",
        '∇' => @"\nabla",
        '∂' => @"\partial",
        _ => sign.ToString(),
    };

    // Maths mode drops such letters, so they are set as text.
    private static bool IsOtherScript(string text) => text.Any(c => c > '\x7f' && Greek.NameOf(c) is null);

    private static string Letters(string text) => string.Concat(text.Select(Letter));

    private static string Spelt(string text) =>
        string.Concat(text.Select(c => Greek.NameOf(c) is null ? Letter(c) : $"${Letter(c)}$"));

    private static string Letter(char c) => c switch
    {
        'ε' => @"\varepsilon ",
        '_' => @"\_",
        _ when LikeLatin.IndexOf(c, StringComparison.Ordinal) is >= 0 and int at => Latin[at].ToString(),
        _ when Greek.NameOf(c) is { } name => $@"\{name} ",
        _ => Expressions.Lexer.IsNamePart(c) ? c.ToString() : "-",
    };
}
