using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Solving;

namespace Tensite;

/// <summary>Finds, fits and evaluates equations. All methods are safe to call from several threads.</summary>
public static class Discovery
{
    /// <summary>Searches for the equation that explains the target.</summary>
    /// <param name="problem">The target and the inputs.</param>
    /// <param name="options">Settings and prior knowledge.</param>
    /// <param name="progress">Is told of each stage and each better equation.</param>
    /// <param name="cancellation">Ends the search within a second. The best equations so far are returned, not lost.</param>
    /// <exception cref="InputException">The data or a setting is wrong.</exception>
    public static Result Discover(
        Problem problem, SearchOptions? options = null, IProgress<SearchProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new SearchOptions();
        return Discover(problem, options, new RunContext(options, progress, cancellation));
    }

    /// <summary>
    /// Fits a given form and scores it. Without unknowns each term gets a free coefficient, and the form as written is
    /// scored too, as the first entry of the front. With unknowns (see <see cref="SearchOptions.Template"/>) only those are
    /// fitted.
    /// </summary>
    /// <param name="problem">The target and the inputs.</param>
    /// <param name="equation">The right-hand side.</param>
    /// <param name="options">Settings, for the search of unknown functions.</param>
    /// <param name="progress">Is told of each stage and each better equation.</param>
    /// <param name="cancellation">Ends the search for unknown functions, and keeps the best so far.</param>
    /// <exception cref="InputException">The data, the equation or a setting is wrong.</exception>
    public static Result Fit(
        Problem problem, string equation, SearchOptions? options = null, IProgress<SearchProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Discover(problem, (options ?? new SearchOptions()) with { Template = equation }, progress, cancellation);

    /// <summary>
    /// Searches for the differential equation of whole fields, by the weak form. Its terms hold up to
    /// <see cref="SearchOptions.DerivativeOrder"/> derivatives, and its errors are those of averages over boxes.
    /// </summary>
    /// <param name="problem">The fields, where they lie, and the left-hand side.</param>
    /// <param name="options">Settings and prior knowledge.</param>
    /// <param name="progress">Is told of each stage and each better equation.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="InputException">The data or a setting is wrong, or the grid is too small.</exception>
    public static Result DiscoverGoverning(
        FieldProblem problem, SearchOptions options, IProgress<SearchProgress>? progress = null,
            CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(options);
        List<string> notices = [];
        var context = new RunContext(options, progress, cancellation);
        Result result = Discover(problem.Pose(options, notices), options, context);
        return result with { Notices = [.. notices, .. result.Notices] };
    }

    /// <summary>Searches for the law with which a solver's residuals are least. The data gives only the inputs' scales.</summary>
    /// <param name="problem">The inputs, and the target, which is usually made by <see cref="Field.Declared"/>.</param>
    /// <param name="solver">Runs one trial.</param>
    /// <param name="settings">The starting law and the budget.</param>
    /// <param name="options">Prior knowledge, and how many trials run at once.</param>
    /// <param name="progress">Is told of each trial and each better equation.</param>
    /// <param name="cancellation">Is passed on to the solver. The best equations so far are returned.</param>
    /// <exception cref="InputException">The problem or a setting is wrong, or the solver fails with the starting law.</exception>
    public static Result DiscoverThrough(
        Problem problem, Solver solver, SolverOptions? settings = null, SearchOptions? options = null,
        IProgress<SearchProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(solver);
        options ??= new SearchOptions();
        return SolverSearch.Run(problem, solver, settings ?? new(), options, new RunContext(options, progress, cancellation));
    }

    /// <summary>Makes a field from others, such as <c>sym(gradU)</c>, with its rank and unit inferred and checked.</summary>
    /// <exception cref="InputException">The text is not valid, or the ranks, units or numbers of points do not fit.</exception>
    public static Field Define(string name, string expression, params IReadOnlyList<Field> fields)
    {
        ArgumentNullException.ThrowIfNull(fields);
        return new Evaluator(fields, fields.Max(field => field.Count))
            .Define(name, ScopeOf(fields, expression).Parse(expression));
    }

    // Units are not checked, since a fitted coefficient may carry one.
    internal static Field Evaluate(string expression, IReadOnlyList<Field> fields, int? dimension)
    {
        ArgumentNullException.ThrowIfNull(fields);
        int count = fields.Select(field => field.Count).DefaultIfEmpty(1).Max();
        int size = dimension ?? fields.Select(field => field.Size).DefaultIfEmpty().Max();
        if (fields.DistinctBy(field => field.Name).Count() < fields.Count || size is < 0 or > TensorType.LargestSize)
        {
            throw new InputException("Each field needs a name of its own, and the dimension must be 1, 2 or 3.");
        }

        bool Fits(Field field) => (field.Count == count || field.Count == 1) && (field.Rank == 0 || field.Size == size);
        if (fields.FirstOrDefault(field => !Fits(field)) is { } odd)
        {
            throw new InputException($"'{odd.Name}' differs from the other fields in its number of points or of dimensions.");
        }

        var scope = new Scope(size > 0 ? size : TensorType.LargestSize, fields.Select(field => field.Symbol));
        Expression right = scope.WithoutUnits().Parse(expression);
        return size == 0 && right.Rank > 0
            ? throw new InputException("No field shows the number of space dimensions. Give it as 'dimension'.")
            : new Field("value", right.Rank, new Evaluator(fields, count).Evaluate(right), null);
    }

    internal static Result Discover(Problem problem, SearchOptions options, RunContext context) =>
        new Pipeline(Planner.For).Run(problem, options, context);

    private static Scope ScopeOf(IReadOnlyList<Field> fields, string text) => new(
        fields.Max(field => field.Size) is > 0 and int size ? size : Math.Max(1, Lexer.SizeIn(text)),
        fields.Select(field => field.Symbol));
}
