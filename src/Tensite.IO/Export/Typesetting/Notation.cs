using System.Globalization;
using Tensite.Expressions;

namespace Tensite.IO.Export.Typesetting;

/// <summary>How tightly a piece of a formula holds together.</summary>
internal enum Binding
{
    Sum,

    /// <summary>Such as <c>a · b</c>: clear by itself, but not as a scalar among other factors.</summary>
    Contraction,
    Product,
    Power,
    Atom,
}

internal sealed record Piece(string Text, Binding Binding);

/// <summary>Sets sums, products and scalar functions, which look the same in direct and in index notation.</summary>
/// <param name="markup">HTML or LaTeX.</param>
/// <param name="names">How each field is spelt.</param>
/// <param name="digits">Of numbers; null for all.</param>
internal abstract class Notation(IMarkup markup, IReadOnlyDictionary<string, MathName> names, int? digits)
{
    private static readonly string[] Free = ["i", "j", "k", "l"];

    protected IMarkup Markup => markup;

    protected IReadOnlyDictionary<string, MathName> Names => names;

    protected int? Digits => digits;

    /// <summary>Whether the indices of a tensor are written.</summary>
    protected virtual bool HasIndices => false;

    public string Write(Expression expression) => string.Concat(Terms(expression));

    /// <summary>The terms of the outermost sum with their signs, between which a line may break.</summary>
    public List<string> Terms(Expression expression) =>
        Terms(expression, Free[..expression.Rank], () => StartTerm(expression.Rank));

    public string Numeral(double value, int? shown)
    {
        if (!double.IsFinite(value))
        {
            return markup.Word(double.IsNaN(value) ? "n/a" : value > 0 ? "∞" : "−∞");
        }

        string Signed(string text) => text[0] == '-' ? markup.Prefix('−') + text[1..] : text;
        string rounded = ExpressionPrinter.Format(value + 0.0, shown);
        string[] parts = rounded.Split('e');

        // A rounded number keeps its zeros, so that 1.00002 is not taken for exactly 1.
        int missing = (shown ?? 0) - parts[0].TrimStart('-', '0', '.').Count(char.IsAsciiDigit);
        double dropped = Math.Abs(double.Parse(rounded, CultureInfo.InvariantCulture) - value);
        if (missing > 0 && dropped > Math.Pow(10, -2 - shown!.Value) * Math.Abs(value))
        {
            parts[0] += (parts[0].Contains('.', StringComparison.Ordinal) ? "" : ".") + new string('0', missing);
        }

        return parts.Length == 1
            ? Signed(parts[0])
            : Signed(parts[0]) + markup.Infix('×') + markup.Superscript("10", Signed(parts[1]));
    }

    /// <summary>A name, the identity, an operation on tensors or a derivative.</summary>
    protected abstract Piece Tensorial(Expression expression, string[] indices);

    protected virtual void StartTerm(int rank)
    {
    }

    protected string Set(Expression expression, string[] indices, Binding least = Binding.Sum) =>
        Within(Set(expression, indices), least);

    protected string Name(string name, bool bold)
    {
        MathName spelt = names.GetValueOrDefault(name) ?? MathName.Of(name);
        string stem = (spelt.IsGradient ? markup.Prefix('∇') : "") + markup.Variable(spelt.Stem, bold && !spelt.IsGradient);
        return spelt.Subscript == "" ? stem : markup.Subscript(stem, markup.Word(spelt.Subscript));
    }

    protected Piece Call(string function, string arguments) =>
        new(markup.Word(function) + markup.Fenced(arguments), Binding.Atom);

    /// <summary>The arguments, with commas between.</summary>
    protected string Listed(Operation operation) =>
        string.Join("," + markup.Space, operation.Arguments.Select(argument => Set(argument, []).Text));

    /// <summary>A field's name, not bold, with a subscript.</summary>
    protected string Indexed(string name, string subscript)
    {
        bool isCompound = names.GetValueOrDefault(name) is { IsGradient: true } or { Subscript: not "" };
        string symbol = Name(name, bold: false);
        return markup.Subscript(isCompound ? markup.Fenced(symbol) : symbol, subscript);
    }

    // dot(e_x,P@e_y) is the component xy of P.
    private static (Symbol? Whole, string? Axes) ComponentOf(Expression product)
    {
        if (product.Arguments is [Symbol vector, UnitVector only])
        {
            return (vector, only.Name[2..]);
        }

        if (product.Arguments is not [UnitVector first, var rest])
        {
            return default;
        }

        string axes = first.Name[2..];
        for (; rest is Operation { Operator: Operator.Dot, Arguments: [var inner, UnitVector last] }; rest = inner)
        {
            axes += last.Name[2..];
        }

        return (rest as Symbol, axes);
    }

