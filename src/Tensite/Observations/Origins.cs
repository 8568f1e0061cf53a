using Tensite.Expressions;

namespace Tensite.Observations;

/// <summary>
/// Where a problem's target and inputs came from. With it, noise or another reading of a stored field can be followed through the
/// definitions.
/// </summary>
/// <param name="Sources">What was stored, and the definitions that cannot be repeated row by row, such as derivatives.</param>
/// <param name="Definitions">The others, each after those that it needs.</param>
internal sealed record Origins(IReadOnlyList<Field> Sources, IReadOnlyList<(string Name, Expression Tree)> Definitions)
{
    /// <summary>The estimated relative error of each source that holds a computed derivative.</summary>
    public IReadOnlyDictionary<string, double> DerivativeErrors { get; init; } = new Dictionary<string, double>();

    /// <summary>The fields that rest on a derivative of a noisy derivative, each with the least error that this leaves.</summary>
    public IReadOnlyDictionary<string, double> NestedErrors { get; init; } = new Dictionary<string, double>();

    /// <summary>Beside those, the same problem under the weak form. Its value is null if the data does not allow that.</summary>
    public Lazy<Weak.FieldObservation?>? Averaged { get; init; }

    /// <summary>For a stored tensor, the component that each of its columns was taken for, such as "xx yy xy".</summary>
    public IReadOnlyDictionary<string, string> StoredOrders { get; init; } = new Dictionary<string, string>();

    /// <summary>Stored tensors that are the transposed gradient of a stored vector, each with that vector.</summary>
    public IReadOnlyDictionary<string, string> TransposedGradients { get; init; } = new Dictionary<string, string>();

    /// <summary>Those of a problem whose fields were all given as they are.</summary>
    public static Origins Of(Problem problem) =>
        problem.Origins ?? new Origins(problem.Observation is null ? [.. problem.Inputs, problem.Target] : problem.Inputs, []);

    public Origins Rows(int[] rows) => this with { Sources = [.. Sources.Select(source => source.Rows(rows))] };
}
