namespace Tensite.Fitting;

/// <summary>
/// The price of complexity in log-likelihood. Among M useless terms the luckiest gains about log M, and M grows with the
/// number of symbols, so each symbol is charged for as well as each fitted number.
/// </summary>
internal sealed record ComplexityPenalty(double PerUnknown, double PerSymbol)
{
    /// <param name="observations">
    /// The number of values, of which the Bayesian information criterion takes half the logarithm.
    /// </param>
    /// <param name="growth">How much the logarithm of the number of listed terms grows with each symbol.</param>
    public static ComplexityPenalty For(int observations, double growth) => new(
        Tuning.Penalty.PerUnknown + Math.Log(observations) / 2, Math.Max(Tuning.Penalty.LeastPerSymbol, growth));

    /// <summary>The negative log-likelihood of a sum of squares, where the noise level is unknown.</summary>
    public static double Misfit(WeightedSample weighted, double sumOfSquares) =>
        weighted.Observations / 2.0 * Math.Log(sumOfSquares);

    /// <summary>The inverse of <see cref="Misfit"/>.</summary>
    public static double SumOfSquares(WeightedSample weighted, double misfit) => Math.Exp(2 * misfit / weighted.Observations);

    public double Of(int unknowns, int symbols) => PerUnknown * unknowns + PerSymbol * symbols;

    public double Of(Law law) => Of(law.Unknowns, law.Symbols);

    public ComplexityPenalty Times(double factor) => new(factor * PerUnknown, factor * PerSymbol);

    /// <summary>
    /// What a richer law pays beyond a simpler one. Some long term always resembles a systematic error, such as that of a
    /// derivative, so length costs more the more the errors are correlated.
    /// </summary>
    public double Between(Law richer, Law simpler, double inflation)
    {
        double systematic = Math.Min(1, Math.Log(inflation) / Math.Log(Tuning.Penalty.SystematicInflation));
        double addedLength = Math.Max(0, SquaredLengths(richer) - SquaredLengths(simpler));
        return Of(richer) - Of(simpler) + systematic * Tuning.Penalty.PerSquaredSymbol * PerSymbol * addedLength;
    }

    private static double SquaredLengths(Law law) =>
        law.Terms.Sum(term => Math.Pow(term.Cost + term.Curves.Length, 2)) + law.Curves.Sum(curve => curve.Cost * curve.Cost);
}
