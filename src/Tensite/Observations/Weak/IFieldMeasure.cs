using Tensite.Execution;
using Tensite.Expressions;

namespace Tensite.Observations.Weak;

/// <summary>The data as it is, or changed so as to show one of its errors.</summary>
/// <param name="Number">From 1 on, a copy with a little synthetic noise added.</param>
internal readonly record struct DataVersion(int Number)
{
    public static DataVersion Given => new(0);

    /// <summary>The data with differences and interpolation of a lower order.</summary>
    public static DataVersion Coarse => new(-1);

    public bool IsCoarse => Number < 0;

    public bool IsNoisier => Number > 0;

    public static IEnumerable<DataVersion> Noisier(int copies) =>
        Enumerable.Range(1, copies).Select(number => new DataVersion(number));
}

/// <summary>Measures expressions that may hold derivatives, at a fixed set of rows. Safe to share between threads.</summary>
internal interface IFieldMeasure
{
    int Count { get; }

    JetExpansion Expansion { get; }

    /// <summary>The user's weight of each row, if there are any.</summary>
    double[]? Weights { get; }

    /// <summary>All components, at the rows. Do not write to them.</summary>
    double[][] Of(Expression expression, DataVersion version);

    /// <summary>Measures many at once, which is far quicker than one by one.</summary>
    void Prepare(IReadOnlyList<Expression> expressions, IEnumerable<DataVersion> versions, RunContext context)
    {
    }
}
