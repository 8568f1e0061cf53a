namespace Tensite.Expressions.Functions;

/// <summary>The rank of a result. It throws an <see cref="InputException"/> where the arguments do not fit.</summary>
internal delegate int RankRule(string name, Expression[] arguments);

/// <summary>How the unit of a result follows from those of the arguments.</summary>
internal enum UnitRule
{
    /// <summary>The arguments and the result are pure numbers.</summary>
    Pure,

    /// <summary>The arguments share one unit, which the result has too. Zero fits any unit.</summary>
    Alike,
    Product,
    Quotient,

    /// <summary>The first argument's, to the power of the second.</summary>
    Power,
    Root,
    Reciprocal,

    /// <summary>The argument's, to the power of the number of space dimensions.</summary>
    Volume,
}

/// <summary>
/// All that is known of one operator or function. The defaults are those of a function of one pure number, such as tanh.
/// </summary>
/// <param name="Name">As the expression language has it.</param>
internal sealed record FunctionRow(string Name)
{
    /// <summary>The <see cref="Arity"/> of a function whose rank rule counts its arguments.</summary>
    public const int AnyNumber = -1;

    /// <summary>The row's key. The table gives one to a row that has none.</summary>
    public Operator? Operator { get; init; }

    public int Arity { get; init; } = 1;

    public RankRule Rank { get; init; } = RankRules.Scalars;

    public UnitRule Units { get; init; }

    /// <summary>The value for scalar arguments, of which the second repeats a sole one. Tensor algebra has none.</summary>
    public Func<double, double, double>? Kernel { get; init; }

    /// <summary>From the first argument, the last one and the value: the partial derivative in each argument.</summary>
    public Func<Expression, Expression, Expression, Expression[]>? Derivative { get; init; }

    /// <summary>What it adds to the complexity of its arguments.</summary>
    public int Price { get; init; } = 1;

    /// <summary>Outside these bounds on its argument it has no value.</summary>
    public (double Low, double High) Domain { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The name under which the key <c>functions</c> allows it. The search tries every function that has one.</summary>
    public string? Family { get; init; }

    /// <summary>Whether it repeats itself, so that the search has to scan for its frequency.</summary>
    public bool IsPeriodic { get; init; }

    /// <summary>
    /// The argument that gives a value. The search tries it too, and looks at a target from inside the function.
    /// </summary>
    public Func<Expression, Expression>? Inverse { get; init; }

    /// <summary>Whether its value as a scalar cannot be negative.</summary>
    public bool IsNonNegative { get; init; }

    /// <summary>How many times it differentiates in space.</summary>
    public int SpaceOrder { get; init; }

    /// <summary>How many times it differentiates in time.</summary>
    public int TimeOrder { get; init; }

    /// <summary>What the exports call a function of scalars.</summary>
    public Spellings Spellings { get; init; } = new();
}
