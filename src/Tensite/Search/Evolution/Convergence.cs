using Tensite.Execution;

namespace Tensite.Search.Evolution;

/// <summary>How the evolution as a whole has gone, as of the last migration.</summary>
/// <param name="Generation">The generations that all islands have behind them.</param>
/// <param name="BestScore">The best score, as of its last clear gain.</param>
/// <param name="BestGeneration">When that was.</param>
internal sealed record Convergence(int Generation, double BestScore, int BestGeneration)
{
    // Of the logarithm of the residual. Polishing constants gains less than this, and must not keep the search alive.
    private const double ClearGain = 0.03;

    public static Convergence Start { get; } = new(0, double.PositiveInfinity, 0);

    public static Convergence Read(BinaryReader reader) =>
        new(reader.ReadCount(1_000_000_000), reader.ReadDouble(), reader.ReadCount(1_000_000_000));

    public Convergence After(int generation, double score) =>
        score < BestScore - ClearGain ? new Convergence(generation, score, generation) : this with { Generation = generation };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Generation);
        writer.Write(BestScore);
        writer.Write(BestGeneration);
    }
}
