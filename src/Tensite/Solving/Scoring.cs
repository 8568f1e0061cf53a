using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Search.Formulas;

namespace Tensite.Solving;

/// <summary>Weighs a sum of squares against the complexity of the laws that gave it. Lower is better.</summary>
/// <param name="Count">The number of residuals.</param>
/// <param name="Floor">The sum of squares below which nothing is gained.</param>
/// <param name="Inflation">How many residuals are worth one.</param>
/// <param name="Growth">How the list of terms grows with each symbol.</param>
internal sealed record Scoring(int Count, double Floor, double Inflation, double Growth)
{
    public ComplexityPenalty Penalty => ComplexityPenalty.For(Count, Growth).Times(Math.Sqrt(Inflation));

    /// <summary>From the correlation of each residual with the next, which a model's error has and noise has not.</summary>
    public static double InflationOf(Solution solution)
    {
        double[] residuals = solution.Residuals;
        double correlation = Kernels.Dot(residuals.AsSpan(1), residuals.AsSpan(0, residuals.Length - 1)) / solution.SumOfSquares;
        return correlation > 2 / Math.Sqrt(residuals.Length) ? (1 + correlation) / (1 - correlation) : 1;
    }

    public double Misfit(double sumOfSquares) => Count / 2.0 * Math.Log(sumOfSquares + Floor);

    public double Of(Proposal proposal) => Misfit(proposal.SumOfSquares) + Penalty.Of(proposal.Law.Law);

    public double Of(Solution solution) => Of(new Proposal(solution.Law, solution.SumOfSquares));
}
