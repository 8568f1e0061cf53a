using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Evolution;

/// <summary>
/// Splits genes into terms, and each term into a monomial and curves with free constants. Only a dimensionless part becomes a
/// curve, and each constant in it multiplies a whole group, so no refit or edit of the curve can change its unit. The canonical
/// form would take such parts to pieces, so a symbol stands in for each while a gene is expanded.
/// </summary>
internal sealed class GeneSplitter(RegressionTask task)
{
    // Small whole numbers and halves come from the form itself. Any other number was fitted.
    private const double LargestExactNumber = 8;

    private readonly Dictionary<string, Symbol> _standIns = [];
    private readonly Dictionary<Expression, Expression> _hidden = [];
    private readonly Dictionary<(string Atom, double Exponent), Curve> _curves = [];

    /// <summary>The terms of a gene with units, on symbols without. Equal factors of all genes are one curve.</summary>
    public IEnumerable<(Expression Scalar, Structure Structure, Curve[] Curves)> Terms(Expression gene) =>
        from term in Polynomial.Of(Hide(gene)).Terms
        select (Plain(term.Monomial), term.Monomial.Structure, Curved(term.Monomial).Select(Shared).ToArray());

    private static bool IsFitted(double number) => number % 0.5 != 0 || Math.Abs(number) > LargestExactNumber;

    private static bool IsFunction(Expression node) => node is Operation { Operator: > Operator.Sqrt };

    private static bool IsSum(Expression node) => node is Operation { Operator: Operator.Add or Operator.Subtract, Rank: 0 };

    private static bool IsGroup(Expression node) => node is { Rank: 0, Dimension.IsNone: true, ConstantValue: null };

    // Sums above a fraction bar are multiplied out, so only those below one or under a power stay whole.
    private Expression Hide(Expression typed, bool keepSums = false) => typed.Replace(node => node switch
    {
        Symbol => task.WithoutUnits(node),
        { ConstantValue: not null } => node,
        Operation function when IsFunction(function) && function.Arguments.All(IsGroup) =>
            StandIn(function, () => function.With([.. function.Arguments.Select(Form)])),
        _ when keepSums && IsSum(node) && IsGroup(node) => StandIn(node, () => Form(node)),
        Operation { Operator: Operator.Divide, Arguments: [var above, var below] } =>
            Hide(above, keepSums) / Hide(below, keepSums: true),
        Operation { Operator: Operator.Sqrt, Arguments: [var radicand] } => HidePower(radicand, 0.5, keepSums),
        Operation { Operator: Operator.Power, Arguments: [var root, { ConstantValue: { } exponent }] } =>
            HidePower(root, exponent, keepSums),
        _ => null,
    });

    private Expression HidePower(Expression root, double exponent, bool keepSums)
    {
        bool hasCurves = root.Nodes().Any(node => IsSum(node) || IsFunction(node) || HasFittedExponent(node));
        bool isFitted = exponent % 0.5 != 0;
        bool isRootOfCurve = exponent % 1 != 0 && hasCurves;
        return IsGroup(root) && (isFitted || isRootOfCurve)
            ? StandIn(root, () => Form(root)).Pow(exponent)
            : Hide(root, keepSums || exponent is not (1 or 2 or 3)).Pow(exponent);

        static bool HasFittedExponent(Expression node) =>
            node is Operation { Operator: Operator.Power, Arguments: [_, { ConstantValue: { } power }] } && power % 0.5 != 0;
    }

    private Symbol StandIn(Expression typed, Func<Expression> form)
    {
        if (!_standIns.TryGetValue(typed.Text, out Symbol? symbol))
        {
            Expression hidden = form();
            symbol = _standIns[typed.Text] = new Symbol($"#{_hidden.Count}", TensorType.Scalar());
            _hidden[symbol] = hidden;
        }

        return symbol;
    }

    // A dimensionless tree as the curve search writes one: a sum of constant*(group*curves).
    private Expression Form(Expression typed) => Polynomial.Of(Hide(typed)).Terms
        .Select(term => Scaled(term.Coefficient, Curved(term.Monomial).Select(Reveal).Aggregate(Plain(term.Monomial), Times)))
        .DefaultIfEmpty(0)
        .Aggregate((sum, next) => sum + next);

    private static Expression Scaled(double coefficient, Expression term) =>
        Times(IsFitted(coefficient) ? Curve.Constant(coefficient) : coefficient, term);

    private static Expression Times(Expression a, Expression b) => a.ConstantValue == 1 ? b : b.ConstantValue == 1 ? a : a * b;

    private bool IsCurved(Factor factor) => factor.Atom.Nodes().Any(_hidden.ContainsKey);

    private IEnumerable<Factor> Curved(Monomial monomial) => monomial.Factors.Where(IsCurved);

    private Expression Plain(Monomial monomial) =>
        new Monomial(monomial.Factors.Where(factor => !IsCurved(factor)), Structure.Scalar).Expression;

    private Expression Reveal(Factor factor)
    {
        Expression root = factor.Atom.Replace(_hidden.GetValueOrDefault);
        bool isFree = factor.Exponent % 0.5 != 0 && _hidden.ContainsKey(factor.Atom);
        return factor.Exponent == 1 ? root : root.Pow(isFree ? Curve.Constant(factor.Exponent) : factor.Exponent);
    }

    private Curve Shared(Factor factor) => _curves.TryGetValue((factor.Atom.Text, factor.Exponent), out Curve? known)
        ? known
        : _curves[(factor.Atom.Text, factor.Exponent)] = new Curve(Reveal(factor));
}
