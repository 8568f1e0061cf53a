using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Observations.Weak;

namespace Tensite.Terms.Derivatives;

/// <summary>A product of fields and their derivatives, on symbols with units.</summary>
/// <param name="Expression">The product.</param>
/// <param name="Order">All its derivatives, counted from the inputs.</param>
/// <param name="Cost">One for the first field, two for each further one, and one for each derivative.</param>
internal sealed record DerivativeForm(Expression Expression, int Order, int Cost)
{
    public int Rank => Expression.Rank;
}

/// <summary>Lists the contractions of up to three fields and their derivatives, and the derivatives of products.</summary>
/// <param name="scope">The inputs, and the units of the coordinates.</param>
/// <param name="expansion">Tells which forms are equal.</param>
/// <param name="mostOrder">The most derivatives in one form.</param>
internal sealed class DerivativeForms(Scope scope, JetExpansion expansion, int mostOrder)
{
    // A curl or a cross product changes sign in a mirror, so fewer laws hold one. A quotient counts as a factor and a half.
    private const int Handed = 1, Factor = 1, Quotient = 3;

    // The cheapest products of two that a third factor or a derivative is applied to.
    private const int MostPairs = 250;

    private readonly bool _isLine = scope.Size == 1;

    /// <summary>The same for expressions that differ only by a constant factor. Null for zero.</summary>
    public static long? Signature(JetPolynomial[] components)
    {
        double At(int point) => components.Select((component, c) => Random(point, ~c) * component.Terms.Sum(term =>
            term.Key.Factors.Aggregate(term.Value, (product, jet) => product * Random(point, jet.Rank)))).Sum();
        static double Random(int point, long key) => 0.5 + RandomStream.For(point, key).NextDouble();

        const int DroppedBits = 22;
        double ratio = At(0) / At(1);
        return double.IsFinite(ratio) ? (BitConverter.DoubleToInt64Bits(ratio) + (1 << (DroppedBits - 1))) >> DroppedBits : null;
    }

    /// <summary>The forms of one rank, cheapest first. Some are equal.</summary>
    public IEnumerable<DerivativeForm> Of(int rank, IReadOnlyList<Symbol> fields)
    {
        List<DerivativeForm> single = WithDerivatives(fields.Select(field => new DerivativeForm(field, 0, 1)));
        Symbol[] divisors = [.. fields.Where(IsPositive)];
        IEnumerable<DerivativeForm> Quotients(IEnumerable<DerivativeForm> forms) =>
            forms.SelectMany(form => divisors.Where(divisor => !IsFactor(divisor, form.Expression))
                .Select(divisor => form with { Expression = form.Expression / divisor, Cost = form.Cost + Quotient }));

        List<DerivativeForm> pairs = [.. Distinct(Products(single, single).Concat(Quotients(single))).Take(MostPairs)];
        List<DerivativeForm> triples = [.. Products(single, pairs).Concat(Products(pairs, single)).Concat(Quotients(pairs))];
        IEnumerable<DerivativeForm> plain =
            Distinct(pairs.Concat(triples).Where(form => form.Order == 0)).Take(MostPairs).Select(Neat);
        IEnumerable<DerivativeForm> ofProducts = WithDerivatives(plain).Where(form => form.Order > 0);
        IEnumerable<DerivativeForm> ofFluxes = pairs.Where(IsFlux).Select(Neat)
            .Select(flux => Apply(flux.Rank == 0 ? Operator.Dx : Operator.Div, flux) with { Cost = flux.Cost + 2 });
        IEnumerable<DerivativeForm> powers = fields.Where(field => field.Rank == 0)
            .SelectMany(field => Enumerable.Range(4, 2).Select(power => new DerivativeForm(field.Pow(power), 0, power + 3)));

        DerivativeForm[] all = [new(1, 0, 1), .. single, .. pairs, .. triples, .. ofProducts, .. ofFluxes, .. powers];
        var identity = new Identity(scope.Size);
        IEnumerable<DerivativeForm> isotropic = all.Where(form => rank == 2 && form.Rank == 0)
            .Select(form => form with { Expression = form.Expression is Number ? identity : form.Expression * identity });
        return Ordered(all.Where(form => form.Rank == rank).Concat(isotropic));
    }

    /// <summary>Spelt as people do, with u^2 for u*u.</summary>
    public static DerivativeForm Neat(DerivativeForm form) =>
        Polynomial.Of(form.Expression).Terms is [var only] ? form with { Expression = only.Monomial.Expression } : form;

