namespace Tensite.Search.Evolution;

/// <summary>The value that each strategy gives to a setting that the user left out.</summary>
internal static class StrategyDefaults
{
    // Tables A1 and B1 of the paper give 100 seed individuals in a population of 1,600.
    private const int PublishedPopulation = 1600;
    private const int PopulationPerSeed = 16;

    // A guided offspring has its constants optimized, which makes it dear, so the populations are small.
    private const int GuidedPopulation = 48;

    // So small a population loses its good forms unless a share of it passes on unchanged.
    private const int PopulationPerElite = 8;

    // Beside the seed equation a host has room for new terms, and for variants of the old ones.
    private const int LeastSeedGenes = 3;
    private const int SpareGenes = 3;

    // At an effort of 1, these keep the stage about as long as the stages before it.
    private const int GuidedGenerations = 140;
    private const int GuidedPatience = 60;

    // A residual below this share of the target's sum of squares is exact, whatever digits the data has.
    private const double ExactShare = 1e-20;

    // Each island has a parsimony of its own, so there are as many islands as steps of parsimony.
    public const int GuidedIslands = 8;

    /// <summary>Tables A1 and B1 of the paper. Where those are silent, docs/evolution.md says what was chosen.</summary>
    public static EvolutionOptions Published(EvolutionOptions given)
    {
        bool isConventional = given.Ablation.Conventional;
        var published = new EvolutionOptions
        {
            HostHead = 5,
            PlasmidHead = 10,
            HostGenes = 4,
            PlasmidGenes = 1,
            Population = PublishedPopulation,
            Generations = 2000,
            Elites = 1,
            TournamentSize = 200,
            SeedInterval = 10,
            HostMutation = 0.2,
            HostInversion = 0.2,
            HostIsTransposition = 0.2,
            HostRisTransposition = 0.2,
            HostGeneTransposition = 0.2,
            PlasmidMutation = 0.05,
            PlasmidInversion = 0.1,
            PlasmidIsTransposition = 0.1,
            PlasmidRisTransposition = 0.1,
            PlasmidGeneTransposition = 0.1,
            OnePointCrossover = 0.2,
            TwoPointCrossover = 0.2,
            GeneCrossover = 0.2,
            RandomConstants = isConventional || given.Ablation.Coefficients == Coefficients.ConstantsOnly,
            ConstantCount = 15,
            ConstantRange = 10,
            ConstantIndexMutation = 0.05,
            ConstantInversion = 0.1,
            ConstantTransposition = 0.1,
            ConstantRedraws = 0.5,
            StopThreshold = 1e-12,
            MigrationInterval = 20,
            Migrants = 2,
        };

        // A conventional chromosome is shaped like a plasmid. Its loss is not squared, and so neither is the threshold.
        return !isConventional ? published : published with
        {
            HostHead = given.PlasmidHead ?? published.PlasmidHead,
            HostMutation = published.PlasmidMutation,
            StopThreshold = 1e-6,
        };
    }

    /// <summary>Those of the last stage of the default strategy, chosen on the laws of the benchmark <c>evolution</c>.</summary>
    public static EvolutionOptions Guided(EvolutionTask task) => Published(task.Options.Evolution) with
    {
        // Longer heads hold nested functions and long products.
        HostHead = 8,
        PlasmidHead = 14,
        HostGenes = Math.Min(Math.Max(task.SeedTerms, LeastSeedGenes) + SpareGenes, Scoring.SweepRegression.MostColumns),
        Population = GuidedPopulation,
        Generations = (int)Math.Ceiling(GuidedGenerations * task.Options.Effort),
        Elites = 1 + (task.Options.Evolution.Population ?? GuidedPopulation) / PopulationPerElite,
        TournamentSize = 4,
        SeedInterval = 1,

        // The published operators rebuild much of a tree. They are kept rare, and TreeMutation makes the small steps.
        HostMutation = 0.002,
        HostInversion = 0.02,
        HostIsTransposition = 0.02,
        HostRisTransposition = 0.02,
        HostGeneTransposition = 0,
        PlasmidMutation = 0.001,
        PlasmidInversion = 0.005,
        PlasmidIsTransposition = 0.005,
        PlasmidRisTransposition = 0.005,
        PlasmidGeneTransposition = 0,
        OnePointCrossover = 0.05,
        TwoPointCrossover = 0.05,
        GeneCrossover = 0.1,
        StopThreshold = Math.Max(task.ExactResidual ?? 0, ExactShare * task.TargetSquares),
    };

    /// <summary>The generations without a gain after which the guided evolution has converged.</summary>
    public static int Patience(double effort) => (int)Math.Ceiling(GuidedPatience * effort);

    /// <summary>At least one place is left for offspring.</summary>
    public static int SeedIndividuals(int population, int elites) =>
        Math.Clamp(population - elites - 1, 0, population / PopulationPerSeed);
}
