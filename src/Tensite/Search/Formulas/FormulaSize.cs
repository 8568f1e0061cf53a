using Tensite.Numerics;

namespace Tensite.Search.Formulas;

/// <summary>What a formula costs, and a key that is the same for formulas which differ only in their constants.</summary>
/// <param name="Unknowns">The numbers that the data has to fix, free exponents aside.</param>
/// <param name="Symbols">In brackets, once their divisors are cleared. The leading monomial is the units' doing.</param>
/// <param name="Key">Signs and frequencies count as form, since no small step leads from one to another.</param>
internal readonly record struct FormulaSize(int Unknowns, int Symbols, long Key)
{
    // As a law counts a curve.
    private const int SymbolsPerBracket = 2;
    private const int FrequenciesPerOctave = 4;

    /// <summary>One number for both. A long group is as likely as a short one to be right, so its symbols count little.</summary>
    public double Weight => Unknowns + Tuning.Formulas.WeightOfSymbol * Symbols;

    public static FormulaSize Of(Product formula)
    {
        FormulaSize inner = Of(formula.Factors);
        return inner with { Unknowns = inner.Unknowns + 1 };
    }

    /// <summary>False for what no one would write: functions nested deeply, or a power that is tiny or huge.</summary>
    public static bool IsPlausible(Product formula) => IsPlausible(formula, 0, 0);

    private static bool IsPlausible(Product product, int brackets, int functions) => Array.TrueForAll(product.Factors, factor =>
    {
        int nested = functions + (factor.Function is null ? 0 : 1);
        bool shallow = nested <= Tuning.Formulas.DeepestFunction && brackets < Tuning.Formulas.DeepestBracket;
        double highest = factor.Sum.Length > 1 ? Tuning.Formulas.HighestFittedPower : Tuning.Formulas.HighestPowerOfGroup;
        bool moderate = Math.Abs(factor.Power) >= Tuning.Formulas.LowestFittedPower && Math.Abs(factor.Power) <= highest;
        return shallow && moderate && Array.TrueForAll(factor.Sum, term => IsPlausible(term, brackets + 1, nested));
    });

    private static FormulaSize Of(Bracket[] factors)
    {
        var total = default(FormulaSize);
        foreach (Bracket factor in factors)
        {
            total = total.Plus(Of(factor));
        }

        return total;
    }

    private static FormulaSize Of(Bracket bracket)
    {
        // A plain sum's scale and common factor belong to the product around it.
        bool plain = bracket.Function is null;
        Powers? common = plain && bracket.Sum.Length > 1 ? Powers.Common(bracket.Sum) : null;
        long form = 1000 * (long)(bracket.Function?.Operator ?? 0) + (bracket.IsFree ? 499 : (long)(12 * bracket.Power));
        var total =
            new FormulaSize((bracket.IsFree ? 1 : 0) - (plain ? 1 : 0), SymbolsPerBracket + Price(bracket), Hash.Mix(form));
        long leader = bracket.Sum.Max(term => term.Monomial.Key);
        double sign = plain || bracket.IsPeriodic ? Array.Find(bracket.Sum, term => term.Monomial.Key == leader)!.Coefficient : 1;
        foreach (Product term in bracket.Sum)
        {
            Powers monomial = common is null ? term.Monomial : term.Monomial.Times(common, -1);
            long basin = sign * term.Coefficient < 0 ? 1 : 0;
            basin += bracket.IsPeriodic ? 2 * (long)Math.Round(FrequenciesPerOctave * Math.Log2(Math.Abs(term.Coefficient))) : 0;
            FormulaSize inner = Of(term.Factors);
            total = total.Plus(new FormulaSize(
                inner.Unknowns + 1, inner.Symbols * (plain ? 1 : 2) + monomial.Cost, Hash.Mix(inner.Key + monomial.Key) + basin));
        }

        return total;
    }

    private static int Price(Bracket bracket) => (bracket.Function?.Row.Price ?? 0) + (bracket.Power == 1 ? 0 : 1);

    private FormulaSize Plus(FormulaSize part) => new(Unknowns + part.Unknowns, Symbols + part.Symbols, Key + Hash.Mix(part.Key));
}
