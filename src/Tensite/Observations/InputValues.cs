using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Observations;

/// <summary>The inputs at some rows, with the expressions computed there so far. Safe to share between threads.</summary>
/// <param name="fields">The inputs.</param>
/// <param name="count">The rows.</param>
/// <param name="capacity">The most computed values that are kept.</param>
internal sealed class InputValues(IReadOnlyList<Field> fields, int count, long capacity = Tuning.Samples.CachedValues)
{
    private readonly ConcurrentDictionary<string, double[][]> _known = new();
    private long _kept;

    public IReadOnlyList<Field> Fields => fields;

    public long Capacity => capacity;

    public Evaluator Evaluator { get; } = new(fields, count);

    /// <summary>All components of an expression without fitted constants. Do not write to them.</summary>
    public double[][] Of(Expression expression)
    {
        if (_known.TryGetValue(expression.Text, out double[][]? values))
        {
            return values;
        }

        values = Evaluator.Evaluate(expression);
        if (Interlocked.Add(ref _kept, (long)values.Length * count) > capacity)
        {
            _known.Clear();
            _kept = 0;
        }

        return _known[expression.Text] = values;
    }
}
