using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Terms;

/// <summary>A scalar input or an invariant, with the powers that its values allow.</summary>
internal sealed class Atom
{
    private readonly double[] _values;
    private readonly ConcurrentDictionary<double, double[]> _powers = [];

    public Atom(Word word, double[] values)
    {
        Word = word;
        IsNorm = word.Expression is Operation { Operator: Operator.Norm };
        TakesRoots = Array.TrueForAll(values, value => value >= 0) && (IsNorm || word.Expression is Symbol);

        // An invariant that changes sign would put a pole among the data.
        CanDivide = word.Expression is Symbol
            ? !values.AsSpan().Contains(0)
            : Array.TrueForAll(values, value => value > 0) || Array.TrueForAll(values, value => value < 0);
        Median = Columns.Quantiles(values, 0.5)[0];
        _values = Columns.Scaled(values, 1 / Median);
    }

    public Word Word { get; }

    /// <summary>Of the magnitudes.</summary>
    public double Median { get; }

    public bool IsNorm { get; }

    public bool Varies => _values.AsSpan().ContainsAnyExcept(_values[0]);

    public bool TakesRoots { get; }

    public bool CanDivide { get; }

    public bool Allows(double exponent) => (exponent >= 0 || CanDivide) && (TakesRoots || double.IsInteger(exponent));

    public int Cost(double exponent) =>
        Complexity.OfPower(Word.Cost, exponent, IsNorm) + (exponent < 0 && Word.Expression is not Symbol ? 1 : 0);

    /// <summary>The power of the values over their median, which keeps products in range.</summary>
    public double[] Power(double exponent)
    {
        if (!_powers.TryGetValue(exponent, out double[]? power))
        {
            _powers[exponent] = power = Raised(exponent);
        }

        return power;
    }

    // Whole and half powers follow from the one before, which is far quicker than a power function.
    private double[] Raised(double exponent) => exponent switch
    {
        1 => _values,
        0.5 => Array.ConvertAll(_values, Math.Sqrt),
        < 0 => Columns.Reciprocal(Power(-exponent)),
        > 1 when 2 * exponent % 1 == 0 => Columns.Product(Power(exponent - 1), _values),
        _ => Array.ConvertAll(_values, value => Math.Pow(value, exponent)),
    };
}
