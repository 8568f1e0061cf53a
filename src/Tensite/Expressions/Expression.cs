using Tensite.Units;

namespace Tensite.Expressions;

/// <summary>An immutable tree whose ranks and units were checked as it was built.</summary>
internal abstract class Expression(TensorType type)
{
    private string? _text;

    public TensorType Type { get; } = type;

    public int Rank => Type.Rank;

    public int Size => Type.Size;

    public Dimension Dimension => Type.Dimension;

    public virtual IReadOnlyList<Expression> Arguments => [];

    public virtual int Depth => 1;

    /// <summary>The value of arithmetic on plain numbers, such as <c>-2/3</c>.</summary>
    public virtual double? ConstantValue => null;

    /// <summary>Whether this is a plain 0, or a literal of nothing else. It fits any unit.</summary>
    public virtual bool IsZero => ConstantValue == 0;

    /// <summary>Whether this is a scalar that cannot be negative.</summary>
    public virtual bool IsNonNegative => false;

    /// <summary>Whether a constant that is to be fitted stands anywhere in it.</summary>
    public virtual bool HasParameter => this is Parameter;

    public bool HasDerivative => Nodes().Any(node => node is Operation operation && operation.Operator.IsDerivative());

    /// <summary>The text, with round-trip digits. It parses back, and equal text means an equal tree.</summary>
    public string Text => _text ??= ExpressionPrinter.Print(this);

    public static implicit operator Expression(double value) => new Number(value);

    public static Expression operator +(Expression a, Expression b) => new Operation(Operator.Add, a, b);

    public static Expression operator -(Expression a, Expression b) => new Operation(Operator.Subtract, a, b);

    public static Expression operator *(Expression a, Expression b) => new Operation(Operator.Multiply, a, b);

    public static Expression operator /(Expression a, Expression b) => new Operation(Operator.Divide, a, b);

    public static Expression operator -(Expression a) => new Operation(Operator.Negate, a);

    public Expression Pow(Expression exponent) => new Operation(Operator.Power, this, exponent);

    public Expression Dot(Expression other) => new Operation(Operator.Dot, this, other);

    public Expression Apply(Operator function) => new Operation(function, this);

    /// <summary>The tensor whose index k is index order[k] of this one.</summary>
    public Expression Permuted(int[] order) => order.SequenceEqual(order.Order())
        ? this
        : new Operation(Operator.Permute, [this, .. order.Select(index => new Number(index + 1))]);

    /// <summary>Puts a scalar at the front of a product, so that the text needs no brackets.</summary>
    public Expression ScaledBy(Expression factor) => this switch
    {
        Number { ConstantValue: 1 } => factor,
        Operation { IsProduct: true } product =>
            new Operation(product.Operator, product.Arguments[0].ScaledBy(factor), product.Arguments[1]),
        _ => factor * this,
    };

    /// <summary>This node and all below it, parents first.</summary>
    public IEnumerable<Expression> Nodes()
    {
        var pending = new Stack<Expression>([this]);
        while (pending.TryPop(out Expression? node))
        {
            yield return node;
            for (int i = node.Arguments.Count - 1; i >= 0; i--)
            {
                pending.Push(node.Arguments[i]);
            }
        }
    }

    /// <summary>Rebuilds the tree, with each node for which the function gives a value replaced by it.</summary>
    public Expression Replace(Func<Expression, Expression?> replacement)
    {
        if (replacement(this) is { } replaced)
        {
            return replaced;
        }

        if (this is not Operation operation)
        {
            return this;
        }

        var arguments = new Expression[Arguments.Count];
        bool isSame = true;
        for (int i = 0; i < arguments.Length; i++)
        {
            Expression argument = Arguments[i];
            arguments[i] = argument.Replace(replacement);
            isSame &= arguments[i] == argument;
        }

        return isSame ? this : operation.With(arguments);
    }

    public sealed override string ToString() => Text;
}
