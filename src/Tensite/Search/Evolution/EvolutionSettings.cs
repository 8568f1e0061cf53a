using Tensite.Search.Evolution.Genetics;

namespace Tensite.Search.Evolution;

/// <summary>The settings in force: the user's, and otherwise the strategy's own.</summary>
internal sealed class EvolutionSettings
{
    // The likelihood's own charge vanishes on large data, where it would let a host fit any small pattern.
    private const double LeastParsimony = 0.01;

    // From one island to the next, so that the strictest charges about 15% of the residual for a symbol.
    private const double ParsimonyStep = 0.02;

    public EvolutionSettings(EvolutionTask task)
    {
        EvolutionOptions given = task.Options.Evolution;
        given.Validate();
        (IsGuided, Ablation) = (task.Options.Strategy == Strategy.Auto, given.Ablation);
        EvolutionOptions defaults = IsGuided ? StrategyDefaults.Guided(task) : StrategyDefaults.Published(given);
        T Value<T>(Func<EvolutionOptions, T?> key)
            where T : struct => key(given) ?? key(defaults)!.Value;
        double Rate(Func<EvolutionOptions, double?> key) => Math.Min(1, Ablation.OperatorFactor * Value(key));

        HostHead = Value(o => o.HostHead);
        PlasmidHead = Value(o => o.PlasmidHead);
        HostGenes = Value(o => o.HostGenes);
        PlasmidGenes = Value(o => o.PlasmidGenes);
        Population = Value(o => o.Population);
        Generations = Value(o => o.Generations);
        Patience = IsGuided && given.Generations is null ? StrategyDefaults.Patience(task.Options.Effort) : int.MaxValue;
        Elites = Value(o => o.Elites);
        TournamentSize = Value(o => o.TournamentSize);
        int seeds = given.SeedIndividuals ?? StrategyDefaults.SeedIndividuals(Population, Elites);
        SeedIndividuals = Ablation.SeedInjection ? seeds : 0;
        SeedInterval = Value(o => o.SeedInterval);
        Islands = IslandsOf(task.Options);
        MigrationInterval = Value(o => o.MigrationInterval);
        int migrants = given.Migrants ?? Math.Min(defaults.Migrants!.Value, Population / 2);
        Migrants = Islands > 1 ? migrants : 0;
        PlasmidRates = new OperatorRates(
            Rate(o => o.PlasmidMutation),
            Rate(o => o.PlasmidInversion),
            Rate(o => o.PlasmidIsTransposition),
            Rate(o => o.PlasmidRisTransposition),
            Rate(o => o.PlasmidGeneTransposition));
        HostRates = new OperatorRates(
            Rate(o => o.HostMutation),
            Rate(o => o.HostInversion),
            Rate(o => o.HostIsTransposition),
            Rate(o => o.HostRisTransposition),
            Rate(o => o.HostGeneTransposition));
        Crossovers = new CrossoverRates(
            Rate(o => o.OnePointCrossover), Rate(o => o.TwoPointCrossover), Rate(o => o.GeneCrossover));
        if (!IsGuided && Value(o => o.RandomConstants))
        {
            Constants = new RandomConstants(
                Value(o => o.ConstantCount),
                Value(o => o.ConstantRange),
                Rate(o => o.ConstantIndexMutation),
                Rate(o => o.ConstantInversion),
                Rate(o => o.ConstantTransposition),
                Ablation.OperatorFactor * Value(o => o.ConstantRedraws));
        }

        Threshold = Value(o => o.StopThreshold);

        // The Bayesian information criterion, per observation.
        int observations = task.Weighting.Length;
        Parsimony = IsGuided ? Math.Max(LeastParsimony, Math.Log(observations) / observations) : 0;
        if (Elites + SeedIndividuals >= Population || Migrants >= Population)
        {
            throw new InputException(
                $"'population' is {Population}, but must exceed 'migrants', and 'elites' and 'seed_individuals' together. "
                + "Raise it, or lower those.");
        }
    }

    /// <summary>True for the last stage of the default strategy, and false for the published algorithm.</summary>
    public bool IsGuided { get; }

    public Ablation Ablation { get; }

    public int HostHead { get; }

    public int PlasmidHead { get; }

    public int HostGenes { get; }

    public int PlasmidGenes { get; }

    public int Population { get; }

    public int Generations { get; }

    /// <summary>The generations without a gain after which the search has converged.</summary>
    public int Patience { get; }

    public int Elites { get; }

    public int TournamentSize { get; }

    public int SeedIndividuals { get; }

    public int SeedInterval { get; }

    public int Islands { get; }

    public int MigrationInterval { get; }

    public int Migrants { get; }

    public OperatorRates HostRates { get; }

    public OperatorRates PlasmidRates { get; }

    public CrossoverRates Crossovers { get; }

    public RandomConstants? Constants { get; }

    /// <summary>The residual below which a fit is exact.</summary>
    public double Threshold { get; }

    /// <summary>By how much each symbol must lower the logarithm of the residual to earn its place.</summary>
    public double Parsimony { get; }

    /// <summary>Islands differ in their taste: a strict one finds short forms, and a lenient one small terms.</summary>
    public double ParsimonyOf(int island) => IsGuided ? Parsimony + island % StrategyDefaults.GuidedIslands * ParsimonyStep : 0;

    public static int IslandsOf(SearchOptions options) =>
        options.Evolution.Islands ?? (options.Strategy == Strategy.Auto ? StrategyDefaults.GuidedIslands : 1);
}
