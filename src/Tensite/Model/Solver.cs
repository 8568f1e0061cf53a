namespace Tensite;

/// <summary>Runs a simulation with a law in it. It is called from several threads at once.</summary>
/// <param name="trial">The law, and the time that the run may take.</param>
/// <param name="cancellation">Tells that the search is stopping, and no longer needs the answer.</param>
/// <returns>
/// The residuals, or why there are none. Any exception but an <see cref="InputException"/> is a failed trial too.
/// </returns>
public delegate SolverOutput Solver(SolverTrial trial, CancellationToken cancellation);

/// <summary>The settings of a search through a <see cref="Solver"/>.</summary>
public sealed record SolverOptions
{
    /// <summary>For each target's name, a law that the solver can run. Its numbers are tuned too. By default 0.</summary>
    public IReadOnlyDictionary<string, string> Start { get; init; } = new Dictionary<string, string>();

    /// <summary>For each target's name, the only terms that may be added. By default all products of the inputs.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Terms { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>
    /// Other laws of the same inputs that are searched together with the target's. See <see cref="Field.Declared"/>.
    /// </summary>
    public IReadOnlyList<Field> FurtherTargets { get; init; } = [];

    /// <summary>The most trials, failed ones included.</summary>
    public int Runs { get; init; } = Tuning.Solving.Runs;

    /// <summary>For each trial. By default ten times as long as the starting law took, and at least 10 seconds.</summary>
    public TimeSpan? Timeout { get; init; }
}

/// <summary>One run that a <see cref="Solver"/> is asked for.</summary>
/// <param name="Number">From 1. The same outputs lead to the same trials under the same numbers.</param>
/// <param name="Law">The target's law, with those of further targets as its <see cref="Equation.Companions"/>.</param>
/// <param name="Timeout">After this the solver should give up. Null for no limit.</param>
public sealed record SolverTrial(int Number, Equation Law, TimeSpan? Timeout);

/// <summary>What a <see cref="Solver"/> gives back.</summary>
/// <param name="Residuals">Their sum of squares is minimised. Every trial must give as many, in the same order.</param>
public sealed record SolverOutput(IReadOnlyList<double> Residuals)
{
    /// <summary>Why the run gave no residuals, if it did not.</summary>
    public string? Failure { get; init; }

    /// <summary>Where the run's log is kept, if anywhere.</summary>
    public string? Log { get; init; }

    /// <summary>The wall time of the run, where that is not the time of the call, as for a saved output.</summary>
    public double? Seconds { get; init; }
}

/// <summary>One finished run of the solver.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Purpose">A few words, such as "start", "probe" or "step".</param>
/// <param name="Expression">The law. Several are separated by semicolons, each after its name.</param>
/// <param name="Seconds">Its wall time.</param>
public sealed record TrialRecord(int Number, string Purpose, string Expression, double Seconds)
{
    /// <summary>Of the residuals. Null for a failed trial.</summary>
    public double? SumOfSquares { get; init; }

    /// <summary>Why it failed, if it did.</summary>
    public string? Failure { get; init; }

    /// <inheritdoc cref="SolverOutput.Log"/>
    public string? Log { get; init; }
}

/// <summary>The law of a further target, which was fitted together with an equation.</summary>
/// <param name="Target">Its left-hand side.</param>
/// <param name="Equation">Its right-hand side. The errors are those of all the laws together.</param>
public sealed record Companion(string Target, Equation Equation);
