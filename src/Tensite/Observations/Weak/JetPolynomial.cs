namespace Tensite.Observations.Weak;

/// <summary>A partial derivative of one scalar field, which may be the field itself.</summary>
/// <param name="Source">The number of the field.</param>
/// <param name="Orders">Six bits for each direction: x, y, z and the time.</param>
internal readonly record struct Jet(int Source, int Orders)
{
    public const int Directions = 4, Time = 3;

    private const int Bits = 6;

    public int Order => OrderAlong(0) + OrderAlong(1) + OrderAlong(2) + OrderAlong(Time);

    /// <summary>An order of all jets that differentiation keeps.</summary>
    public long Rank => ((long)Order << 48) | ((long)Source << 24) | (uint)Orders;

    public static int Step(int direction) => 1 << (Bits * direction);

    public static int OrderIn(int orders, int direction) => (orders >> (Bits * direction)) & ((1 << Bits) - 1);

    public int OrderAlong(int direction) => OrderIn(Orders, direction);

    public Jet Along(int direction, int times = 1) => new(Source, Orders + times * Step(direction));
}

/// <summary>A product of jets, in ascending rank. One that stands twice is squared.</summary>
internal sealed class JetProduct : IEquatable<JetProduct>
{
    private readonly int _hash;

    /// <param name="factors">They are taken over.</param>
    public JetProduct(params Jet[] factors)
    {
        Array.Sort(factors, static (a, b) => a.Rank.CompareTo(b.Rank));
        Factors = factors;
        foreach (Jet factor in factors)
        {
            _hash = _hash * 486187739 + factor.Source * 92821 + factor.Orders + 1;
        }
    }

    public Jet[] Factors { get; }

    public JetProduct Without(int place) => new([.. Factors.AsSpan(0, place), .. Factors.AsSpan(place + 1)]);

    public JetProduct Times(params ReadOnlySpan<Jet> others) => new([.. Factors, .. others]);

    public bool Equals(JetProduct? other) => other is not null && Factors.AsSpan().SequenceEqual(other.Factors);

    public override bool Equals(object? obj) => Equals(obj as JetProduct);

    public override int GetHashCode() => _hash;
}

/// <summary>One component of a term, as a sum of products of jets. It is not changed once it is shared.</summary>
internal sealed class JetPolynomial
{
    // A sum that is this small against its parts has cancelled.
    private const double Cancelled = 1e-13;

    public Dictionary<JetProduct, double> Terms { get; } = [];

    public double? Constant =>
        Terms.Count == 0 ? 0 : Terms.Count == 1 && Terms.TryGetValue(new(), out double value) ? value : null;

    public IEnumerable<Jet> Jets => Terms.Keys.SelectMany(product => product.Factors);

    public static JetPolynomial Of(double coefficient, params Jet[] factors) =>
        new JetPolynomial().Add(new JetProduct(factors), coefficient);

    public JetPolynomial Add(JetProduct product, double coefficient)
    {
        double sum = Terms.GetValueOrDefault(product) + coefficient;
        if (Math.Abs(sum) <= Cancelled * Math.Abs(coefficient) && double.IsFinite(sum))
        {
            Terms.Remove(product);
        }
        else
        {
            Terms[product] = sum;
        }

        return this;
    }

    public JetPolynomial Add(JetPolynomial other, double multiple = 1)
    {
        foreach ((JetProduct product, double coefficient) in other.Terms)
        {
            Add(product, multiple * coefficient);
        }

        return this;
    }

    public JetPolynomial Times(JetPolynomial other)
    {
        var result = new JetPolynomial();
        foreach ((JetProduct left, double a) in Terms)
        {
            foreach ((JetProduct right, double b) in other.Terms)
            {
                result.Add(left.Times(right.Factors), a * b);
            }
        }

        return result;
    }
}
