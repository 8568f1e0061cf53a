using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Terms;

/// <summary>A scalar input or an invariant, with the powers that its values allow.</summary>
internal sealed class Atom
{
    private readonly double[] _values;
    private readonly Dictionary<double, double[]> _powers = [];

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

    public bool Allows(double exponent) => (exponent >= 0 || CanDivide) && (exponent % 1 == 0 || TakesRoots);

    public int Cost(double exponent) =>
        Complexity.OfPower(Word.Cost, exponent, IsNorm) + (exponent < 0 && Word.Expression is not Symbol ? 1 : 0);

    /// <summary>The power of the values over their median, which keeps products in range.</summary>
    public double[] Power(double exponent)
    {
        if (!_powers.TryGetValue(exponent, out double[]? power))
        {
            _powers[exponent] = power = exponent == 1 ? _values : Array.ConvertAll(_values, value => Math.Pow(value, exponent));
        }

        return power;
    }
}
