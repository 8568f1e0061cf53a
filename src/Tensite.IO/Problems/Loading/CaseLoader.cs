using Tensite.Derivatives;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fields;
using Tensite.IO.Problems.Syntax;
using Tensite.Units;

namespace Tensite.IO.Problems.Loading;

/// <summary>Computes the definitions, weights and condition of one case. Derivatives see all its rows but the holes.</summary>
internal static class CaseLoader
{
    /// <param name="problem">The definitions and settings.</param>
    /// <param name="source">The data.</param>
    /// <param name="names">Only these and what they need are read and computed.</param>
    /// <param name="context">Gets the notices.</param>
    public static CaseData Load(ProblemFile problem, CaseSource source, IEnumerable<Setting> names, LoadContext context)
    {
        Setting[] roots = [.. names, .. new[] { problem.Where, problem.Weights }.OfType<Setting>()];
        var stored = new StoredData(problem, source, new Dependencies(problem.Definitions, roots, source), context.Notices);
        (CaseData data, FieldBuilder builder, Geometry geometry) = stored.Load();
        var needs = new Dependencies(problem.Definitions, problem.Valid is null ? roots : [.. roots, problem.Valid], source);
        int[] directions = data.Space.Count == 0 ? [] : geometry.Directions(data.Size);
        Differentiator? differentiator = null;
        Differentiator StartDifferentiating()
        {
            bool hasTopology = geometry.IsMesh && needs.SpaceDerivative is not null;
            Adjacency? neighbours = hasTopology ? CaseTopology.Neighbours(source.Mesh!, data.Rows) : null;
            Adjacency? Edges() => neighbours is null ? null : CaseTopology.Edges(source.Mesh!, neighbours, data);
            (Domain domain, DerivativeOptions options) = DomainOf(problem, data, directions);
            domain = domain with { Neighbours = neighbours, Edges = Edges };
            return differentiator = new(domain, options, context.Cache, context.Training, context.Cancellation);
        }

        bool defers = problem.DefersDerivatives
            && new Dependencies(problem.Definitions, problem.Where is null
                ? []
                : [problem.Where], source) is { SpaceDerivative: null, TimeDerivative: null };
        var evaluator =
            new Evaluator(data.Fields.Values, data.Count, defers ? () => new DeferredDerivatives() : StartDifferentiating);

        // A symbol's traits cost a pass over its data, so the scope gets only the names that are mentioned.
        Dictionary<string, Expression> symbols = [];
        var scope = new Scope(data.Size, symbols)
        {
            Length = needs.SpaceDerivative is { } user ? Length(data.Space, user) : default,
            Time = data.Time?.Dimension ?? default,
        };
        T Parse<T>(Setting setting, Func<string, T> parse) => setting.Blame(() =>
        {
            IReadOnlyList<string> mentioned = Lexer.NamesIn(setting.Text());
            IEnumerable<string> wholes = mentioned.Select(Scope.WholeOf).OfType<string>();
            foreach (string name in mentioned.Concat(wholes).Where(data.Fields.ContainsKey))
            {
                symbols[name] = data.Fields[name].Symbol;
            }

            return parse(setting.Text());
        });

        Dictionary<string, Expression> definitions = [];
        Dictionary<string, double> errors = [];
        var nested = new NestedErrors();
        foreach (string name in needs.Order)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            context.Stage?.Invoke($"computing {name}");
            int reported = differentiator?.Reports.Count ?? 0;
            Field Define(string text) => builder.Unified(evaluator.Define(name, definitions[name] = scope.Parse(text)));
            data.Fields[name] = Parse(problem.Definitions[name], Define);
            context.Notices.AddRange(differentiator?.Reports.Skip(reported).Select(report =>
                $"{name}{(problem.Cases.Count > 1 ? $" in {source.Catalogue.Paths}" : "")}: {report.Sentence}") ?? []);
            if (CaseOrigins.HasDerivative(definitions[name]))
            {
                // A derivative that an earlier definition took is not reported again.
                IReadOnlyList<DerivativeReport> reports = differentiator?.Reports ?? [];
                errors[name] = reports.Skip(reports.Count > reported ? reported : 0).Select(report => report.RelativeError)
                    .DefaultIfEmpty().Max();
            }

            if (differentiator is not null && nested.Follow(name, definitions[name], errors) is { } warning)
            {
                context.Notices.Add(warning);
            }
        }

        if (needs.SpaceDerivative is not null && differentiator?.Flatness(data.Size) is { } flatness)
        {
            context.Notices.Add(flatness);
        }

        return data with
        {
            Definitions = definitions,
            SpaceDirections = directions,
            Origins = problem.IsForNewData
                ? data.Origins
                : CaseOrigins.OfStored(data, source, geometry) with { DerivativeErrors = errors, NestedErrors = nested.Biased },
            Weights = problem.Weights is null ? null : Parse(problem.Weights, text => scope.Parse(text) is { Rank: 0 } weight
                ? new Field("weights", 0, evaluator.Evaluate(weight), null)
                : throw new InputException("a weight is a scalar.")),
            Chosen = problem.Where is null
                ? null
                : Parse(problem.Where, text => BadRows.Chosen(new Condition(text, scope, evaluator).Evaluate())),
            Reports = differentiator?.Reports ?? [],
        };
    }

    /// <summary>
    /// Where a case's rows lie, with the coordinates in the order x, y, z, and the options that go with that order.
    /// </summary>
    public static (Domain Domain, DerivativeOptions Options) DomainOf(ProblemFile problem, CaseData data, int[] directions)
    {
        double[][] coordinates = [.. Enumerable.Range(0, directions.DefaultIfEmpty(-1).Max() + 1).Select(direction =>
            Array.IndexOf(directions, direction) is >= 0 and int axis ? data.Space[axis].Components[0] : new double[data.Count])];
        Directions periodic = problem.Derivatives.Periodic;
        if (problem.Coordinates.Count > 0 && directions.DefaultIfEmpty(-1).Max() >= directions.Length)
        {
            // The problem counts periodic coordinates by their place in its list, which here is not their direction.
            IEnumerable<int> wrapped = directions.Where((_, place) => periodic.HasFlag((Directions)(1 << place)));
            periodic = (periodic & Directions.Time) | (Directions)wrapped.Sum(direction => 1 << direction);
        }

        DerivativeOptions options = problem.Derivatives with
        {
            Periodic = periodic,
            Seed = problem.Search.Seed,
            Threads = Math.Min(problem.Search.Threads ?? int.MaxValue, Environment.ProcessorCount),
        };
        return (new Domain(coordinates, data.Time?.Components[0]), options);
    }

    private static Dimension Length(IReadOnlyList<Field> axes, Setting user) =>
        axes.FirstOrDefault(axis => axis.Dimension != axes[0].Dimension) is { } odd
            ? throw user.Error($"the coordinate {axes[0].Name} is in {axes[0].Unit} but {odd.Name} is in {odd.Unit}. "
                + "Derivatives need Cartesian ones.")
            : axes[0].Dimension;
}
