using Tensite.Expressions;

namespace Tensite.IO.Export.Typesetting;

/// <summary>Components with indices, summed where one is repeated. Each summation within a term has its own letter.</summary>
internal sealed class IndexNotation(IMarkup markup, IReadOnlyDictionary<string, MathName> names, int? digits)
    : Notation(markup, names, digits)
{
    private const string Dummies = "klmnpqrsabcd";
    private int _used;

    protected override bool HasIndices => true;

    // Above rank 2 the free indices take the first of those letters.
    protected override void StartTerm(int rank) => _used = Math.Max(0, rank - 2);

    protected override Piece Tensorial(Expression expression, string[] indices)
    {
        if (expression is not Operation operation)
        {
            return expression is Symbol symbol
                ? Component(symbol.Name, indices)
                : new(Indexed(Letter("δ"), expression is UnitVector unit ? [indices[0], unit.Name[2..]] : indices), Binding.Atom);
        }

        Expression a = operation.Arguments[0], b = operation.Arguments[^1];
        string A(params string[] at) => Set(a, at, Binding.Product);
        string B(params string[] at) => Set(b, at, Binding.Product);
        string Direct(Expression whole) => new DirectNotation(Markup, Names, Digits).Write(whole);
        switch (operation.Operator)
        {
            case Operator.Dot:
                string k = Dummy();
                return Joined(A([.. indices[..(a.Rank - 1)], k]), B([k, .. indices[(a.Rank - 1)..]]));
            case Operator.DoubleDot:
                string[] both = [Dummy(), Dummy()];
                return Joined(A([.. indices[..(a.Rank - 2)], .. both]), B([.. both, .. indices[(a.Rank - 2)..]]));
            case Operator.Norm:
                string[] all = [.. Enumerable.Range(0, a.Rank).Select(_ => Dummy())];
                return new(a.Rank == 0 ? Markup.Fenced(A(), '|') : Markup.Root(Joined(A(all), A(all)).Text), Binding.Power);
            case Operator.Outer:
                return Joined(A(indices[..a.Rank]), B(indices[a.Rank..]));
            case Operator.Permute:
                return new(A([.. operation.IndexOrder.Zip(indices).OrderBy(pair => pair.First).Select(pair => pair.Second)]),
                    Binding.Product);
            case Operator.Sym when operation.Rank > 2:
                return new(Indexed(Markup.Fenced(Direct(a)), ["(", .. indices, ")"]), Binding.Power);
            case Operator.List:
                return new(Indexed(Direct(operation), indices), Binding.Power);
            case Operator.Cross or Operator.Curl:
                (string p, string q) = (Dummy(), Dummy());
                string permutation = Indexed(Letter("ϵ"), [.. indices, p, q]);
                return operation.Operator == Operator.Cross
                    ? Joined(permutation, A(p), B(q))
                    : Joined(permutation, Partial(a, [q], p));
            case Operator.Trace:
                string diagonal = Dummy();
                return new(A(diagonal, diagonal), Binding.Product);
            case Operator.Determinant or Operator.MinEigenvalue or Operator.MaxEigenvalue:
                return new(Direct(operation), Binding.Atom);
            case Operator.Inverse:
            case var _ when operation.IsSpectral:
                return new(Indexed(Markup.Fenced(Direct(operation)), indices), Binding.Power);
            case Operator.Transpose:
                return new(A(indices[1], indices[0]), Binding.Product);
            case Operator.Sym or Operator.Skew:
                string pair = A(indices) + Markup.Infix(operation.Operator == Operator.Sym ? '+' : '−')
                    + A(indices[1], indices[0]);
                return Joined(Markup.Fraction("1", "2"), Markup.Fenced(pair));
            case Operator.Deviator:
                Expression mean = 1 / (Expression)a.Size * a.Apply(Operator.Trace);
                return new(Set(a - mean * new Identity(a.Size), indices, Binding.Sum), Binding.Sum);
            default:
                return Derivative(operation, indices);
        }
    }

    private Piece Derivative(Operation derivative, string[] indices)
    {
        Expression operand = derivative.Arguments[^1];
        string d = Markup.Prefix('∂');
        if (derivative.Operator == Operator.Grad)
        {
            return Joined(Partial(operand, indices[..^1], indices[^1]));
        }

        if (derivative.Operator is Operator.Ddt or Operator.Dx or Operator.Dy or Operator.Dz)
        {
            return Joined(Markup.Fraction(
                d + Set(operand, indices, Binding.Power), d + Letter(derivative.Operator.Name()[^1..])));
        }

        string k = Dummy();
        return derivative.Operator switch
        {
            Operator.Div => Joined(Partial(operand, [.. indices, k], k)),
            Operator.Advect => Joined(Set(derivative.Arguments[0], [k], Binding.Product), Partial(operand, indices, k)),
            _ => Joined(
                Markup.Fraction(
                    Markup.Superscript(d, "2") + Set(operand, indices, Binding.Power), Along(k) + Markup.Space + Along(k))),
        };
    }

    private string Partial(Expression operand, string[] indices, string direction) =>
        Markup.Fraction(Markup.Prefix('∂') + Set(operand, indices, Binding.Power), Along(direction));

    private string Along(string direction) => Markup.Prefix('∂') + Indexed(Letter("x"), [direction]);

    private Piece Component(string name, string[] indices) =>
        new(indices.Length == 0 ? Name(name, bold: false) : Indexed(name, string.Concat(indices)), Binding.Atom);

    private Piece Joined(params string[] factors) => new(string.Join(Markup.Space, factors), Binding.Product);

    private string Letter(string letter) => Markup.Variable(letter, bold: false);

    private string Indexed(string body, string[] indices) => Markup.Subscript(body, string.Concat(indices));

    private string Dummy() => Dummies[_used % Dummies.Length] + new string('\'', _used++ / Dummies.Length);
}
