using Tensite.Units;

namespace Tensite.Expressions.Canonical;

/// <summary>The rules that turn a tree into its canonical form.</summary>
internal static class Expansion
{
    public const int TermLimit = 20_000;

    // Higher powers of a sum read better, and lose fewer digits, unexpanded.
    private const int LargestExpandedPower = 3;

    public static Polynomial Of(Expression expression)
    {
        if (expression.ConstantValue is { } value)
        {
            return Single(value, Monomial.One);
        }

        if (expression is not Operation operation)
        {
            return Atom(expression);
        }

        if (operation.Operator == Operator.List)
        {
            return operation.IsZero ? new Polynomial([]) : Atom(operation.With([.. operation.Arguments.Select(Tidied)]));
        }

        Polynomial a = Of(operation.Arguments[0]);
        Polynomial b = operation.Arguments.Count > 1 ? Of(operation.Arguments[1]) : a;
        int size = operation.Arguments[0].Size;
        return operation.Operator switch
        {
            Operator.Add => a + b,
            Operator.Subtract => a + -1 * b,
            Operator.Negate => -1 * a,
            Operator.Multiply => Multiply(a, b),
            Operator.Divide when b.Terms.Count > 0 => Quotient(a, b) ?? Multiply(a, Power(b, -1)),
            Operator.Power when a.Terms.Count > 0 && operation.Arguments[1].ConstantValue is { } exponent => Power(a, exponent),
            Operator.Sqrt when a.Terms.Count > 0 && operation.Rank == 0 => Power(a, 0.5),
            Operator.TensorPower when operation.Arguments[1].ConstantValue is (0 or 1 or 2 or 3) and { } times =>
                Enumerable.Repeat(0.5 * (a + Transpose(a)), (int)times).Aggregate(Atom(new Identity(size)), Dot),
            Operator.Dot or Operator.DoubleDot or Operator.Outer when HasHighRank(operation) =>
                Pairs(a, b, (x, y) => Whole(operation.With(x.ToExpression()!, y.ToExpression()!))),
            Operator.Sym when HasHighRank(operation) => Rearranged(a, operation),
            Operator.Permute when operation.Rank == 2 => operation.IndexOrder[0] == 0 ? a : Transpose(a),
            Operator.Permute => Rearranged(a, operation),
            Operator.Dot => Dot(a, b),
            Operator.DoubleDot => Trace(Dot(a, Transpose(b))),
            Operator.Outer => Pairs(a, b, (x, y) => (1, null, x with { Right = y.Left })),
            Operator.Trace => Trace(a),
            Operator.Transpose => Transpose(a),
            Operator.Sym => 0.5 * (a + Transpose(a)),
            Operator.Skew => 0.5 * (a + -1 * Transpose(a)),
            Operator.Deviator => a + -1.0 / size * Multiply(Trace(a), Atom(new Identity(size))),
            Operator.Norm when a.Terms is [{ Monomial.Expression: Symbol { Rank: 1 or 2 } symbol } term] =>
                Math.Abs(term.Coefficient) * Power(
                    Of(new Operation(symbol.Rank == 1 ? Operator.Dot : Operator.DoubleDot, symbol, symbol)), 0.5),
            Operator.Inverse when a.Terms is [{ Monomial.Structure.Chain.Links: [var link] } term] => Inverse(term, link),

            // The norm of an expanded sum would be a difference of squares, so it keeps its argument.
            Operator.Norm => Atom(operation),
            _ => Atom(operation.With([.. operation.Arguments.Select((argument, i) => Tidied(argument, i == 0 ? a : b))])),
        };
    }

    private static bool HasHighRank(Operation operation) =>
        operation.Rank > 2 || operation.Arguments[0].Rank > 2 || operation.Arguments[^1].Rank > 2;

    // Products with a tensor of rank 3 or 4 give up their sums and scalar factors, and are otherwise left as they stand.
    private static (int, Expression?, Structure) Whole(Expression product) =>
        product.Rank == 0 ? (1, product, Structure.Scalar) : (1, null, Structure.Of(product));

    private static Polynomial Rearranged(Polynomial a, Operation operation) => new(a.Terms.Select(term => Join(
        term.Coefficient,
        term.Monomial.Factors,
        Whole(operation.With([term.Monomial.Structure.ToExpression()!, .. operation.Arguments.Skip(1)])))));

    private static Expression Tidied(Expression original) => Tidied(original, Of(original));

    private static Expression Tidied(Expression original, Polynomial form) =>
        form.ToExpression() is { } tidy && tidy.Type == original.Type ? tidy : original;

    private static Polynomial Single(double coefficient, Monomial monomial) => new([new Summand(coefficient, monomial)]);