    private static IOrderedEnumerable<DerivativeForm> Ordered(IEnumerable<DerivativeForm> forms) =>
        forms.OrderBy(form => form.Cost).ThenBy(form => form.Rank == 2 && form.Expression.Nodes().Any(IsTranspose));

    private static bool IsTranspose(Expression node) => node is Operation { Operator: Operator.Transpose };

    private static bool IsFactor(Symbol symbol, Expression product) => product == symbol
        || (product is Operation { Operator: Operator.Multiply } && product.Arguments.Any(factor => IsFactor(symbol, factor)));

    private bool IsFlux(DerivativeForm form) => form.Order > 0 && form.Order < mostOrder && (form.Rank > 0 || _isLine)
        && form.Expression is Operation { Operator: Operator.Multiply, Arguments: [Symbol, _] };

    private bool IsPositive(Symbol field) => field.Rank == 0 && expansion.Of(field)[0] is { Constant: null } value
        && value.Terms.Values.All(coefficient => coefficient > 0)
        && value.Jets.All(jet => jet.Orders == 0 && expansion[jet.Source].IsPositive);

    private IEnumerable<DerivativeForm> Distinct(IEnumerable<DerivativeForm> forms)
    {
        HashSet<(int, long)> seen = [];
        return Ordered(forms).Where(form => Signature(expansion.Of(form.Expression)) is { } key && seen.Add((form.Rank, key)));
    }

    private DerivativeForm Apply(Operator op, DerivativeForm form)
    {
        int order = op.Row().SpaceOrder;
        Operation applied = Operation.InSpace(scope.Size, op, form.Expression).Per(scope);
        return new DerivativeForm(applied, form.Order + order, form.Cost + order + (op == Operator.Curl ? Handed : 0));
    }

    // The Laplacian comes first, so that it is the spelling that is kept.
    private List<DerivativeForm> WithDerivatives(IEnumerable<DerivativeForm> forms)
    {
        IEnumerable<Operator> OperatorsOn(DerivativeForm form) => (form.Rank, _isLine) switch
        {
            (0, true) => [Operator.Laplacian, Operator.Dx, Operator.Grad],
            (0, false) => [Operator.Laplacian, Operator.Grad],
            (1, true) => [Operator.Laplacian, Operator.Div, Operator.Grad],
            (1, false) => [Operator.Laplacian, Operator.Div, Operator.Grad, Operator.Curl],
            (2, _) => [Operator.Laplacian, Operator.Div, Operator.Transpose, Operator.Trace],
            _ => [Operator.Div],
        };

        bool hasDirections = !_isLine || scope.Names.Values.Any(name => name.Rank > 0);
        HashSet<(int, long)> seen = [];
        List<DerivativeForm> found = [];
        for (List<DerivativeForm> fresh = [.. forms]; fresh.Count > 0;)
        {
            fresh = fresh.FindAll(form => Signature(expansion.Of(form.Expression)) is { } key && seen.Add((form.Rank, key)));
            found.AddRange(fresh);
            fresh = [.. fresh.SelectMany(form =>
                OperatorsOn(form).Where(op => form.Order + op.Row().SpaceOrder <= mostOrder).Select(op => Apply(op, form)))
                .Where(form => hasDirections || form.Rank == 0)];
        }

        return found;
    }

    private IEnumerable<DerivativeForm> Products(List<DerivativeForm> left, List<DerivativeForm> right) =>
        from a in left
        from b in right
        where a.Order + b.Order <= mostOrder
        from op in Joins(a, b)
        let order = op == Operator.Advect ? 1 : 0
        where a.Order + b.Order + order <= mostOrder
        select new DerivativeForm(
            Operation.InSpace(scope.Size, op, a.Expression, b.Expression).Per(scope),
            a.Order + b.Order + order,
            a.Cost + b.Cost + Factor + order + (op == Operator.Cross ? Handed : 0));

    // Only a field is advected, or carries another along. The derivatives of products are listed apart.
    private Operator[] Joins(DerivativeForm a, DerivativeForm b)
    {
        Operator[] advection = a is { Rank: 1, Expression: Symbol } && b.Expression is Symbol ? [Operator.Advect] : [];
        return (a.Rank, b.Rank) switch
        {
            (0, <= 2) => [Operator.Multiply],
            (1, 1) => [.. advection, Operator.Dot, Operator.Outer, .. _isLine ? Array.Empty<Operator>() : [Operator.Cross]],
            (1, _) => advection,
            (2, 1) => [Operator.Dot],
            (2, 2) => [Operator.Dot, Operator.DoubleDot],
            _ => [],
        };
    }
}
