namespace Tensite;

/// <summary>A fitted right-hand side. Expressions are in the expression language, in SI, with round-trip digits.</summary>
public sealed record Equation
{
    /// <summary>The sum of the terms, with their coefficients.</summary>
    public required string Expression { get; init; }

    /// <summary>
    /// With <see cref="SearchOptions.Potential"/>: the energy of which the equation is the derivative, in the inputs.
    /// </summary>
    public string? Potential { get; init; }

    /// <summary>That energy in its invariants, and the model that it is.</summary>
    public Energy? Energy { get; init; }

    /// <summary>The terms.</summary>
    public required IReadOnlyList<Term> Terms { get; init; }

    /// <summary>The fitted constants inside the terms, such as exponents, and a template's named constants.</summary>
    public IReadOnlyList<FittedConstant> Constants { get; init; } = [];

    /// <summary>The same equation with shared factors taken out, as in <c>f*(A + B)</c>, or null if none is shared.</summary>
    public string? Factored { get; init; }

    /// <summary>A form with simple fractions and grouped terms that fits as well, or null if the data allows none.</summary>
    public string? Tidy { get; init; }

    /// <summary>As <see cref="RelativeError"/>, for <see cref="Tidy"/>.</summary>
    public double? TidyError { get; init; }

    /// <summary>The paper's loss: the sum over all components of |prediction - target|^2 / |target|^2, unweighted.</summary>
    public double Loss { get; init; }

    /// <summary>The number of symbols and fitted constants.</summary>
    public int Complexity { get; init; }

    /// <summary>The norm of the residual over the norm of the target, over all components and points.</summary>
    public double RelativeError { get; init; }

    /// <summary>As <see cref="RelativeError"/>, with each block of points predicted from a fit to the others.</summary>
    public double? ValidationError { get; init; }

    /// <summary>As <see cref="RelativeError"/>, on <see cref="Problem.Test"/>.</summary>
    public double? TestError { get; init; }

    /// <summary>The error of each independent component of the target.</summary>
    public IReadOnlyList<ComponentError> Components { get; init; } = [];

    /// <summary>Divisors that change sign within the data, so that the equation has a pole inside the data's range.</summary>
    public IReadOnlyList<string> Poles { get; init; } = [];

    /// <summary>Divisors that are zero for some inputs: at rest, within the given ranges, or just beyond the data.</summary>
    public IReadOnlyList<string> VanishingDivisors { get; init; } = [];

    /// <summary>
    /// How it stands to each of <see cref="SearchOptions.Constraints"/>, beginning with the demand to be finite.
    /// </summary>
    public IReadOnlyList<ConstraintCheck> Constraints { get; init; } = [];

    /// <summary>
    /// The rows that were set aside as gross errors, counted from 0. No number or error of the equation uses them.
    /// </summary>
    public IReadOnlyList<int> Outliers { get; init; } = [];

    /// <summary>
    /// The constant that was taken out of each measured component, if the data has one. It is no part of the equation.
    /// </summary>
    public IReadOnlyList<Offset> Offsets { get; init; } = [];

    /// <summary>The laws of <see cref="SolverOptions.FurtherTargets"/> that go with this one.</summary>
    public IReadOnlyList<Companion> Companions { get; init; } = [];

    /// <summary>The right-hand side at the points of these fields. It is in SI, and carries no unit.</summary>
    /// <param name="fields">The inputs that the equation names, and any others.</param>
    /// <param name="dimension">The number of space dimensions, where no field shows it, as in <c>p*I</c>.</param>
    /// <exception cref="InputException">An input is missing, or the ranks or the numbers of points do not fit.</exception>
    public Field Evaluate(IReadOnlyList<Field> fields, int? dimension = null) =>
        Discovery.Evaluate(Expression, fields, dimension);

    /// <summary>The equation for reading, with each fitted number rounded to the digits that its interval supports.</summary>
    public override string ToString() => Expressions.NumberRounding.Round(Factored ?? Expression, DigitsOf);

    // At most five, since the full digits are in the table of terms.
    private int DigitsOf(double magnitude)
    {
        Uncertainty? uncertainty = Terms.FirstOrDefault(term => Math.Abs(term.Coefficient) == magnitude)?.Uncertainty
            ?? Constants.FirstOrDefault(constant => Math.Abs(constant.Value) == magnitude)?.Uncertainty;
        return Math.Min(5, uncertainty?.DigitsOf(magnitude) ?? 5);
    }
}

/// <summary>One term of an equation.</summary>
/// <param name="Coefficient">The number that multiplies it.</param>
/// <param name="Expression">The term without that number.</param>
public sealed record Term(double Coefficient, string Expression)
{
    /// <summary>The coefficient's SI unit, or null for a pure number.</summary>
    public string? Unit { get; init; }

    /// <summary>Null where the coefficient was given, or the data is too small to tell.</summary>
    public Uncertainty? Uncertainty { get; init; }

    /// <summary>The norm of the term, with its coefficient, over the norm of the target.</summary>
    public double Share { get; init; }

    /// <summary>The paper's loss of the equation refitted without this term.</summary>
    public double? LossWithout { get; init; }

    /// <summary>The log-likelihood that is lost when the equation is refitted without this term.</summary>
    public double? Evidence { get; init; }
}

/// <summary>A fitted constant other than a term's coefficient.</summary>
/// <param name="Name">Its name in a template, or else c1, c2 and so on, in the order of the expression.</param>
/// <param name="Value">Its value.</param>
/// <param name="Context">The smallest part of the equation that shows where it stands, with the name in its place.</param>
public sealed record FittedConstant(string Name, double Value, string Context)
{
    /// <summary>Its SI unit, or null for a pure number.</summary>
    public string? Unit { get; init; }

    /// <summary>Null where the data is too small to tell.</summary>
    public Uncertainty? Uncertainty { get; init; }
}

/// <summary>How well a number is known, given that the form of the equation is right.</summary>
/// <param name="StandardError">One standard error.</param>
/// <param name="Low">The lower end of the 95% interval.</param>
/// <param name="High">The upper end of the 95% interval.</param>
public sealed record Uncertainty(double StandardError, double Low, double High)
{
    /// <summary>The significant digits of a value down to the first of its standard error, and at least two.</summary>
    internal int DigitsOf(double value) => StandardError > 0 && value != 0
        ? (int)Math.Clamp(Math.Floor(Math.Log10(Math.Abs(value))) - Math.Floor(Math.Log10(StandardError)) + 1, 2, 17)
        : 17;
}

/// <summary>A constant error of one measured component, as a sensor that was not zeroed leaves.</summary>
/// <param name="Name">Such as <c>xy</c> or <c>z</c>; empty for a scalar.</param>
/// <param name="Value">What the data is too high by.</param>
public sealed record Offset(string Name, double Value);

/// <summary>The fit of one component of the target.</summary>
/// <param name="Name">Such as <c>xy</c> or <c>z</c>; empty for a scalar.</param>
/// <param name="RootMeanSquare">The root mean square of the residual.</param>
/// <param name="RelativeError">The same over that of the component, or of the largest one where this one is zero.</param>
public sealed record ComponentError(string Name, double RootMeanSquare, double RelativeError);
