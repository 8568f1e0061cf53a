namespace Tensite.Observations;

/// <summary>
/// One measured quantity with a noise of its own, such as a component of the target, and its place in a column.
/// </summary>
/// <param name="Name">Such as <c>xy</c>, or the heading of a measured column. Empty for a scalar target.</param>
/// <param name="Start">The place of its first value.</param>
/// <param name="Length">How many values it has. They belong to consecutive rows.</param>
internal sealed record Channel(string Name, int Start, int Length)
{
    /// <summary>How many equal components it stands for: 2 for a shear component of a symmetric tensor.</summary>
    public int Multiplicity { get; init; } = 1;

    /// <summary>Whether it repeats another channel. It then counts in errors, but is not listed.</summary>
    public bool IsRepeat { get; init; }

    public Span<double> In(double[] column) => column.AsSpan(Start, Length);

    /// <summary>Its rows of an array that has one value for each row.</summary>
    public Span<double> RowsOf(double[] perRow) => perRow.AsSpan(Start % perRow.Length, Length);
}
