using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Search.Evolution.Scoring;

namespace Tensite.Search.Evolution;

/// <summary>Host-plasmid gene expression programming, on one or more islands.</summary>
internal static class Evolver
{
    private const string Stage = "evolving";

    // A longer equation is no use on a line of progress, and slow to expand.
    private const int MostShownNodes = 150;

    /// <exception cref="InputException">A setting is out of range, or the paper's strategy cannot reach the target.</exception>
    public static EvolutionOutcome Run(EvolutionTask task, RunContext context)
    {
        // After a stop the earlier stages' seeds are not those of a whole run, so nothing may be saved.
        string key = context.NextKey(Stage);
        bool hasIncompleteSeeds = task.Options.Strategy == Strategy.Auto && context.MustStop;
        if (hasIncompleteSeeds || EvolutionSetup.Of(task) is not { } setup)
        {
            return new EvolutionOutcome([], 0, context.Interruption ?? StopReason.Converged);
        }

        EvolutionSettings settings = setup.Settings;
        var islands = new Archipelago(setup, context, key);
        var expressions = new ExpressionBuilder(setup, islands.Evaluator);
        (StopReason? stop, int? firstHit, double shown) = (null, null, double.PositiveInfinity);
        while (stop is null)
        {
            int until = Math.Min(islands.Convergence.Generation + settings.MigrationInterval, settings.Generations);
            islands.Evolve(until);
            if (islands.Meet() is not { } reports)
            {
                stop = context.Interruption;
                break;
            }

            IslandReport best = reports.MinBy(report => report.Score)!;
            firstHit = reports.Where(report => report.Residual < settings.Threshold).Min(report => (int?)report.Generation);
            islands.Convergence = islands.Convergence.After(firstHit ?? until, best.Score);
            bool isNews = best.Score < shown && !settings.IsGuided;
            Report(context, islands.Convergence.Generation, isNews ? expressions.ToModel(best.Best) : null);
            shown = best.Score;
            stop = ReasonToStop(settings, islands.Convergence, firstHit is not null);
            islands.Migrate(reports);
        }

        HallOfFame hall = islands.MergeHallsOfFame(out int generation);
        EvolvedModel[] models =
        [
            .. hall.Front()
                .Select(host => expressions.ToModel(host))
                .OfType<EvolvedModel>()
                .TakeWhile((_, i) => i == 0 || !context.MustStop),
        ];
        return new EvolutionOutcome(models, firstHit ?? generation, stop!.Value);
    }

    private static StopReason? ReasonToStop(EvolutionSettings settings, Convergence convergence, bool isExact)
    {
        int idle = convergence.Generation - convergence.BestGeneration;
        bool isLast = convergence.Generation >= settings.Generations;

        // The guided evolution goes on after an exact fit for as long as that gets simpler.
        bool mayGetSimpler = settings.IsGuided && idle <= 0 && !isLast;
        if (isExact && !mayGetSimpler)
        {
            return StopReason.Exact;
        }

        if (idle >= settings.Patience)
        {
            return StopReason.Converged;
        }

        return isLast ? StopReason.GenerationLimit : null;
    }

    // The default strategy's equations are shown by its caller, once they have been refitted and have won.
    private static void Report(RunContext context, int generation, EvolvedModel? model)
    {
        if (model is null)
        {
            context.Report(Stage, generation);
            return;
        }

        Expression sum = Polynomial.Sum(model.Genes);
        Expression shown = sum.Nodes().Count() > MostShownNodes ? sum : Polynomial.Of(sum).ToExpression() ?? sum;
        context.Report(Stage, generation, model.Residual, shown.Text);
    }
}
