using Tensite.Expressions;

namespace Tensite.Observations;

/// <summary>
/// What was measured of a law: the data, and the linear map that takes any term to what the same measurement would show of it.
/// Both are columns. A column holds one value for each row, then a second value for each row, and so on. Places that belong to
/// no channel are zero. Immutable, and safe to share between threads.
/// </summary>
internal abstract class Observation
{
    public abstract int RowCount { get; }

    /// <summary>The data, as a column. Do not write to it.</summary>
    public abstract double[] Measured { get; }

    /// <summary>The same channels in the same order, whatever rows are chosen.</summary>
    public abstract IReadOnlyList<Channel> Channels { get; }

    /// <summary>The largest relative rounding error of the data.</summary>
    public abstract double Resolution { get; }

    /// <summary>The most rows that the search looks at.</summary>
    public virtual int SearchedRows => Tuning.Samples.Searched;

    /// <summary>The same data in the terms that errors are reported in.</summary>
    public virtual Observation Reported => this;

    /// <summary>
    /// The same data in other orthogonal combinations of the channels, whose errors may be more nearly independent.
    /// </summary>
    public virtual IEnumerable<Observation> Rotations => [];

    /// <summary>The observation that this one is a rotation of, or else itself.</summary>
    public virtual Observation Unrotated => this;

    /// <summary>The fitted constant that was taken out of each channel's data, if any were.</summary>
    public virtual IReadOnlyList<double> Offsets => [];

    /// <summary>The column of a term of the target's rank. The caller may keep it and write to it.</summary>
    /// <param name="term">It has no unknown constants.</param>
    /// <param name="inputs">The inputs at the rows.</param>
    public abstract double[] Observe(Expression term, InputValues inputs);

    /// <param name="rows">In ascending order.</param>
    public abstract Observation Rows(int[] rows);

    /// <summary>Whether <see cref="On"/> looks at the inputs.</summary>
    public virtual bool NeedsInputs => false;

    /// <summary>The same way of observing, at other rows where the whole target is known.</summary>
    public virtual Observation On(Field target, IReadOnlyList<Field> inputs) => throw new NotSupportedException();

    public virtual Observation Slice(int start, int end) => Rows([.. Enumerable.Range(start, end - start)]);
}

/// <summary>
/// An observation in which each row sees the law at one point only. A scalar factor can then be multiplied in after the map,
/// which lets thousands of terms share the column of one structure.
/// </summary>
internal abstract class PointwiseObservation : Observation
{
    /// <summary>A fresh column, from all the components of a field of the target's rank.</summary>
    public abstract double[] Apply(double[][] components);

    public sealed override double[] Observe(Expression term, InputValues inputs) => Apply(inputs.Of(term));
}
