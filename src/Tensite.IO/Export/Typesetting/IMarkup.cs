namespace Tensite.IO.Export.Typesetting;

/// <summary>The pieces of which formulas are set. Arguments are markup, except where they are said to be text.</summary>
internal interface IMarkup
{
    /// <summary>Between two factors.</summary>
    string Space { get; }

    /// <summary>A field's name, given as text: bold for a vector or a tensor.</summary>
    string Variable(string text, bool bold);

    /// <summary>Upright text, such as a subscript or the name of a function.</summary>
    string Word(string text);

    /// <summary>One of + − · : × ⊗ between two operands.</summary>
    string Infix(char sign);

    /// <summary>One of − ∇ ∂ before its operand.</summary>
    string Prefix(char sign);

    string Fraction(string above, string below);

    string Superscript(string body, string exponent);

    string Subscript(string body, string index);

    string Root(string body);

    /// <summary>The fence is one of ( [ | ‖, and grows with the body.</summary>
    string Fenced(string body, char fence = '(');
}
