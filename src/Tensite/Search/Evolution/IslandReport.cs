using Tensite.Execution;
using Tensite.Search.Evolution.Genetics;

namespace Tensite.Search.Evolution;

/// <summary>
/// What an island tells all ranks at a migration. Every decision rests on these alone, so all ranks make the same.
/// </summary>
/// <param name="Generation">How far it has come.</param>
/// <param name="Score">Of its best host so far; infinite if none was valid.</param>
/// <param name="Residual">Of the same.</param>
/// <param name="Best">That host.</param>
/// <param name="Emigrants">For the next island.</param>
internal sealed record IslandReport(int Generation, double Score, double Residual, byte[]? Best, byte[][] Emigrants)
{
    public static byte[] Of(Island island, ChromosomeLayout layout) => Payload.Write(writer =>
    {
        byte[][] emigrants = [.. island.Emigrants()];
        writer.Write(island.Generation);
        writer.Write(island.HallOfFame.BestFitness.Score);
        writer.Write(island.HallOfFame.BestFitness.Residual);
        if (island.HallOfFame.Best is { } best)
        {
            layout.Write(writer, best);
        }

        writer.Write(emigrants.Length);
        Array.ForEach(emigrants, host => layout.Write(writer, host));
    });

    public static IslandReport Read(byte[]? bytes, EvolutionSetup setup) => Payload.Read(bytes ?? [], reader =>
    {
        (int generation, double score, double residual) =
            (reader.ReadCount(setup.Settings.Generations), reader.ReadDouble(), reader.ReadDouble());
        Payload.Require(score > double.NegativeInfinity && residual >= 0);
        byte[]? best = double.IsFinite(score) ? setup.Host.Read(reader) : null;
        byte[][] emigrants =
            [.. Enumerable.Range(0, reader.ReadCount(setup.Settings.Migrants)).Select(_ => setup.Host.Read(reader))];
        return new IslandReport(generation, score, residual, best, emigrants);
    });
}
