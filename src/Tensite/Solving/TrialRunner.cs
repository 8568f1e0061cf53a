using System.Collections.Concurrent;
using System.Diagnostics;
using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Selection;

namespace Tensite.Solving;

/// <summary>Runs laws through the solver, several at once on threads and ranks, within the budget and never twice.</summary>
internal sealed class TrialRunner(Solver solver, IReadOnlyList<UnknownLaw> laws, SolverOptions options, RunContext context)
{
    private const int PollMilliseconds = 50;

    private readonly List<TrialRecord> _records = [];
    private readonly Dictionary<string, double[]?> _known = [];
    private readonly Lock _gate = new();
    private TimeSpan? _timeout = options.Timeout;
    private int _count, _started;
    private (int Trials, double Seconds) _timed;

    public IReadOnlyList<TrialRecord> Records => _records;

    public int Left => context.MustStop ? 0 : options.Runs - _started;

    /// <summary>Null only if the run was stopped.</summary>
    /// <exception cref="InputException">The solver fails with this law.</exception>
    public Solution? Start(JointLaw law)
    {
        Solution? solution = Run("start", [law], double.MaxValue)[0];
        if (solution is null && _records is [{ Failure: { } failure } first])
        {
            throw new InputException($"The solver failed with the starting law, {first.Expression}: {failure}");
        }

        if (solution is not null)
        {
            _count = solution.Residuals.Length;
            double usual = Math.Max(Tuning.Solving.LeastTimeoutSeconds, Tuning.Solving.TimeoutOverStart * _records[0].Seconds);
            _timeout ??= TimeSpan.FromSeconds(Math.Ceiling(usual));
        }

        return solution;
    }

    /// <summary>The same law once more, to see the solver's own noise.</summary>
    public Solution? Repeat(JointLaw law)
    {
        _known.Remove(Text(Written(law)));
        return Run("repeat", [law], double.MaxValue)[0];
    }

    /// <summary>A solution is null if its trial failed, or was not run for lack of budget or time.</summary>
    /// <param name="purpose">For the history.</param>
    /// <param name="batch">The laws.</param>
    /// <param name="ceiling">Residuals of a greater norm come from a run that diverged.</param>
    public Solution?[] Run(string purpose, IReadOnlyList<JointLaw> batch, double ceiling)
    {
        Equation[] equations = [.. batch.Select(Written)];
        SolverTrial[] trials = [.. equations.DistinctBy(Text).Where(equation => !_known.ContainsKey(Text(equation))).Take(Left)
            .Select((equation, i) => new SolverTrial(_started + i + 1, equation, _timeout))];
        foreach ((SolverTrial trial, SolverOutput? output) in trials.Zip(trials.Length == 0 ? [] : Share(trials)))
        {
            if (output is not null)
            {
                Record(purpose, trial, output, ceiling);
            }
        }

        _started += trials.Length;
        return [.. batch.Zip(equations, (law, equation) =>
            _known.GetValueOrDefault(Text(equation)) is { } residuals ? new Solution(law, residuals) : null)];
    }

    /// <summary>Whether the law has been run, and gave no solution.</summary>
    public bool HasFailed(JointLaw law) => _known.TryGetValue(Text(Written(law)), out double[]? residuals) && residuals is null;

    public string Text(JointLaw law) => Text(Written(law));

    private static void Write(BinaryWriter writer, SolverOutput output)
    {
        writer.Write(output.Residuals.Count);
        output.Residuals.ToList().ForEach(writer.Write);
        writer.Write(output.Failure ?? "");
        writer.Write(output.Log ?? "");
        writer.Write(output.Seconds ?? 0);
    }

    private static SolverOutput Read(BinaryReader reader)
    {
        int count = reader.ReadCount(reader.BaseStream.Length / sizeof(double));
        return new SolverOutput([.. Enumerable.Range(0, count).Select(_ => reader.ReadDouble())])
        {
            Failure = reader.ReadString() is { Length: > 0 } failure ? failure : null,
            Log = reader.ReadString() is { Length: > 0 } log ? log : null,
            Seconds = reader.ReadDouble(),
        };
    }

    private static string Duration(double seconds) => seconds switch
    {
        < 120 => FormattableString.Invariant($"{seconds:F0} s"),
        < 7200 => FormattableString.Invariant($"{seconds / 60:F0} min"),
        _ => FormattableString.Invariant($"{seconds / 3600:F1} h"),
    };

    private string Text(Equation equation) => laws.Count == 1
        ? equation.Expression
        : string.Join("; ",
            equation.Companions.Prepend(new(laws[0].Name, equation)).Select(law => $"{law.Target} = {law.Equation.Expression}"));

