using Tensite.Expressions;

namespace Tensite.IO.Export.Typesetting;

/// <summary>Tensors in bold, without indices.</summary>
internal sealed class DirectNotation(IMarkup markup, IReadOnlyDictionary<string, MathName> names, int? digits)
    : Notation(markup, names, digits)
{
    protected override Piece Tensorial(Expression expression, string[] indices)
    {
        if (expression is UnitVector axis)
        {
            return new(Markup.Subscript(Markup.Variable("e", bold: true), Markup.Variable(axis.Name[2..], false)), Binding.Atom);
        }

        if (expression is not Operation operation)
        {
            string name = expression is Symbol symbol ? symbol.Name : "I";
            bool isGradient = Names.GetValueOrDefault(name)?.IsGradient == true;
            return new(Name(name, expression.Rank > 0), isGradient ? Binding.Power : Binding.Atom);
        }

        string nabla = Markup.Prefix('∇'), partial = Markup.Prefix('∂');
        string First(Binding least = Binding.Power) => Set(operation.Arguments[0], [], least);
        string Last() => Set(operation.Arguments[^1], [], Binding.Power);
        Piece Between(string left, char sign, string right) => new(left + Markup.Infix(sign) + right, Binding.Contraction);
        Piece Raised(string exponent) => new(Markup.Superscript(First(Binding.Atom), exponent), Binding.Power);
        return operation.Operator switch
        {
            Operator.Dot => Between(Link(operation.Arguments[0]), '·', Link(operation.Arguments[1])),
            Operator.DoubleDot => Between(First(), ':', Last()),
            Operator.Outer => Between(Dyad(operation.Arguments[0]), '⊗', Dyad(operation.Arguments[1])),
            Operator.List => new(Markup.Fenced(Listed(operation), '['), Binding.Atom),
            Operator.MinEigenvalue or Operator.MaxEigenvalue => new(
                Markup.Subscript(Markup.Variable("λ", false), Markup.Word(operation.Operator.Name()[..3]))
                + Markup.Fenced(First(Binding.Sum)), Binding.Atom),
            Operator.Cross => Between(First(), '×', Last()),
            Operator.Inverse => Raised(Markup.Prefix('−') + "1"),
            Operator.Transpose => Raised(Markup.Word("T")),
            Operator.Norm => new(Markup.Fenced(First(Binding.Sum), '‖'), Binding.Atom),
            Operator.Grad => new(nabla + First(Binding.Atom), Binding.Power),
            Operator.Div => Between(nabla, '·', First()),
            Operator.Curl => Between(nabla, '×', First()),
            Operator.Laplacian => new(Markup.Superscript(nabla, "2") + First(Binding.Atom), Binding.Product),
            Operator.Ddt or Operator.Dx or Operator.Dy or Operator.Dz => new(
                Markup.Fraction(partial + First(Binding.Atom), partial + Markup.Variable(operation.Operator.Name()[^1..], false)),
                Binding.Product),
            Operator.Advect => new(Markup.Fenced(Between(First(), '·', nabla).Text) + Markup.Space + Last(), Binding.Product),
            var op => Call(op.Name(), Listed(operation)),
        };
    }

    // A product of tensors is associative, so a chain of them needs no brackets.
    private string Link(Expression operand) =>
        Set(operand, [], operand is Operation { Operator: Operator.Dot, Arguments: [{ Rank: 2 }, { Rank: 2 }] }
            ? Binding.Contraction
            : Binding.Power);

    private string Dyad(Expression operand) =>
        Set(operand, [], operand is Operation { Operator: Operator.Outer } ? Binding.Contraction : Binding.Power);
}
