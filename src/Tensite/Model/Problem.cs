using Tensite.Observations;

namespace Tensite;

/// <summary>What is to be explained, and by what. All fields have the target's number of points, or are constants.</summary>
/// <param name="Target">The left-hand side of the equation.</param>
/// <param name="Inputs">The fields and constants that the right-hand side may use.</param>
public sealed record Problem(Field Target, IReadOnlyList<Field> Inputs)
{
    /// <summary>How much each point counts, as in weighted least squares. Positive; by default all equal.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>
    /// Scalar fields of position or time. Points that are close in them are held out together, because their errors are
    /// correlated. Without any, neighbouring rows are.
    /// </summary>
    public IReadOnlyList<Field> Coordinates { get; init; } = [];

    /// <summary>The run that each point came from, where several are stacked.</summary>
    public IReadOnlyList<int>? Cases { get; init; }

    /// <summary>The same fields at other points, which are scored and never fitted.</summary>
    public Problem? Test { get; init; }

    /// <summary>
    /// What was measured, where that is not the whole target. The target then only gives the law's name and kind, and is usually
    /// made by <see cref="Field.Declared"/>.
    /// </summary>
    public IReadOnlyList<Measurement> Measurements { get; init; } = [];

    /// <summary>
    /// The known noise of inputs, by name: a share of each component's standard deviation, such as <c>5%</c>, or a quantity, such
    /// as
    /// <c>0.2 1/s</c>. Coefficients and intervals are corrected for it. That of the target is compared with the residual.
    /// </summary>
    public IReadOnlyDictionary<string, string> Noise { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// The stored fields and definitions behind the target and the inputs, where those were not given as they are.
    /// </summary>
    internal Origins? Origins { get; init; }

    /// <summary>Inputs that are there only because a template names them. No searched term uses them.</summary>
    internal IReadOnlyList<string> GivenOnly { get; init; } = [];

    /// <summary>What was measured of the law, where that is not the target itself. The target then only gives its kind.</summary>
    internal Observation? Observation { get; init; }

    /// <summary>Has the size of the space and the units of the coordinates, where terms may hold derivatives.</summary>
    internal Expressions.Scope? Space { get; init; }

    /// <summary>Under the weak form, one plane of the data: two coordinates, and then each stored component.</summary>
    internal IReadOnlyList<Field> Picture { get; init; } = [];

    /// <summary>Which of the coordinates of whole fields is the time, if any is.</summary>
    internal string? TimeName { get; init; }

    /// <summary>All the rows, where this problem is only a random sample of them.</summary>
    internal WholeData? Whole { get; init; }

    /// <summary>The rows of the data, those outside such a sample included.</summary>
    internal int WholeCount => Whole?.Count ?? Count;

    internal int Count => Observation?.RowCount ?? Target.Count;

    internal bool IsZero => Observation is null ? Target.IsZero : !Observation.Measured.AsSpan().ContainsAnyExcept(0);

    /// <summary>The same problem with its measurements, and those of its test data, turned into an observation.</summary>
    /// <exception cref="InputException">A measurement is wrong.</exception>
    internal Problem Observed() => this with
    {
        Observation = Observation ?? (Measurements.Count > 0 ? PartialObservation.Of(Target, Inputs, Measurements) : null),
        Test = Test?.Observed(),
    };

    internal Problem Rows(int[] rows) => new(Target.Rows(rows), [.. Inputs.Select(input => input.Rows(rows))])
    {
        Observation = Observation?.Rows(rows),
        Origins = Origins?.Rows(rows),
        Noise = Noise,
        GivenOnly = GivenOnly,
        Space = Space,
        Weights = Weights is null ? null : Array.ConvertAll(rows, row => Weights[row]),
        Coordinates = [.. Coordinates.Select(coordinate => coordinate.Rows(rows))],
        Cases = Cases is null ? null : Array.ConvertAll(rows, row => Cases[row]),
    };
}
