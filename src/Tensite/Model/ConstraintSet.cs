namespace Tensite;

/// <summary>
/// What physics demands of the law, beyond the data. The law is finite, and all of <see cref="Holds"/> is true, throughout
/// <see cref="Ranges"/>, for inputs of the kinds that the data shows in any direction.
/// </summary>
public sealed record ConstraintSet
{
    /// <summary>Comparisons in which the target's name stands for the law, such as <c>min_eigenvalue(R) >= 0</c>.</summary>
    public IReadOnlyList<string> Holds { get; init; } = [];

    /// <summary>The laws that it must approach.</summary>
    public IReadOnlyList<Limit> Limits { get; init; } = [];

    /// <summary>An input that has none gets the range of the data, widened.</summary>
    public IReadOnlyList<InputRange> Ranges { get; init; } = [];

    /// <summary>All the constraints, on one line.</summary>
    public override string ToString() => string.Join("; ", [.. Holds, .. Limits.Select(limit => limit.ToString()),
        .. Ranges.Select(range => FormattableString.Invariant($"{range.Input} from {range.Low} to {range.High}"))]);
}

/// <summary>
/// An asymptote: the law's relative distance from another vanishes as one input goes somewhere and the others stay.
/// </summary>
/// <param name="Input">The input that moves. Of a vector or tensor, the norm does.</param>
/// <param name="To">0 or infinity; for a scalar also any other value, in the unit that the input was given in.</param>
/// <param name="Law">An expression of the inputs, without unknowns.</param>
public sealed record Limit(string Input, double To, string Law)
{
    /// <summary>Such as <c>-mu*du_dy as Kn -> 0</c>.</summary>
    public override string ToString() =>
        $"{Law} as {Input} -> {(double.IsFinite(To) ? Expressions.ExpressionPrinter.Format(To) : To > 0 ? "inf" : "-inf")}";
}

/// <summary>The values of an input for which the constraints must hold, in the unit that it was given in.</summary>
/// <param name="Input">Of a vector or tensor, the range is that of its norm.</param>
/// <param name="Low">The least value.</param>
/// <param name="High">The greatest value. It may be infinite.</param>
public sealed record InputRange(string Input, double Low, double High);

/// <summary>Whether an equation obeys one constraint, and how that was established.</summary>
/// <param name="Constraint">A comparison as it was given, a limit, or <c>finite</c>.</param>
/// <param name="IsMet">Whether it holds.</param>
public sealed record ConstraintCheck(string Constraint, bool IsMet)
{
    /// <summary>Whether it is an identity of the equation's form, which holds whatever the fitted numbers are.</summary>
    public bool IsByConstruction { get; init; }

    /// <summary>On how many random inputs it was tried. They are not those that the fit used.</summary>
    public int Probes { get; init; }

    /// <summary>
    /// At the worst probe, what an inequality has to spare, over the size of its parts. For an equality or a limit it is minus
    /// the relative distance. Null for <c>finite</c>.
    /// </summary>
    public double? Margin { get; init; }

    /// <summary>The inputs at the worst probe, where the constraint is broken or an inequality comes closest to it.</summary>
    public string? Where { get; init; }
}

/// <summary>The relative error on one case, in <see cref="SearchOptions.Measure"/> if there is one.</summary>
/// <param name="Case">Its number in <see cref="Problem.Cases"/>, or null for all the cases together.</param>
/// <param name="IsTest">Whether it belongs to <see cref="Problem.Test"/>.</param>
/// <param name="Points">How many points it has.</param>
/// <param name="Error">That of the equation.</param>
/// <param name="BaselineError">That of <see cref="SearchOptions.Baseline"/>, if there is one.</param>
public sealed record CaseError(int? Case, bool IsTest, int Points, double Error, double? BaselineError);
