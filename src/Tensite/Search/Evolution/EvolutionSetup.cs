using Tensite.Search.Evolution.Genetics;
using Tensite.Search.Evolution.Terminals;

namespace Tensite.Search.Evolution;

/// <summary>All that is fixed during one evolution. Safe to share between threads.</summary>
internal sealed class EvolutionSetup(EvolutionTask task, EvolutionSettings settings, PrimitiveSet primitives)
{
    public EvolutionTask Task { get; } = task;

    public EvolutionSettings Settings { get; } = settings;

    public PrimitiveSet Primitives { get; } = primitives;

    public ChromosomeLayout Host { get; } = primitives.Plasmids is null
        ? new ChromosomeLayout(settings.HostGenes, settings.HostHead, primitives.Hosts, settings.HostRates, settings.Constants)
        : new ChromosomeLayout(
            settings.HostGenes,
            settings.HostHead,
            primitives.Hosts,
            settings.HostRates,
            plasmid: new ChromosomeLayout(
                settings.PlasmidGenes, settings.PlasmidHead, primitives.Plasmids, settings.PlasmidRates, settings.Constants));

    /// <summary>Null if no gene can be made.</summary>
    /// <exception cref="InputException">A setting is out of range, or the paper's strategy cannot reach the target.</exception>
    public static EvolutionSetup? Of(EvolutionTask task)
    {
        var settings = new EvolutionSettings(task);
        PrimitiveSet? primitives = settings.IsGuided ? GuidedPrimitives.Of(task) : PublishedPrimitives.Of(task, settings);
        return primitives is null ? null : new EvolutionSetup(task, settings, primitives);
    }
}
