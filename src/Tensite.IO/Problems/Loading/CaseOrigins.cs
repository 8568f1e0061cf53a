using Tensite.Expressions;
using Tensite.IO.Problems.Naming;
using Tensite.Observations;

namespace Tensite.IO.Problems.Loading;

/// <summary>
/// Tells the search where its fields came from, so that it can follow noise and other readings through the definitions.
/// </summary>
internal static class CaseOrigins
{
    /// <summary>What only the files of one case can show about its stored tensors.</summary>
    public static Origins OfStored(CaseData data, CaseSource source, Geometry geometry)
    {
        Field[] tensors = [.. data.Columns.Keys.Select(name => data.Fields[name]).Where(field => field.Rank == 2)];
        if (tensors.Length == 0)
        {
            return new Origins([], []);
        }

        var gradient = new StoredGradient(data, data.Space.Count == 0 ? [] : geometry.Directions(data.Size));
        return new Origins([], [])
        {
            StoredOrders = tensors.ToDictionary(tensor => tensor.Name, tensor => OrderOf(source.Find(tensor.Name))),
            TransposedGradients =
                tensors.Select(tensor => (tensor.Name, Vector: gradient.TransposeOf(tensor, source.Catalogue.Fields)))
                .Where(found => found.Vector is not null).ToDictionary(found => found.Name, found => found.Vector!),
        };
    }

    /// <summary>The problem of some stacked cases, with its origins and the noise that the file declares for them.</summary>
    public static Problem Attach(Problem problem, ProblemFile file, IReadOnlyList<CaseData> cases)
    {
        OrderedDictionary<string, Field> sources = [];
        List<(string Name, Expression Tree)> definitions = [];
        Dictionary<string, Field> stacked = problem.Inputs.Append(problem.Target).ToDictionary(field => field.Name);
        void Trace(string name)
        {
            if (sources.ContainsKey(name) || definitions.Exists(definition => definition.Name == name))
            {
                return;
            }

            if (Repeatable(name, cases) is { } tree)
            {
                tree.Nodes().OfType<Symbol>().ToList().ForEach(symbol => Trace(symbol.Name));
                definitions.Add((name, tree));
            }
            else
            {
                sources[name] = stacked.GetValueOrDefault(name) ?? CaseStack.Stack(cases, data => data.Fields[name]);
            }
        }

        stacked.Keys.Where(name => problem.Observation is null || name != problem.Target.Name).ToList().ForEach(Trace);
        var errors = cases.SelectMany(data => data.Origins.DerivativeErrors)
            .Where(error =>
                error.Value >= Tuning.NoisyInputs.LeastDerivativeError && sources.GetValueOrDefault(error.Key)?.Count > 1)
            .GroupBy(error => error.Key, error => error.Value);
        var noisy = file.Fields.Where(line => line.Value.Noise is not null && sources.GetValueOrDefault(line.Key)?.Count > 1)
            .ToList();
        noisy.ForEach(line =>
            line.Value.Noise!.Blame(() => Fitting.Noisy.FieldNoise.Parse(line.Value.Noise.TextOrNumber(), sources[line.Key])));
        var nested = cases.SelectMany(data => data.Origins.NestedErrors).Where(error => stacked.ContainsKey(error.Key))
            .GroupBy(error => error.Key, error => error.Value).ToDictionary(error => error.Key, error => error.Max());
        return problem with
        {
            Noise = noisy.ToDictionary(line => line.Key, line => line.Value.Noise!.TextOrNumber()),
            Origins = new Origins([.. sources.Values], definitions)
            {
                DerivativeErrors = errors.ToDictionary(error => error.Key, error => error.Max()),
                NestedErrors = nested,
                Averaged = nested.Count > 0 && !file.IsObserved ? WholeFields.Averaged(file, cases, problem) : null,
                StoredOrders = cases[0].Origins.StoredOrders,
                TransposedGradients = cases.SelectMany(data => data.Origins.TransposedGradients).DistinctBy(pair => pair.Key)
                    .ToDictionary(),
            },
        };
    }

    /// <summary>A notice for each declared noise that the fit cannot allow for as it stands.</summary>
    public static IEnumerable<string> UnusedNoise(Problem problem, ProblemFile file, CaseData data) =>
        from line in file.Fields
        where !file.IsWeak && problem.Origins?.Averaged is null
        where line.Value.Noise is not null && data.Fields.ContainsKey(line.Key) && !problem.Noise.ContainsKey(line.Key)
        select $"The stated noise of {line.Key} is not used: it reaches the equation only through derivatives, which "
            + "estimate their own error, or through the lines of single cases.";

    // The definition of a name, if it is the same in all cases and needs nothing but its own row.
    private static Expression? Repeatable(string name, IReadOnlyList<CaseData> cases)
    {
        Expression? tree = cases[0].Definitions.GetValueOrDefault(name);
        bool isShared = tree is not null && cases.All(data => data.Definitions.GetValueOrDefault(name)?.Text == tree.Text);
        return isShared && !HasDerivative(tree!) ? tree : null;
    }

    public static bool HasDerivative(Expression tree) =>
        tree.Nodes().Any(node => node is Operation operation && operation.Operator.IsDerivative());

    private static string OrderOf(StoredField? field) =>
        string.Join(' ', (field?.Order ?? "").Split(' ').Select(component => string.Concat(component.Order())));
}
