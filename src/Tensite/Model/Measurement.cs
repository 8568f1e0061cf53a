namespace Tensite;

/// <summary>Says that some data equals an expression that is linear in the target. Each has a noise of its own.</summary>
/// <param name="Data">What was measured, at consecutive points of the problem.</param>
/// <param name="Expression">
/// Such as <c>tau_xx - tau_yy</c>. The target's name stands for the law, and any input may be used.
/// </param>
public sealed record Measurement(Field Data, string Expression)
{
    /// <summary>
    /// The point, from 0, at which the data begins. Where several tests are stacked, each has its own measurements.
    /// </summary>
    public int FirstPoint { get; init; }

    /// <summary>
    /// Fields that the expression uses and that are no inputs. They have the points of the data, or are constants.
    /// </summary>
    public IReadOnlyList<Field> Fields { get; init; } = [];

    /// <summary>What its errors are reported under. By default the name of the data.</summary>
    public string? Label { get; init; }

    /// <summary>The one scalar that was varied, against which the data is drawn.</summary>
    internal Field? Abscissa { get; init; }
}
