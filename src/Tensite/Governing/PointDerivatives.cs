using Tensite.Derivatives;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Numerics;
using Tensite.Observations.Weak;

namespace Tensite.Governing;

/// <summary>Measures terms at some points of a case, with derivatives by the pointwise method that the user chose.</summary>
internal sealed class PointDerivatives(FieldCase data, int[] rows, JetExpansion expansion) : IFieldMeasure
{
    private readonly Lock _lock = new();
    private readonly Differentiator _differentiator = new(data.Domain, data.Options);
    private readonly Dictionary<string, double[][]> _known = [];
    private Evaluator? _evaluator;

    public int Count => rows.Length;

    public JetExpansion Expansion => expansion;

    public double[]? Weights { get; } = data.Weights switch
    {
        null => null,
        [double only] => Columns.Filled(rows.Length, only),
        var all => Indexing.Take(all, rows),
    };

    /// <summary>The same for every version, so that all of a residual counts as the equation's own.</summary>
    public double[][] Of(Expression expression, DataVersion version)
    {
        lock (_lock)
        {
            _evaluator ??= new Evaluator(data.Fields.Values, data.Count, () => _differentiator);
            return _known.TryGetValue(expression.Text, out double[][]? known) ? known : _known[expression.Text] =
                Array.ConvertAll(_evaluator.Evaluate(expression), component => Indexing.Take(component, rows));
        }
    }
}