    private Piece Set(Expression expression, string[] indices)
    {
        string Argument(int index, Binding least = Binding.Sum) => Set(expression.Arguments[index], [], least);
        switch (expression)
        {
            case Operation { Operator: Operator.Add or Operator.Subtract }:
                return new(string.Concat(Terms(expression, indices, null)), Binding.Sum);
            case Number or Operation { Operator: Operator.Negate or Operator.Multiply or Operator.Divide }:
            case Operation { Operator: Operator.Dot, Rank: > 0 }:
                var product = new Product(expression);
                Piece size = Unsigned(product, indices);
                return product.IsNegative ? new(markup.Prefix('−') + AfterSign(size), Binding.Sum) : size;
            case Operation { IsSpectral: true } when HasIndices:
                return Tensorial(expression, indices);
            case Operation { Operator: Operator.Dot } when ComponentOf(expression) is ({ } whole, { } axes):
                return new(Indexed(whole.Name, markup.Word(axes)), Binding.Atom);
            case Operation { Operator: Operator.Power or Operator.TensorPower }:
                return new(markup.Superscript(Argument(0, Binding.Atom), Exponent(expression.Arguments[1])), Binding.Power);
            case Operation { Operator: Operator.Sqrt }:
                return new(markup.Root(Argument(0)), Binding.Power);
            case Operation { Operator: Operator.Abs }:
                return new(markup.Fenced(Argument(0), '|'), Binding.Atom);
            case Operation function when function.Operator.Row() is { Kernel: not null } row:
                return Call(row.Spellings.Typeset ?? row.Name, Listed(function));
            default:
                return Tensorial(expression, indices);
        }
    }

    // A fraction of two numbers stays on one line up there.
    private string Exponent(Expression exponent) =>
        exponent is Operation { Operator: Operator.Divide, Arguments: [Number a, Number b] }
            ? $"{Numeral(a.Value, digits)}/{Numeral(b.Value, digits)}"
            : Set(exponent, []).Text;

    private List<string> Terms(Expression sum, string[] indices, Action? start)
    {
        List<string> terms = [];
        foreach (Expression term in Product.TermsOf(sum))
        {
            start?.Invoke();
            var product = new Product(term);
            string sign = terms.Count > 0 ? markup.Infix(product.IsNegative ? '−' : '+')
                : product.IsNegative ? markup.Prefix('−')
                : "";
            Piece size = Unsigned(product, indices);
            terms.Add(sign + (sign == "" ? size.Text : AfterSign(size)));
        }

        return terms;
    }

    private string AfterSign(Piece piece) => Within(piece, Binding.Contraction);

    private Piece Unsigned(Product product, string[] indices)
    {
        // The numbers lead. Then come the fraction of the simple factors, the bracketed ones, and the tensor.
        List<Piece> factors = [];
        List<Expression> above = product.Above.FindAll(factor => factor is not Number);
        List<Expression> below = product.Below.FindAll(factor => factor is not Number);
        Piece? over = Numbers(product.Above), under = Numbers(product.Below);
        if (under is not null)
        {
            factors.Add(new(markup.Fraction(over?.Text ?? "1", under.Text), Binding.Product));
        }
        else if (over is not null && (above.Count > 0 || below.Count == 0))
        {
            factors.Add(over);
        }

        if (below.Count > 0)
        {
            List<Expression> simple = above.FindAll(
                factor => factor is Symbol or Operation { Operator: Operator.Power, Arguments: [Symbol, _] });
            List<Expression> top = simple.Count > 0 ? simple : [.. above];
            string numerator = top.Count > 0 ? Juxtaposed(top.ConvertAll(Factor)).Text
                : under is null && over is not null ? over.Text
                : "1";
            factors.Add(new(markup.Fraction(numerator, Juxtaposed(below.ConvertAll(Factor)).Text), Binding.Product));
            above.RemoveAll(top.Contains);
        }

        factors.AddRange(above.ConvertAll(Factor));
        if (product.Tensor is { } tensor)
        {
            Piece last = tensor is Operation { Operator: Operator.Dot } ? Tensorial(tensor, indices) : Set(tensor, indices);
            factors.Add(
                last.Binding == Binding.Contraction && factors.Count > 0 ? last with { Binding = Binding.Product } : last);
        }

        return Juxtaposed(factors);
    }

    private Piece Factor(Expression scalar) => Set(scalar, []);

    private Piece? Numbers(List<Expression> factors)
    {
        string[] numbers =
            [.. factors.OfType<Number>().Select(number => Numeral(number.Value, digits)).Where(text => text != "1")];
        string text = string.Join(markup.Infix('×'), numbers);
        return numbers.Length == 0
            ? null
            : new(text, text.All(c => c == '.' || char.IsAsciiDigit(c)) ? Binding.Atom : Binding.Product);
    }

    private Piece Juxtaposed(List<Piece> factors) => factors.Count switch
    {
        0 => new("1", Binding.Atom),
        1 => factors[0],
        _ => new(string.Join(markup.Space, factors.Select(factor => Within(factor, Binding.Product))), Binding.Product),
    };

    private string Within(Piece piece, Binding least) => piece.Binding < least ? markup.Fenced(piece.Text) : piece.Text;
}
