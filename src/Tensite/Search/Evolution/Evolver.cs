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
        if ((task.Options.Strategy == Strategy.Auto && context.MustStop) || Blueprint.Of(task) is not { } blueprint)
        {
            return new EvolutionOutcome([], 0, context.Interruption ?? StopReason.Converged);
        }

        Settings settings = blueprint.Settings;
        var islands = new Archipelago(blueprint, context, key);
        var transcriber = new Transcriber(blueprint, islands.Judge);
        (StopReason? stop, int? firstHit, double shown) = (null, null, double.PositiveInfinity);
        while (stop is null)
        {
            int until = Math.Min(islands.Course.Generation + settings.MigrationInterval, settings.Generations);
            islands.Evolve(until);
            if (islands.Meet() is not { } reports)
            {
                stop = context.Interruption;
                break;
            }

            IslandReport best = reports.MinBy(report => report.Score)!;
            firstHit = reports.Where(report => report.Residual < settings.Threshold).Min(report => (int?)report.Generation);
            islands.Course = islands.Course.After(firstHit ?? until, best.Score);
            bool isNews = best.Score < shown && !settings.IsAuto;
            Report(context, islands.Course.Generation, isNews ? transcriber.Transcribe(best.Best) : null);
            shown = best.Score;
            stop = ReasonToStop(settings, islands.Course, firstHit is not null);
            islands.Migrate(reports);
        }

        HallOfFame hall = islands.Harvest(out int generation);
        EvolvedModel[] models =
        [
            .. hall.Front()
                .Select(host => transcriber.Transcribe(host))
                .OfType<EvolvedModel>()
                .TakeWhile((_, i) => i == 0 || !context.MustStop),
        ];
        return new EvolutionOutcome(models, firstHit ?? generation, stop!.Value);
    }

    // The default strategy goes on after an exact fit for as long as that gets simpler.
    private static StopReason? ReasonToStop(Settings settings, Course course, bool isExact)
    {
        int idle = course.Generation - course.RecordGeneration;
        bool isLast = course.Generation >= settings.Generations;
        return isExact && (!settings.IsAuto || idle > 0 || isLast) ? StopReason.Exact
            : idle >= settings.Patience ? StopReason.Converged
            : isLast ? StopReason.GenerationLimit
            : null;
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
