using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Search.Formulas;
using Tensite.Search.Priors;
using Tensite.Units;

namespace Tensite.Solving;

/// <summary>Splits a law as it is written into terms, and makes the numbers inside them constants that can be tuned.</summary>
internal sealed class StartingLaw(RegressionTask task, int owner)
{
    private readonly Dictionary<string, Curve> _curves = [];
    private int _named;

    /// <summary>A term without its numeric factor. Its inner numbers stay as they are.</summary>
    /// <exception cref="InputException">It is not valid, or has the wrong rank or unit.</exception>
    public OwnedTerm Fixed(string text) => Parse(text) is { } term
        ? Split(Factors(term, 1), isTuned: false).Term
        : throw new InputException("It is zero.");

    /// <param name="text">The law.</param>
    /// <param name="listed">Terms that the user listed. They keep their inner numbers in the start too.</param>
    /// <exception cref="InputException">It is not valid, or has the wrong rank or unit.</exception>
    public List<(OwnedTerm Term, double Coefficient)> Read(string text, IReadOnlyList<OwnedTerm> listed)
    {
        List<(OwnedTerm Term, double Coefficient)> parts = [];
        bool IsListed(List<Factor> product) => listed.Any(other => other.Key == Split(product, isTuned: false).Term.Key);
        foreach (List<Factor> product in Parse(text) is { } law ? Summands(law, IsListed) : [])
        {
            (OwnedTerm term, double coefficient) = Split(product, isTuned: false);
            parts.Add(listed.FirstOrDefault(other => other.Key == term.Key) is { } same
                ? (same, coefficient * Leading(term) / Leading(same))
                : Split(product, isTuned: true));
        }

        return [.. parts.GroupBy(part => part.Term.Key).Select(like =>
            (like.First().Term, like.Sum(part => part.Coefficient * Leading(part.Term)) / Leading(like.First().Term)))];
    }

    private static double Leading(OwnedTerm term) => Polynomial.Of(term.Term.Base).Terms[0].Coefficient;

    private static bool IsSum(Expression node) => node is Operation { Operator: Operator.Add or Operator.Subtract };

    private static List<Factor> Factors(Expression product, int power) => product switch
    {
        { ConstantValue: not null } => [new(product, power)],
        Operation { Operator: Operator.Negate, Arguments: [var a] } => [new(-1, 1), .. Factors(a, power)],
        Operation { Operator: Operator.Multiply, Arguments: [var a, var b] } => [.. Factors(a, power), .. Factors(b, power)],
        Operation { Operator: Operator.Divide, Arguments: [var a, var b] } => [.. Factors(a, power), .. Factors(b, -power)],
        Operation { Operator: Operator.Dot, Arguments: [var a, var b] } dot => OfContraction(dot, Factors(a, 1), b, power),
        _ => [new(product, power)],
    };

    // The text c*A@B is read as (c*A)@B.
    private static List<Factor> OfContraction(Operation dot, List<Factor> left, Expression right, int power) =>
    [
        .. left.Where(factor => factor.Atom.Rank == 0).Select(factor => factor with { Exponent = factor.Exponent * power }),
        new(dot.With(left.Single(factor => factor.Atom.Rank > 0).Atom, right), power),
    ];

    // Sums of scalars are multiplied out. One of tensors inside a product, such as S@W - W@S, may be what makes the term
    // symmetric. A term that the user listed stays whole.
    private static List<List<Factor>> Summands(Expression law, Predicate<List<Factor>>? staysWhole = null)
    {
        if (law is Operation { Operator: Operator.Negate, Arguments: [var negated] })
        {
            return Times([new(-1, 1)], Summands(negated, staysWhole));
        }

        if (law is Operation { Arguments: [var a, var b], ConstantValue: null } sum && IsSum(sum))
        {
            List<Factor> sign = [new(sum.Operator == Operator.Add ? 1 : -1, 1)];
            return [.. Summands(a, staysWhole), .. Times(sign, Summands(b, staysWhole))];
        }

        List<List<Factor>> products = law.IsZero ? [] : [[]];
        List<Factor> factors = Factors(law, 1);
        if (!law.IsZero && !factors.Exists(factor => factor.Atom.IsZero) && staysWhole?.Invoke(factors) == true)
        {
            return [factors];
        }

        foreach (Factor factor in factors)
        {
            bool opens = factor is { Exponent: 1, Atom: { Rank: 0, ConstantValue: null } } && IsSum(factor.Atom);
            products = [.. products.SelectMany(product => Times(product, opens ? Summands(factor.Atom) : [[factor]]))];
        }

        return products.FindAll(product => !product.Exists(factor => factor.Atom.IsZero));
    }