    private static Polynomial Atom(Expression atom, double exponent = 1) => Single(
        1, atom.Rank == 0 ? new Monomial([new Factor(atom, exponent)], Structure.Scalar) : new Monomial([], Structure.Of(atom)));

    private static Polynomial Multiply(Polynomial a, Polynomial b) => Pairs(a, b, (x, y) => (1, null, x.Size > 0 ? x : y));

    private static Polynomial Dot(Polynomial a, Polynomial b) => Pairs(a, b, (x, y) => x.Dot(y));

    private static Polynomial Pairs(
        Polynomial a, Polynomial b, Func<Structure, Structure, (int, Expression?, Structure)> combine) =>
        (long)a.Terms.Count * b.Terms.Count > TermLimit
            ? throw new InputException($"The expression expands to more than {TermLimit} terms. Name its parts in definitions.")
            : new Polynomial(a.Terms.SelectMany(x => b.Terms.Select(y => Join(
                x.Coefficient * y.Coefficient,
                x.Monomial.Factors.Concat(y.Monomial.Factors),
                combine(x.Monomial.Structure, y.Monomial.Structure)))));

    private static Summand Join(
        double coefficient, IEnumerable<Factor> factors, (int Sign, Expression? Scalar, Structure Structure) part) =>
        part.Scalar is null or Number
            ? new Summand(coefficient * part.Sign * (part.Scalar?.ConstantValue ?? 1), new Monomial(factors, part.Structure))
            : new Summand(coefficient * part.Sign, new Monomial(factors.Append(new Factor(part.Scalar, 1)), part.Structure));

    private static Polynomial Transpose(Polynomial a) => new(a.Terms.Select(term =>
    {
        (int sign, Structure structure) = term.Monomial.Structure.Transpose();
        return Join(term.Coefficient, term.Monomial.Factors, (sign, null, structure));
    }));

    private static Polynomial Trace(Polynomial a) => new(a.Terms.Select(term =>
    {
        (int sign, Expression atom) = term.Monomial.Structure.Trace();
        return Join(term.Coefficient, term.Monomial.Factors, (sign, atom, Structure.Scalar));
    }));

    private static Polynomial Inverse(Summand term, Link link)
    {
        Polynomial inverse = link.Atom is Operation { Operator: Operator.Inverse }
            ? Of(link.Atom.Arguments[0])
            : Atom(link.Atom.Apply(Operator.Inverse));
        return Multiply(
            Power(Single(term.Coefficient, new Monomial(term.Monomial.Factors, Structure.Scalar)), -1),
            link.Transposed ? Transpose(inverse) : inverse);
    }

    // Finds a = m*b for one monomial m, which expanding the numerator alone would hide.
    private static Polynomial? Quotient(Polynomial a, Polynomial b) => b.Terms.Count < 2 || a.Terms.Count != b.Terms.Count ? null
        : b.Terms.Select(divisor => Multiply(new Polynomial([a.Terms[0]]), Power(new Polynomial([divisor]), -1)))
            .FirstOrDefault(quotient => (a + -1 * Multiply(quotient, b)).Terms.Count == 0);

    private static Polynomial Power(Polynomial a, double exponent)
    {
        bool whole = exponent % 1 == 0;
        if (whole && exponent is >= 0 and <= LargestExpandedPower)
        {
            return Enumerable.Repeat(a, (int)exponent).Aggregate(Single(1, Monomial.One), Multiply);
        }

        // What all terms share comes out of the bracket. Under a root only positive factors may, and under any other power
        // none, since only their product need be free of units.
        bool root = Rational.Near(exponent, 12, 1e-14) is not null;
        Factor[] shared = [.. a.Terms[0].Monomial.Factors
            .Where(factor => whole || (root && factor.Atom.IsNonNegative))
            .Select(factor => factor with { Exponent = SharedExponent(a, factor) })];
        double scale = a.Terms.Count > 1 ? 1 : whole ? a.Terms[0].Coefficient : Math.Abs(a.Terms[0].Coefficient);
        var divisor = new Monomial(shared.Select(factor => factor with { Exponent = -factor.Exponent }), Structure.Scalar);
        Expression rest = new Polynomial(a.Terms.Select(t => new Summand(t.Coefficient / scale, t.Monomial.Times(divisor))))
            .ToExpression()!;
        IEnumerable<Factor> factors = shared.Select(factor => factor with { Exponent = factor.Exponent * exponent });
        return Single(Math.Pow(scale, exponent),
            new Monomial(rest.ConstantValue == 1 ? factors : factors.Append(new Factor(rest, exponent)), Structure.Scalar));
    }

    private static double SharedExponent(Polynomial a, Factor factor) => Math.Sign(factor.Exponent)
        * a.Terms.Min(term => Math.Max(0, Math.Sign(factor.Exponent) * term.Monomial.ExponentOf(factor.Atom)));
}
