using System.Collections.Concurrent;
using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Search.Priors;
using Tensite.Terms;

namespace Tensite.Solving;

/// <summary>One law that is searched through a solver: its start, the terms that it may have, and its constraints.</summary>
internal sealed class UnknownLaw
{
    private readonly Sample _sample;
    private readonly ConcurrentDictionary<string, double[]> _shapes = new();
    private readonly double[] _weights;

    /// <param name="index">Its place among the laws.</param>
    /// <param name="problem">Has it as the target.</param>
    /// <param name="options">With its own constraints only.</param>
    /// <param name="solver">Has its start.</param>
    /// <param name="context">The threads.</param>
    /// <exception cref="InputException">The start, a term or a constraint is wrong.</exception>
    public UnknownLaw(int index, Problem problem, SearchOptions options, SolverOptions solver, RunContext context)
    {
        problem = WithStandIn(problem, options);
        ProblemValidation.Check(problem, options);
        Task = new RegressionTask(problem, options);
        _sample = Task.Subset(Tuning.Solving.Rows);
        var prior = new Prior(Task);
        var reader = new StartingLaw(Task, index);
        List<OwnedTerm> required =
            [.. options.Require.Select(term => ConstraintParser.Reading("require", term, () => reader.Fixed(term)))];
        Listed = solver.Terms.GetValueOrDefault(Name)?
            .Select(term => ConstraintParser.Reading("terms", term, () => reader.Fixed(term))).DistinctBy(term => term.Key)
            .ToList();
        string start = solver.Start.GetValueOrDefault(Name, "0");
        var parts = ConstraintParser.Reading("start", start, () => reader.Read(start, [.. Listed ?? [], .. required]));
        Start = required.Aggregate(new JointLaw(parts), (law, term) => law.Plus(term, 0));
        Required = [.. required.Select(term => term.Key)];
        if (Array.Find(Start.Terms, term => !double.IsFinite(Size(term))) is { } singular)
        {
            throw new InputException($"In 'start': {singular.Term.WithValues()} is not finite at some point of the data.");
        }

        IEnumerable<OwnedTerm> others = Listed ?? Products(index, prior, context);
        Candidates = [.. Start.Terms.Where(term => term.Term.Curves.Length == 0).Concat(others).DistinctBy(term => term.Key)];
        _weights = RowWeights();
        if (options.Constraints is { } constraints)
        {
            Checker = new ConstraintChecker(constraints, problem.Target, problem.Inputs, options);
            Contradictions.Refuse(Checker);
        }
    }

    public RegressionTask Task { get; }

    public string Name => Task.Problem.Target.Name;

    public JointLaw Start { get; }

    /// <summary>The keys of the terms that every law has.</summary>
    public HashSet<string> Required { get; }

    /// <summary>The terms that the user allows, if they were listed.</summary>
    public IReadOnlyList<OwnedTerm>? Listed { get; }

    /// <summary>Those of the start, and then the simplest first. None has an inner constant.</summary>
    public IReadOnlyList<OwnedTerm> Candidates { get; }

    /// <inheritdoc cref="ITermSource.Growth"/>
    public double Growth { get; private set; }

    public ConstraintChecker? Checker { get; }

    /// <summary>The norm of a term on the data.</summary>
    public double Size(OwnedTerm term) => Kernels.Norm(ValuesOf(term));

    /// <summary>The norm of a law on the data.</summary>
    public double Size(JointLaw own) => own.Terms.Length == 0 ? 0 : Kernels.Norm(_sample.Column(Sum(own)));

    /// <summary>A term's values on the data, with the rows weighted so that all count.</summary>
    public double[] Shape(OwnedTerm term) => Columns.Product(ValuesOf(term), _weights);

    public Expression Sum(JointLaw own) => own.Terms.Length > 0
        ? own.Law.Sum(own.Coefficients)
        : Enumerable.Range(0, Task.Problem.Target.Rank).Aggregate(
            (Expression)0, (entry, _) => new Operation(Operator.List, [.. Enumerable.Repeat(entry, Task.Size)]));

    public bool Obeys(JointLaw own) => Checker?.Obeys(Sum(own)) != false;

    /// <summary>Whether a law is finite and within the inequalities. One term added alone can hardly keep an equality.</summary>
    public bool MayBeProbed(JointLaw own, JointLaw from) => Checker is null
        || (Checker.Inspect(Sum(own), thoroughly: false) is { IsFinite: true } inspection
            && (inspection.Cuts.Count == 0 || Checker.Inspect(Sum(from), thoroughly: false).Cuts.Count > 0));

    // The term sources need a target at every row, to learn its symmetry from. Its values play no other part.
    private static Problem WithStandIn(Problem problem, SearchOptions options)
    {
        Field target = problem.Target;
        string traceless = $"tr({target.Name})==0";
        if (target.Rank == 2 && options.Constraints?.Holds.Any(text => string.Concat(text.Split(' ')) == traceless) == true)
        {
            Field kind = Field.Declared(target.Name, null, 2, target.Size, target.Symbol.Symmetry == Symmetry.Symmetric);
            target = new Field(
                target.Name, 2, new Evaluator([kind], 1).Evaluate(kind.Symbol.Apply(Operator.Deviator)), target.DeclaredUnit);
        }

        int rows = problem.Inputs.Append(target).Max(field => field.Count);
        return new Problem(target, problem.Inputs)
        {
            Observation = ComponentObservation.Of(target.Broadcast(rows), target.Symbol.Symmetry),
        };
    }

    private double[] ValuesOf(OwnedTerm term) => term.Term.Curves.Length > 0
        ? _sample.Column(term.Term.WithValues())
        : _shapes.GetOrAdd(term.Key, _ => _sample.Column(term.Term.Base));

    private List<OwnedTerm> Products(int index, Prior prior, RunContext context)
    {
        Reachability.Check(Task);
        var products = new ProductTerms(Task, _sample, context);
        var library = new TermLibrary(products, [products]);
        double effort = Task.Options.Effort;
        var budget = new TermBudget((int)(effort * Tuning.Solving.EnoughTerms), (int)(effort * Tuning.Solving.MostTerms));
        var plain = WeightedSample.Of(_sample, Columns.Filled(_sample.Length, 1));
        var matrix = new TermMatrix(plain, library.List(budget), [[]], prior.Allows, context);
        Growth = library.Growth;
        return [.. Enumerable.Range(0, matrix.Count).Where(i => matrix.Usable[i]).OrderBy(i => matrix.Costs[i])
            .Select(i => OwnedTerm.Of(index, matrix.Term(i)))];
    }

    private double[] RowWeights()
    {
        var squares = new double[_sample.Count];
        foreach (OwnedTerm term in Candidates.Where(term => double.IsNormal(Size(term))).Take(Tuning.Solving.TermsForWeights))
        {
            double[] unit = Columns.Scaled(ValuesOf(term), 1 / Size(term));
            Kernels.AddScaled(Columns.PointwiseDot(unit, unit, _sample.Count), 1, squares);
        }

        return Array.ConvertAll(squares, square => square > 0 ? 1 / Math.Sqrt(square) : 1);
    }
}
