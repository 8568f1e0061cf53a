using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;

namespace Tensite.Selection;

/// <summary>Writes a law the way people do.</summary>
/// <param name="law">The form.</param>
/// <param name="constant">What stands for each inner constant: by default its value.</param>
internal sealed class LawText(Law law, Func<int, Expression>? constant = null)
{
    /// <summary>A template's name for each inner constant, or else c1, c2 and so on.</summary>
    public static string[] ConstantNames(Law law, Scope scope)
    {
        var names = new string[law.Constants.Length];
        int number = 0;
        foreach ((Curve curve, int[] slots) in law.Curves.Zip(law.Slots))
        {
            foreach ((string name, int slot) in curve.Names.Zip(slots))
            {
                names[slot] = name;
                while (Fitting.Curve.IsOwn(names[slot]) || scope.Names.ContainsKey(names[slot]))
                {
                    names[slot] = $"c{++number}";
                }
            }
        }

        return names;
    }

    /// <summary>
    /// The sum of some of a candidate's terms with their coefficients, each perhaps rewritten first. Zero for none.
    /// </summary>
    public static Expression PartialSum(Candidate candidate, Func<LawTerm, bool> chosen, Func<LawTerm, LawTerm>? rewrite = null)
    {
        var parts = candidate.Law.Terms.Index().Where(term => chosen(term.Item)).ToList();
        var text = new LawText(new Law(parts.Select(part => rewrite?.Invoke(part.Item) ?? part.Item)));
        return parts.Count == 0 ? 0 : text.Sum(i => candidate.Coefficients[parts[i].Index]);
    }

    public Expression Curve(Curve curve)
    {
        int[] slots = law.Slots[Array.IndexOf(law.Curves, curve)];
        return Neaten(curve.Substitute(i => constant?.Invoke(slots[i]) ?? law.Constants[slots[i]]));
    }

    /// <summary>A term without its coefficient.</summary>
    public Expression Term(LawTerm term)
    {
        if (term.Curves.Length > 0)
        {
            return Times(WithCurves(term.Scalar, term.Curves), term.Structure);
        }

        // The canonical form would multiply out the square of a sum below the fraction bar.
        bool raisesSum = term.Base.Nodes().Any(node => node is Operation
        {
            Operator: Operator.Power,
            Arguments: [Operation { Operator: Operator.Add or Operator.Subtract }, { ConstantValue: 2 or 3 }],
        });
        return !raisesSum && term.StatedCost is null && Polynomial.Of(term.Base).Terms is [{ Coefficient: 1 } only]
            ? only.Monomial.Expression
            : Times(term.Scalar, term.Structure);
    }

    /// <summary>The sum of all terms. A coefficient is a number, a fraction or a name.</summary>
    public Expression Sum(Func<int, Expression> coefficient) => Sum(law.Terms.Select((term, k) => (coefficient(k), Term(term))));

    /// <summary>The sum with shared curves, and what else their terms share, taken out. Null if no curve is shared.</summary>
    public Expression? Factored(Func<int, Expression> coefficient)
    {
        var groups = law.Terms.Index().GroupBy(term => term.Item.Curves.Length == 0
            ? $"term {term.Index}"
            : string.Join(',', term.Item.Curves.Select(curve => Array.IndexOf(law.Curves, curve)).Order())).ToList();

        // Taking a factor out of a scalar that holds a sum would multiply that sum out.
        bool holdsSum = law.Terms.Any(term => term.Scalar.Nodes().Any(node => node is Operation { Operator: Operator.Add }));
        return holdsSum || groups.Count == law.Terms.Length ? null : Sum(groups.Select(group =>
        {
            (int first, LawTerm leader) = group.First();
            if (group.Count() == 1)
            {
                return (coefficient(first), Term(leader));
            }

            Expression shared = SharedFactor([.. group.Select(term => term.Item.Scalar)]);
            Expression inner = Sum(group.Select(term =>
                (coefficient(term.Index),
                    Term(new LawTerm(Polynomial.Of(term.Item.Scalar / shared).ToExpression()!, term.Item.Structure, [])))));
            return (1, WithCurves(shared, leader.Curves) * inner);
        }));
    }

    private static Expression Sum(IEnumerable<(Expression Coefficient, Expression Term)> terms) =>
        terms.Select(term => term.Coefficient.ConstantValue is 1 or -1
            ? Polynomial.Sum([(term.Coefficient.ConstantValue.Value, term.Term)])
            : term.Term.ScaledBy(term.Coefficient)).Aggregate((sum, next) => Signed(sum, next, adding: true));

    private static Expression Times(Expression scalar, Expression rest) =>
        scalar.ConstantValue == 1 ? rest : rest.ScaledBy(scalar);

    private static Expression SharedFactor(Expression[] scalars)
    {
        Monomial[] monomials =
            [.. scalars.Select(scalar => Polynomial.Of(scalar).Terms is [var only] ? only.Monomial : Monomial.One)];
        return new Monomial(monomials[0].Factors.Where(factor => Array.TrueForAll(monomials, other =>
            other.ExponentOf(factor.Atom) == factor.Exponent)),
            Structure.Scalar).Expression;
    }

    // c*(a/b) becomes c*a/b, c*a^-1 becomes c/a, and a + -c*b becomes a - c*b.
    private static Expression Neaten(Expression expression)
    {
        if (expression is not Operation operation)
        {
            return expression;
        }

        Expression[] arguments = [.. operation.Arguments.Select(Neaten)];
        return operation.Operator switch
        {
            Operator.Multiply when arguments[0].Rank == 0 => TimesOrOver(arguments[0], arguments[1]),
            Operator.Negate => WithoutMinus(arguments[0]) ?? Polynomial.Sum([(-1, arguments[0])]),
            Operator.Add or Operator.Subtract => Signed(arguments[0], arguments[1], operation.Operator == Operator.Add),
            _ => operation.With(arguments),
        };
    }

    private static Operation Signed(Expression left, Expression right, bool adding)
    {
        if (adding && right is Operation { Operator: Operator.Add or Operator.Subtract, Rank: 0 } sum)
        {
            return Signed(Signed(left, sum.Arguments[0], adding), sum.Arguments[1], sum.Operator == Operator.Add);
        }

        Expression? magnitude = WithoutMinus(right);
        return new Operation(adding == magnitude is null ? Operator.Add : Operator.Subtract, left, magnitude ?? right);
    }

    private static Expression? WithoutMinus(Expression product) => product switch
    {
        Number { Value: < 0 } number => -number.Value,
        Operation { Operator: Operator.Negate } => product.Arguments[0],
        Operation { Operator: Operator.Multiply or Operator.Divide or Operator.Dot } operation
            when WithoutMinus(operation.Arguments[0]) is { } first =>
            first.ConstantValue == 1 && operation.Operator == Operator.Multiply
                ? operation.Arguments[1]
                : operation.With(first, operation.Arguments[1]),
        _ => null,
    };

    private static Expression TimesOrOver(Expression scalar, Expression factor) =>
        factor is Operation { Operator: Operator.Power, Arguments: [var divisor, { ConstantValue: < 0 and { } power }] }
        && power % 1 == 0
            ? scalar / (power == -1 ? divisor : divisor.Pow(-power))
            : Times(scalar, factor);

    private Expression WithCurves(Expression scalar, Curve[] curves) => curves.Select(Curve).Aggregate(scalar, TimesOrOver);
}
