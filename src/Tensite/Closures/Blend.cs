using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;

namespace Tensite.Closures;

/// <summary>
/// The form rest + damped/(1 + ratio + a1*g1 + a2*g2 + ...)^power, which reaches its limits whatever the positive numbers a are.
/// </summary>
/// <param name="Rest">The terms that stay as they are.</param>
/// <param name="Damped">What is divided.</param>
/// <param name="Power">Negative where the law grows away from its limit.</param>
/// <param name="Groups">
/// Those that may stand in the sum. None is negative, and each vanishes in the limit of the damped part.
/// </param>
internal sealed record Blend(Law Rest, Expression Damped, double Power, IReadOnlyList<Expression> Groups)
{
    /// <summary>A part of the sum without a fitted number, which takes the law to its second limit.</summary>
    public Expression? Ratio { get; init; }

    /// <summary>Where a group must take the law to its second limit, those that can.</summary>
    public IReadOnlyList<Expression>? Leaders { get; init; }

    /// <summary>An expression as one term with a known coefficient.</summary>
    public static LawTerm Fixed(Expression expression)
    {
        if (Polynomial.Of(expression).Terms is not [var only])
        {
            return new LawTerm(1, expression, []) { Coefficient = 1 };
        }

        Expression scalar = new Monomial(only.Monomial.Factors, Structure.Scalar).Expression;
        return new LawTerm(scalar, only.Monomial.Structure.ToExpression() ?? 1, []) { Coefficient = only.Coefficient };
    }

    /// <summary>The law in which the damped part has some factor.</summary>
    public Law Times(Expression factor) => Rest.With(Fixed(Damped).With(new Curve(factor)));

    /// <summary>The law with some groups in the sum.</summary>
    /// <param name="parts">Each group with its number.</param>
    /// <param name="power">What stands for the power, if not its value.</param>
    public Law With(IEnumerable<Expression> parts, Expression? power = null)
    {
        Expression[] all = [.. new[] { Ratio }.OfType<Expression>(), .. parts];
        return all.Length == 0
            ? Rest.With(Fixed(Damped))
            : Times(all.Aggregate((Expression)1, (sum, part) => sum + part).Pow(power ?? -Power));
    }
}
