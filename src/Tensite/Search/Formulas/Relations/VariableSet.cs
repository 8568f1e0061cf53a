using Tensite.Evaluation;
using Tensite.Numerics;
using Tensite.Units;

namespace Tensite.Search.Formulas.Relations;

/// <summary>An input, a function of inputs, or the square of either.</summary>
/// <param name="Factor">With a coefficient of 1.</param>
/// <param name="HighestPower">A sine beside its cosine has 1, since its square is a polynomial of that cosine.</param>
internal sealed record Variable(Product Factor, int HighestPower = Exponents.Highest)
{
    public bool IsWave => Factor.Factors is [{ IsPeriodic: true }];

    public Variable Squared => new(Raised(2));

    public Product Raised(double power) => new(
        1,
        Factor.Monomial.One.Times(Factor.Monomial, power),
        power == 0 ? [] : Array.ConvertAll(Factor.Factors, factor => factor with { Power = factor.Power * power }));
}

/// <summary>The variables of a polynomial: their values, and their monomials sorted by unit.</summary>
internal sealed class VariableSet
{
    // Twelfths hold every root that units call for in practice.
    private const int Fractions = 12;

    private readonly double[][] _values;
    private readonly double[]?[,] _powers;
    private readonly long[] _units;
    private readonly bool[] _varies;
    private HashSet<(long Unit, Exponents Varying)> _listed = [];
    private List<Listed> _highest = [];
    private int _degree;

    public VariableSet(Variable[] variables, PointSet points)
    {
        Variables = variables;
        double[][] values = Array.ConvertAll(variables, variable => new ProductValues(variable.Factor, points).Unscaled);
        Scales = [.. variables.Zip(values, (variable, column) => variable.IsWave ? 1 : Columns.Quantiles(column, 0.5)[0])];
        _values = [.. values.Zip(Scales, (column, scale) => Columns.Scaled(column, 1 / scale))];
        _powers = new double[variables.Length, Exponents.Highest + 1][];
        _units = Array.ConvertAll(variables, variable => Key(variable.Factor.Monomial.Dimension));
        _varies = Array.ConvertAll(values, column => column.AsSpan().ContainsAnyExcept(column[0]));
        Reset();
    }

    public Variable[] Variables { get; }

    /// <summary>The polynomials are in the variables divided by these, so that high powers stay in range.</summary>
    public double[] Scales { get; }

    /// <summary>The monomials under the key of each unit, the lowest degree first.</summary>
    public Dictionary<long, List<(Exponents Exponents, int Degree)>> ByUnit { get; private set; } = [];

    /// <summary>The places of each sine that has its cosine beside it, and of that cosine.</summary>
    public IEnumerable<(int Sine, int Cosine)> Complements =>
        from sine in Variables.Index()
        where sine.Item.HighestPower == 1
        from cosine in Variables.Index()
        where cosine.Index != sine.Index && cosine.Item.IsWave
            && cosine.Item.Factor.Factors[0].Sum == sine.Item.Factor.Factors[0].Sum
        select (sine.Index, cosine.Index);

    /// <summary>The key of a product of units is the sum of their keys.</summary>
    public static long Key(Dimension unit) => Enumerable.Range(0, Dimension.BaseCount)
        .Sum(i => (long)Math.Round(Fractions * unit[i].Value) * (Hash.Mix(i + 1) >>> 20));

    /// <summary>Frees the lists. Hundreds of sets wait for their next round, and listing again costs little.</summary>
    public void Reset()
    {
        (_degree, _listed, _highest) = (0, [(0, default)], [new(default, default, 0, 0)]);
        ByUnit = new() { [0] = [(default, 0)] };
        Array.Clear(_powers);
    }

    /// <summary>Lists further degrees until there are so many monomials.</summary>
    public void List(int enough)
    {
        while (_listed.Count < enough && _degree < Exponents.Highest)
        {
            _degree++;
            _highest = [.. _highest.SelectMany(Multiples)];
            foreach (Listed monomial in _highest)
            {
                // Monomials of one unit that differ only in constants have the same values.
                if (_listed.Add((monomial.Unit, monomial.Varying)))
                {
                    ByUnit.TryAdd(monomial.Unit, []);
                    ByUnit[monomial.Unit].Add((monomial.Exponents, _degree));
                }
            }
        }
    }

    /// <summary>Multiplies a column by a monomial's values at as many of the points as the column is long.</summary>
    public void Multiply(double[] column, Exponents monomial)
    {
        for (int variable = 0; variable < _values.Length; variable++)
        {
            if (monomial[variable] > 0)
            {
                Kernels.Multiply(column, Power(variable, monomial[variable]).AsSpan(0, column.Length), column);
            }
        }
    }

    private double[] Power(int variable, int exponent) => exponent == 1
        ? _values[variable]
        : _powers[variable, exponent] ??= Columns.Product(Power(variable, exponent - 1), _values[variable]);

    // Each monomial is reached once, with its variables in ascending order.
    private IEnumerable<Listed> Multiples(Listed monomial)
    {
        for (int variable = monomial.LastVariable; variable < _values.Length; variable++)
        {
            if (monomial.Exponents[variable] < Variables[variable].HighestPower)
            {
                Exponents step = Exponents.OfVariable(variable);
                Exponents varying = monomial.Varying + (_varies[variable] ? step : default);
                yield return new Listed(monomial.Exponents + step, varying, monomial.Unit + _units[variable], variable);
            }
        }
    }

    private readonly record struct Listed(Exponents Exponents, Exponents Varying, long Unit, int LastVariable);
}