    private Equation Written(JointLaw joint)
    {
        Equation Of(int owner)
        {
            JointLaw own = joint.Of(owner);
            JointLaw used = own.WithTerms(own.Terms.Where((_, k) => own.Coefficients[k] != 0));

            // With every listed term in every trial, compiled code can stay the same and read the numbers.
            IEnumerable<OwnedTerm> always = laws[owner].Listed is null ? [] : laws[owner].Candidates;
            JointLaw all = own.WithTerms(always.Concat(own.Terms).DistinctBy(term => term.Key));
            var text = new LawText(all.Law);
            return new Equation
            {
                Expression = used.Terms.Length == 0 ? "0" : new LawText(used.Law).Sum(k => used.Coefficients[k]).Text,
                Terms = [.. all.Law.Terms.Select((term, k) => new Term(all.Coefficients[k], text.Term(term).Text))],
                Loss = double.NaN,
            };
        }

        return Of(0) with { Companions = [.. laws.Index().Skip(1).Select(law => new Companion(law.Item.Name, Of(law.Index)))] };
    }

    private void Record(string purpose, SolverTrial trial, SolverOutput output, double ceiling)
    {
        double[] residuals = [.. output.Residuals];
        double squares = Kernels.Dot(residuals, residuals);
        int wrong = Array.FindIndex(residuals, value => !double.IsFinite(value));
        string? failure = output.Failure
            ?? (residuals.Length == 0 ? "It gave no residuals."
            : _count > 0 && residuals.Length != _count ? $"It gave {residuals.Length} residuals, and the starting law {_count}."
            : wrong >= 0 ? $"Residual {wrong + 1} is not a finite number."
            : !(Math.Sqrt(squares) <= ceiling) ? $"It diverged: the sum of squares is {ExpressionPrinter.Format(squares, 2)}."
            : null);
        _known[Text(trial.Law)] = failure is null ? residuals : null;
        _records.Add(new TrialRecord(trial.Number, purpose, Text(trial.Law), output.Seconds ?? 0)
        {
            SumOfSquares = failure is null ? squares : null,
            Failure = failure,
            Log = output.Log,
        });
    }

    // Every rank gets every output, and so goes on to the same trials.
    private SolverOutput?[] Share(SolverTrial[] trials)
    {
        var outputs = new byte[]?[trials.Length];
        var mine = new ConcurrentQueue<int>(Enumerable.Range(0, trials.Length).Where(context.Ranks.Owns));
        using var stop = new CancellationTokenSource();
        void Work()
        {
            while (!stop.IsCancellationRequested && mine.TryDequeue(out int i))
            {
                outputs[i] = Attempt(trials[i], stop.Token) is { } output ? Payload.Write(writer => Write(writer, output)) : null;
            }
        }

        // A trial mostly waits for another process, so each gets a thread of its own and none from the pool.
        Task[] workers = [.. Enumerable.Range(0, Math.Min(context.Threads, mine.Count)).Select(
            _ => Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Task all = Task.WhenAll(workers);
        while (Task.WaitAny([all], PollMilliseconds) < 0)
        {
            if (context.MustStop || Array.Exists(workers, worker => worker.IsFaulted))
            {
                stop.Cancel();
            }
        }

        all.GetAwaiter().GetResult();
        Meeting? meeting = context.Meet($"trial {trials[0].Number}", Payload.Pack(outputs.Index()));
        Array.ForEach(meeting?.Messages ?? [], message => Payload.Unpack(message, outputs));
        return Array.ConvertAll(outputs, bytes => bytes is null ? null : Payload.Read(bytes, Read));
    }

    private SolverOutput? Attempt(SolverTrial trial, CancellationToken stop)
    {
        ReportProgress(trial.Number);
        long start = Stopwatch.GetTimestamp();
        SolverOutput output;
        try
        {
            output = solver(trial, stop);
        }
        catch (OperationCanceledException) when (context.MustStop || stop.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            output = new SolverOutput([]) { Failure = error.Message };
        }

        double seconds = output.Seconds ?? Stopwatch.GetElapsedTime(start).TotalSeconds;
        lock (_gate)
        {
            _timed = (_timed.Trials + 1, _timed.Seconds + seconds);
        }

        return output with { Seconds = seconds };
    }

    private void ReportProgress(int number)
    {
        lock (_gate)
        {
            // Steps follow one another, so the pace so far says more than the number of workers does.
            double ideal = _timed.Seconds / Math.Max(1, _timed.Trials) / (context.Threads * context.Ranks.Count);
            double left = (options.Runs - number + 1) * Math.Max(ideal, context.Seconds / Math.Max(1, number - 1));
            context.Report(
                $"trial {number} of at most {options.Runs}" + (_timed.Trials > 0 ? $", up to {Duration(left)} left" : ""));
        }
    }
}
