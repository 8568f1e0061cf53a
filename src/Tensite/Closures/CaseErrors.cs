using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;

namespace Tensite.Closures;

/// <summary>Adds the recommended law's error on each case, in the user's measure and beside the user's baseline.</summary>
internal sealed class CaseErrors : IAnnotator
{
    private readonly RegressionTask _task;
    private readonly Expression? _baseline;

    /// <exception cref="InputException">The measure or the baseline is not valid.</exception>
    public CaseErrors(RegressionTask task)
    {
        _task = task;
        if (task.Options is { Measure: null, Baseline: null })
        {
            return;
        }

        Field target = task.Problem.Target;
        var parser = new ConstraintParser(target, task.Problem.Inputs, checksUnits: task.CoefficientUnits.Count == 1);
        _baseline = task.Options.Baseline is { } baseline ? parser.Law("baseline", baseline) : null;
        if (task.Options.Measure is not { } measure)
        {
            return;
        }

        Measure = parser.OfTarget("measure", measure);
        if (task.Problem.Observation is not null)
        {
            throw new InputException($"'measure' needs all of '{target.Name}' in the data. Remove it, or give the whole target.");
        }

        double[][] values = new Evaluator([target, .. task.Problem.Inputs], target.Count).Evaluate(Measure);
        if (!double.IsNormal(Columns.Norm(values)))
        {
            throw new InputException($"In 'measure', \"{measure}\": It is zero in this data, or not finite at some point.");
        }
    }

    public Expression? Measure { get; }

    public Result Annotate(Result result, ChosenLaw chosen)
    {
        Problem problem = _task.Problem;
        bool hasCases = problem.Test is not null || problem.Cases?.Any(number => number != problem.Cases[0]) == true;
        bool isAsked = _task.Options is not { Measure: null, Baseline: null };
        if (!(hasCases || isAsked) || chosen.State.Context.MustStop)
        {
            return result;
        }

        Expression law = _task.Scope.Parse(chosen.Equation.Expression);
        var unhurried = new RunContext(_task.Options with { TimeLimit = null }, null, CancellationToken.None);
        CaseError[] Errors(Problem part, bool isTest) =>
            Of(part, isTest, law, part.Whole is null ? unhurried : chosen.State.Context);
        try
        {
            CaseError[] fitted = Errors(problem, isTest: false);
            return result with { CaseErrors = problem.Test is { } test ? [.. fitted, .. Errors(test, isTest: true)] : fitted };
        }
        catch (OperationCanceledException)
        {
            return result;
        }
    }

    // Each case if there are several, and then all together.
    private CaseError[] Of(Problem problem, bool isTest, Expression law, RunContext context)
    {
        Sample all = _task.SampleOf(problem).For(problem.Whole);
        Norms Measured(Sample chunk) => new(NormsOf(chunk, law));
        List<(int Number, int Count, Norms Norms)> cases = problem.Whole is { } whole
            ? [.. Chunks.ByCase(all, context, Measured).Select((norms, number) => (number, whole.Counts[number], norms))]
            : [.. from row in Enumerable.Range(0, all.Count)
                  group row by problem.Cases?[row] ?? 0 into rows
                  let sample = rows.Count() == all.Count ? all : all.Rows([.. rows])
                  select (rows.Key, sample.Count, Chunks.Sum(sample, context, Measured))];
        CaseError Written(int? number, int points, double[] norms) =>
            new(number, isTest, points, norms[1] / norms[0], _task.Options.Baseline is null ? null : norms[2] / norms[0]);

        Norms together = cases.Select(one => one.Norms).Aggregate((a, b) => a.Plus(b));
        return [.. cases.Where(_ => cases.Count > 1).Select(one => Written(one.Number, one.Count, one.Norms.Values)),
            Written(null, problem.WholeCount, together.Values)];
    }

    // Of the data, of the law's error and of the baseline's.
    private double[] NormsOf(Sample chunk, Expression law)
    {
        if (Measure is null || chunk.Observation is not ComponentObservation { Target: var target })
        {
            Sample reported = chunk.Reported;
            double Error(Expression? one) => Kernels.Norm(
                reported.Norms(one is null ? reported.Observed : Columns.Difference(reported.Observed, reported.Column(one))));
            return [Error(null), Error(law), Error(_baseline)];
        }

        double[][] Measured(double[][] values) =>
            new Evaluator([new Field(target.Name, target.Rank, values, null), .. chunk.Inputs], chunk.Count).Evaluate(Measure);
        double[][] data = Measured(target.Components), zero = Array.ConvertAll(target.Components, _ => new double[chunk.Count]);
        double Distance(Expression? one) =>
            Columns.Norm([.. data.Zip(Measured(one is null ? zero : chunk.Values(one)), Columns.Difference)]);
        return [Columns.Norm(data), Distance(law), Distance(_baseline)];
    }
}
