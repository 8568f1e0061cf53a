using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;

namespace Tensite.Terms;

/// <summary>
/// Terms that stay finite for all inputs. Each rate is divided by the scale of its <see cref="RateGroup"/>. The factors are
/// shares of that scale, such as S:S/q^2, and 1/(1 + g) of other groups.
/// </summary>
internal sealed class BoundedTerms : ITermSource
{
    private static readonly double[] NumberQuantiles = [0.15, 0.5, 0.85];

    private readonly BoundedBasis _basis;
    private readonly Atom[] _scales;

    /// <param name="basis">What the terms are made of.</param>
    /// <param name="decades">Where the rates saturate, from their typical size in the data.</param>
    public BoundedTerms(BoundedBasis basis, double decades)
    {
        (_basis, Decades) = (basis, decades);
        _scales = [.. basis.Groups.Select(group =>
            basis.AtomOf(Polynomial.Of(group.SquaredScale(group.Weight(decades))).ToExpression()!))];
    }

    public double Decades { get; }

    /// <summary>The square of each group's scale, as it stands in the terms.</summary>
    public IEnumerable<Expression> SquaredScales => _scales.Select(scale => scale.Word.Expression);

    public IReadOnlyList<TermFamily> List(TermBudget budget)
    {
        PowerProduct[] shares = [.. _basis.Groups.SelectMany(Shares).Concat(_basis.Numbers.SelectMany(Saturations))];
        IEnumerable<PowerProduct> pairs = shares.SelectMany((a, i) => shares[i..].Select(b => Times(a, b)));
        int most = Math.Min(Tuning.Bounded.MostFactors, budget.Most / Math.Max(1, _basis.Shapes.Count));
        PowerProduct[] factors =
            [.. shares.Concat(pairs).Prepend(new PowerProduct([], 0)).OrderBy(factor => factor.Cost).Take(most)];
        return [.. _basis.Shapes.Select(shape =>
        {
            var scaling = new PowerProduct([.. _scales.Zip(shape.Degrees, (scale, degree) => (scale, -degree / 2))], 0);
            PowerProduct common = Times(shape.Amplitude, scaling);
            PowerProduct[] own = Array.ConvertAll(factors, factor => Times(common, factor));
            return new TermFamily(shape.Structure, own, MonomialColumns.Of(own, _basis.Sample.Count, budget.Rows), own.Length);
        })];
    }

    private static PowerProduct Times(PowerProduct a, PowerProduct b)
    {
        IEnumerable<(Atom Atom, double Exponent)> merged = a.Powers.Concat(b.Powers)
            .GroupBy(power => power.Atom, (atom, same) => (atom, same.Sum(power => power.Exponent)));
        return new PowerProduct([.. merged.Where(power => power.Exponent != 0)], a.Cost + b.Cost);
    }

    // Each lies between -1 and 1, up to the constant in the scale.
    private IEnumerable<PowerProduct> Shares(RateGroup group, int index)
    {
        PowerProduct Share(Expression part, double power, int cost) => part.ConstantValue is null
            ? new([(_basis.AtomOf(part), power), (_scales[index], -power)], cost)
            : new([(_scales[index], -power)], cost);

        Expression[] squares = [.. group.Rates.Select(RateGroup.Square)];
        foreach (Expression square in squares.Append(PowerProduct.Canonical(group.Reference.Pow(2))))
        {
            yield return Share(square, 1, 1);
            yield return Share(square, 0.5, 2);
        }

        // The sum tells how far the flow is from rest, and the difference tells strain from rotation.
        if (squares.Length > 1)
        {
            yield return Share(RateGroup.SumOfSquares(group.Rates), 1, 2);
            yield return Share(squares[0] - squares[1], 1, 2);
        }
    }

    private IEnumerable<PowerProduct> Saturations(Expression number)
    {
        Atom atom = _basis.AtomOf(number);
        foreach (double half in Columns.Quantiles(_basis.Sample.Values(number)[0], NumberQuantiles).Select(RateGroup.OneDigit)
            .Distinct())
        {
            Atom sum = _basis.AtomOf(half + number);
            yield return new PowerProduct([(sum, -1)], 2);
            yield return new PowerProduct([(atom, 1), (sum, -1)], 2);
        }
    }
}