    private static List<List<Factor>> Times(List<Factor> product, List<List<Factor>> sum) =>
        sum.ConvertAll<List<Factor>>(summand => [.. product, .. summand]);

    private static Expression Product(IEnumerable<Factor> factors) =>
        factors.OrderByDescending(factor => factor.Exponent).Aggregate(
        (Expression)1,
        (product, next) =>
            next.Exponent < 0 ? product / next.Atom : product.ConstantValue == 1 ? next.Atom : product * next.Atom);

    private Expression? Parse(string text)
    {
        Expression law = task.Scope.Parse(text);
        return law.IsZero || Polynomial.Of(law).Terms.Count == 0 ? null : Prior.Parse(task, text, task.Scope);
    }

    private (OwnedTerm Term, double Coefficient) Split(List<Factor> product, bool isTuned)
    {
        double coefficient =
            product.Aggregate(1.0, (number, factor) => number * Math.Pow(factor.Atom.ConstantValue ?? 1, factor.Exponent));
        List<Factor> factors = product.FindAll(factor => factor.Atom.ConstantValue is null);
        CheckUnit(Product(factors));
        List<Curve> curves = [];
        foreach (Factor factor in isTuned ? factors.ToArray() : [])
        {
            if (CurveOf(factor) is { } curve)
            {
                curves.Add(curve);
                factors.Remove(factor);
            }
        }

        var term = new LawTerm(
            Product(factors.Where(factor => factor.Atom.Rank == 0)), Product(factors.Where(factor => factor.Atom.Rank > 0)),
                [.. curves]);
        return double.IsFinite(coefficient)
            ? (OwnedTerm.Of(owner, term), coefficient)
            : throw new InputException("A coefficient is not a finite number.");
    }

    private void CheckUnit(Expression term)
    {
        Field target = task.Problem.Target;
        if (task.WithUnits(term) is not { } typed)
        {
            _ = task.CoefficientUnits.Count > 1 ? term : task.TypedScope.Parse(term.Text);
        }
        else if (target.Dimension / typed.Dimension is var needed && !task.CoefficientUnits.Contains(needed))
        {
            throw new InputException(
                $"'{term}' is in {typed.Dimension}, but '{target.Name}' is in {target.Dimension}. "
                + $"If its coefficient has a unit, add \"{needed}\" to 'coefficient_units'.");
        }
    }

    // Terms that have the same factor share its constants.
    private Curve? CurveOf(Factor factor)
    {
        Expression whole = factor.Exponent < 0 ? factor.Atom.Pow(-1) : factor.Atom;
        if (_curves.TryGetValue(whole.Text, out Curve? known))
        {
            return known;
        }

        var curve = new Curve(IsSum(whole) ? whole : Opened(whole));
        return curve.Values.Length > 0 ? _curves[whole.Text] = curve : null;
    }

    private Expression Opened(Expression node) => node switch
    {
        { ConstantValue: { } value } => value is 0 or 1 or -1 ? node : Constant(value),
        Operation { Operator: Operator.Power or Operator.TensorPower, Arguments: [var root, { ConstantValue: { } power }] } raised =>
            raised.With(Anchored(root), IsFreeExponent(root, power) ? Constant(power) : raised.Arguments[1]),
        Operation { Operator: Operator.Sqrt, Arguments: [var root] } raised => raised.With(Anchored(root)),
        Operation { Operator: Operator.Permute or Operator.List } => node,
        Operation operation => operation.With([.. operation.Arguments.Select(Opened)]),
        _ => node,
    };

    // A factor on the whole of a root or a divisor would only repeat the term's coefficient, so one number in it stays.
    private Expression Anchored(Expression root) => root switch
    {
        Operation { Arguments: [{ ConstantValue: not null } a, var b] } pair when IsLinear(pair) => pair.With(a, Opened(b)),
        Operation { Arguments: [var a, { ConstantValue: not null } b] } pair when IsLinear(pair) => pair.With(Opened(a), b),
        Operation { IsProduct: true, Arguments: [var a, var b] } product => product.With(Anchored(a), Anchored(b)),
        _ => Opened(root),
    };

    private static bool IsLinear(Operation pair) => IsSum(pair) || pair.IsProduct;

    // The units fix the exponent of a quantity that has one, unless the coefficient may carry any difference.
    private bool IsFreeExponent(Expression root, double power)
    {
        bool isPure = task.WithUnits(root) is not { Dimension.IsNone: false };
        return !double.IsInteger(power) && (isPure || (task.CoefficientUnits.Count > 1 && !double.IsInteger(2 * power)));
    }

    private Parameter Constant(double value)
    {
        string name;
        do
        {
            name = owner == 0 ? $"c{++_named}" : $"c{++_named}_{owner + 1}";
        }
        while (task.Scope.Knows(name));
        return new Parameter(name, value);
    }
}
