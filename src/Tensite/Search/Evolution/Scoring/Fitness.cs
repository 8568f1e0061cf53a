namespace Tensite.Search.Evolution.Scoring;

/// <summary>How good an individual is.</summary>
/// <param name="Score">What selection compares: lower is better.</param>
/// <param name="Residual">The sum of squared weighted residuals, which under the paper's weights is its loss.</param>
/// <param name="Complexity">That of the genes in use.</param>
/// <param name="Used">A bit for each gene in use.</param>
internal readonly record struct Fitness(double Score, double Residual, int Complexity, ulong Used)
{
    /// <summary>The paper's "sufficiently large loss".</summary>
    public static Fitness Invalid => new(double.PositiveInfinity, double.PositiveInfinity, 0, 0);

    public bool IsValid => Score < double.PositiveInfinity;

    public bool Uses(int gene) => (Used >> gene & 1) != 0;
}
