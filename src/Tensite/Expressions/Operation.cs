namespace Tensite.Expressions;

/// <summary>An operator or function applied to its arguments.</summary>
internal sealed class Operation : Expression
{
    /// <summary>Keeps every recursive walk far from the end of the stack.</summary>
    public const int DepthLimit = 400;

    /// <exception cref="InputException">The ranks or the units do not fit.</exception>
    public Operation(Operator op, params Expression[] arguments)
        : this(op, arguments, TypeRules.ResultOf(op, arguments))
    {
    }

    private Operation(Operator op, Expression[] arguments, TensorType type)
        : base(type)
    {
        (Operator, Arguments) = (op is Operator.Power or Operator.TensorPower ? PowerOf(Rank) : op, arguments);
        foreach (Expression argument in arguments)
        {
            Depth = Math.Max(Depth, 1 + argument.Depth);
            HasParameter |= argument.HasParameter;
        }

        if (Depth > DepthLimit)
        {
            throw new InputException($"The expression is nested more than {DepthLimit} deep. Split it into definitions.");
        }

        ConstantValue = arguments[0].ConstantValue is { } a && arguments[^1].ConstantValue is { } b ? Fold(op, a, b) : null;
    }

    public Operator Operator { get; }

    /// <summary>Whether it is written with '*', '/' or '@'. A contraction to a scalar is written as dot().</summary>
    public bool IsProduct => Operator is Operator.Multiply or Operator.Divide || (Operator == Operator.Dot && Rank > 0);

    /// <summary>Whether it is a function of a symmetric tensor through its eigenvalues, such as <c>log(C)</c>.</summary>
    public bool IsSpectral =>
        Rank == 2 && (Operator == Operator.TensorPower || (Operator > Operator.Negate && Operator.Row().Kernel is not null));

    /// <summary>Of <c>permute</c>: the index of its argument, from 0, that each index of the result is.</summary>
    public int[] IndexOrder => [.. Arguments.Skip(1).Select(place => (int)place.ConstantValue!.Value - 1)];

    public override IReadOnlyList<Expression> Arguments { get; }

    public override int Depth { get; }

    public override bool HasParameter { get; }

    public override double? ConstantValue { get; }

    public override bool IsZero => Operator == Operator.List ? Arguments.All(entry => entry.IsZero) : base.IsZero;

    public override bool IsNonNegative => Rank == 0 && Operator switch
    {
        Operator.Add or Operator.Multiply or Operator.Divide => Arguments[0].IsNonNegative && Arguments[1].IsNonNegative,
        Operator.Dot or Operator.DoubleDot => Arguments[0].Text == Arguments[1].Text,
        Operator.Power => Arguments[0].IsNonNegative || Arguments[1].ConstantValue % 2 == 0,
        _ => Operator.Row().IsNonNegative,
    };

    /// <summary>As the constructor, where the gradient of a scalar needs to be told the size of the space.</summary>
    public static Operation InSpace(int size, Operator op, params Expression[] arguments) =>
        new(op, arguments, TypeRules.ResultOf(op, arguments, size));

    /// <summary>A derivative whose unit follows from the scope's coordinates. Any other operation stays as it is.</summary>
    public Operation Per(Scope scope) => !Operator.IsDerivative() ? this : new(Operator, [.. Arguments], Type with
    {
        Dimension = Dimension * (Units.Dimension.OfTime / scope.Time).Pow(Operator.Row().TimeOrder)
            * (Units.Dimension.OfLength / scope.Length).Pow(Operator.Row().SpaceOrder),
    });

    /// <summary>The same operation on other arguments. A derivative keeps the unit of its coordinates.</summary>
    public Operation With(params Expression[] arguments)
    {
        Operation other = InSpace(Size, Operator, arguments);
        return !Operator.IsDerivative() ? other : new(Operator, arguments, other.Type with
        {
            Dimension = other.Dimension * Dimension / TypeRules.ResultOf(Operator, [.. Arguments], Size).Dimension,
        });
    }

    private static Operator PowerOf(int rank) => rank == 0 ? Operator.Power : Operator.TensorPower;

    private static double? Fold(Operator op, double a, double b) =>
        op is <= Operator.Negate or Operator.Sqrt ? op.Calculate(a, b) : null;
}
