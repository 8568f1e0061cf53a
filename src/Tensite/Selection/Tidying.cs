using System.Globalization;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Units;

namespace Tensite.Selection;

/// <summary>
/// Groups terms and rounds numbers to simple ones, a step at a time, keeping each step only if the fit stays as good.
/// </summary>
internal sealed class Tidying(EquivalenceTest equivalence)
{
    // How often, at most, an arbitrary number may pass for a simple one.
    private const double Chance = 0.2;

    // More are not read.
    private const int MostDigits = 10;

    private LawFit _fit = equivalence.Fit;
    private int _constraints;

    /// <summary>Null where nothing could be tidied.</summary>
    public string? Run()
    {
        while (Groupings(_fit).Any(Try))
        {
        }

        while (Roundings(_fit).Any(Try))
        {
        }

        // Decimals that are no simple fraction are cut to what the data supports.
        var text = new LawText(_fit.Law);
        Expression tidy = (text.Factored(k => _fit.Coefficients[k]) ?? text.Sum(k => _fit.Coefficients[k]))
            .Replace(node => node is Number number ? Fraction(number.Value) : null);
        return _constraints == 0 ? null : NumberRounding.Round(tidy.Text, DigitsOfFreeNumbers());
    }

    private static Expression Fraction(double value) =>
        Rational.Near(value, 12, 1e-15 * Math.Abs(value)) is { Denominator: 3 or 6 or 7 or 9 or 11 or 12 } ratio
            ? (Expression)ratio.Numerator / ratio.Denominator
            : value;

    // Two terms that make a deviator, or that differ only in their structures and have equal coefficients.
    private static IEnumerable<Law> Groupings(LawFit fit)
    {
        LawTerm[] terms = fit.Law.Terms;
        foreach ((int i, int j) in terms.SelectMany((_, i) => terms.Select((_, j) => (i, j))))
        {
            (LawTerm a, LawTerm b) = (terms[i], terms[j]);
            if (i == j || a.Coefficient is not null || b.Coefficient is not null || !a.Curves.ToHashSet().SetEquals(b.Curves)
                || a.Structure.Rank == 0)
            {
                continue;
            }

            double ratio = fit.Coefficients[j] / fit.Coefficients[i];

            // In a plane, readers take dev() for the third of the trace that it is not, so only an exact half is written so.
            bool plain = a.Structure.Size == 3 || Math.Abs(Math.Abs(ratio) - 0.5) < 0.005;
            if (a.Structure.Rank == 2 && plain
                && Polynomial.Of(b.Base).Terms is [{ Monomial.Structure.Chain.Links.Count: 0 } isotropic]
                && Polynomial.Of(a.Base.Apply(Operator.Trace) * new Identity(a.Structure.Size)).Terms is [var trace]
                && trace.Monomial.Expression.Text == isotropic.Monomial.Expression.Text)
            {
                yield return fit.Law.Change(1UL << i, term => term with { Structure = term.Structure.Apply(Operator.Deviator) })
                    .Without(j);
            }
            else if (i < j && a.Scalar.Text == b.Scalar.Text && Math.Abs(Math.Abs(ratio) - 1) < 0.03)
            {
                yield return fit.Law.Change(1UL << i, term =>
                    term with { Structure = ratio > 0 ? a.Structure + b.Structure : a.Structure - b.Structure }).Without(j);
            }
        }
    }

    // The simplest number within the error, provided that such numbers lie far apart on that scale.
    private static double? Simple(double value, double error)
    {
        error = Math.Max(3 * error, 1e-14 * Math.Abs(value));
        if (Rational.Near(value, 12, error) is { IsZero: false } ratio
            && 2 * error * ratio.Denominator * ratio.Denominator < Chance && Math.Abs(value) < 100)
        {
            return ratio.Value;
        }

        return Enumerable.Range(1, 4).TakeWhile(
            digits => 2 * error < Chance * Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - digits))
            .Select(digits => (double?)double.Parse(ExpressionPrinter.Format(value, digits), CultureInfo.InvariantCulture))
            .FirstOrDefault(rounded => Math.Abs(rounded!.Value - value) <= error);
    }

    private static Law Fixed(Law law, int slot, double value)
    {
        foreach ((Curve curve, int[] slots) in law.Curves.Zip(law.Slots).Where(pair => pair.Second.Contains(slot)))
        {
            Expression form = curve.Substitute(i => slots[i] == slot ? value : new Parameter(curve.Names[i], curve.Values[i]));
            law = law.Replace(curve, new Curve(form));
        }

        return law;
    }

    // Each number keeps the digits that move the fit while the others stay, so that terms which cancel still do so after
    // rounding.
    private Func<double, int> DigitsOfFreeNumbers()
    {
        double noise = Math.Sqrt(equivalence.Limit(0) - equivalence.Fit.SumOfSquares);
        var free = _fit.Law.UnknownValues(_fit.Coefficients).Zip(_fit.Jacobian(_fit.Coefficients))
            .ToLookup(one => Math.Abs(one.First), one =>
                new Uncertainty(noise / Kernels.Norm(one.Second), 0, 0).DigitsOf(one.First));
        return value => Math.Min(free[value].DefaultIfEmpty(MostDigits).Max(), MostDigits);
    }

    private IEnumerable<Law> Roundings(LawFit fit)
    {
        Law law = fit.Law;
        double[][] jacobian = fit.Jacobian(fit.Coefficients);
        double noise = Math.Sqrt(equivalence.Limit(1) - equivalence.Fit.SumOfSquares) / 3;
        double Error(int j) =>
            noise / Kernels.Norm(new QrFactorization(jacobian.Where((_, i) => i != j)).Remainder(jacobian[j]));

        int free = jacobian.Length - law.Constants.Length;
        for (int slot = 0; slot < law.Constants.Length; slot++)
        {
            if (Simple(law.Constants[slot], Error(free + slot)) is { } value)
            {
                yield return Fixed(law, slot, value);
            }
        }

        for (int k = 0, j = 0; k < law.Terms.Length; k++)
        {
            if (law.Terms[k].Coefficient is null && Simple(fit.Coefficients[k], Error(j++)) is { } value)
            {
                yield return law.Change(1UL << k, term => term with { Coefficient = value });
            }
        }
    }

    private bool Try(Law law)
    {
        if (equivalence.Accept(law, _constraints + 1) is not { } fit)
        {
            return false;
        }

        (_fit, _constraints) = (fit, _constraints + 1);
        return true;
    }
}
