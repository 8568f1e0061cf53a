using Tensite.Search.Evolution.Scoring;

namespace Tensite.Search.Evolution;

/// <summary>One thread's tools and scratch memory.</summary>
internal sealed class Worker
{
    public Worker(EvolutionSetup setup, int cachedColumns)
    {
        Evaluator = new FitnessEvaluator(setup, cachedColumns);
        Optimizer = new ConstantOptimizer(setup, Evaluator);
        Scratch = new byte[setup.Host.GeneSize];
        Pair = new byte[2 * setup.Host.Size];
    }

    public FitnessEvaluator Evaluator { get; }

    public ConstantOptimizer Optimizer { get; }

    /// <summary>Room for a gene.</summary>
    public byte[] Scratch { get; }

    /// <summary>Room for two hosts.</summary>
    public byte[] Pair { get; }
}
