using Tensite.Execution;

namespace Tensite.Search.Evolution;

/// <summary>How the evolution as a whole has gone, as of the last migration.</summary>
/// <param name="Generation">The generations that all islands have behind them.</param>
/// <param name="Record">The best score, as of its last clear gain.</param>
/// <param name="RecordGeneration">When that was.</param>
internal sealed record Course(int Generation, double Record, int RecordGeneration)
{
    // Of the logarithm of the residual.
    private const double ClearGain = 0.03;

    public static Course Start { get; } = new(0, double.PositiveInfinity, 0);

    public static Course Read(BinaryReader reader) =>
        new(reader.ReadCount(1_000_000_000), reader.ReadDouble(), reader.ReadCount(1_000_000_000));

    public Course After(int generation, double score) =>
        score < Record - ClearGain ? new Course(generation, score, generation) : this with { Generation = generation };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Generation);
        writer.Write(Record);
        writer.Write(RecordGeneration);
    }
}
