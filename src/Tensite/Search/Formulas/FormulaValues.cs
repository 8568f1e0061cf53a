using Tensite.Evaluation;

namespace Tensite.Search.Formulas;

/// <summary>A product's values at the points, kept for each part so that derivatives can be passed back down.</summary>
internal sealed class ProductValues
{
    public ProductValues(Product product, PointSet points)
    {
        (Product, Monomial) = (product, points.Values(product.Monomial));
        if (product.FreeExponents is { Length: > 0 } exponents)
        {
            double[] free = Columns.Scaled(points.Logs[0], exponents[0]);
            for (int j = 1; j < exponents.Length; j++)
            {
                Kernels.AddScaled(points.Logs[j], exponents[j], free);
            }

            ElementaryKernels.Exp(free, free);
            Kernels.Multiply(free, Monomial, free);
            Monomial = free;
        }

        (Factors, Unscaled) = (new BracketValues[product.Factors.Length], Monomial);
        for (int i = 0; i < Factors.Length; i++)
        {
            Factors[i] = new BracketValues(product.Factors[i], points);
            Unscaled = Columns.Product(Unscaled, Factors[i].Value);
        }
    }

    public Product Product { get; }

    /// <summary>With its free exponents.</summary>
    public double[] Monomial { get; }

    public BracketValues[] Factors { get; }

    /// <summary>The product without its coefficient.</summary>
    public double[] Unscaled { get; }

    /// <summary>The derivative of the fit in this product's value, once <see cref="PassBack"/> has run.</summary>
    public double[] Adjoint { get; private set; } = [];

    /// <summary>The derivative of the fit in the logarithm of this product.</summary>
    public double[] Leverage => Columns.Scaled(Columns.Product(Adjoint, Unscaled), Product.Coefficient);

    /// <summary>This product and all within it, parents first.</summary>
    public IEnumerable<ProductValues> All() =>
        Factors.SelectMany(factor => factor.Terms).SelectMany(term => term.All()).Prepend(this);

    /// <summary>Reverse-mode differentiation.</summary>
    public void PassBack(double[] adjoint)
    {
        Adjoint = adjoint;
        foreach (BracketValues factor in Factors)
        {
            double[] others = Columns.Scaled(adjoint, Product.Coefficient);
            Kernels.Multiply(others, Monomial, others);
            foreach (BracketValues other in Factors)
            {
                if (other != factor)
                {
                    Kernels.Multiply(others, other.Value, others);
                }
            }

            factor.PassBack(others);
        }
    }
}

/// <summary>A bracket's values at the points.</summary>
internal sealed class BracketValues
{
    private const int HighestMultiplied = 8;

    private readonly double[] _ones;
    private double[]? _log;

    public BracketValues(Bracket bracket, PointSet points)
    {
        (Bracket, Terms, Sum, _ones) = (bracket, new ProductValues[bracket.Sum.Length], new double[points.Count], points.Ones);
        for (int k = 0; k < Terms.Length; k++)
        {
            Terms[k] = new ProductValues(bracket.Sum[k], points);
            Kernels.AddScaled(Terms[k].Unscaled, bracket.Sum[k].Coefficient, Sum);
        }

        Base = bracket.Function?.Of(Sum) ?? Sum;
        Value = Raised(bracket.Power);
    }

    public Bracket Bracket { get; }

    public ProductValues[] Terms { get; }

    public double[] Sum { get; }

    /// <summary>What is raised to the power.</summary>
    public double[] Base { get; }

    public double[] Value { get; }

    /// <summary>The derivative of the fit in this bracket's value.</summary>
    public double[] Adjoint { get; private set; } = [];

    public bool IsPositive => Array.TrueForAll(Base, value => value >= 0);

    /// <summary>The logarithm of the base's magnitude.</summary>
    public double[] Log
    {
        get
        {
            if (_log is null)
            {
                ElementaryKernels.LogAbs(Base, _log = Columns.Unset(Base.Length));
            }

            return _log;
        }
    }

    public void PassBack(double[] adjoint)
    {
        Adjoint = adjoint;
        if (Bracket.Power != 1)
        {
            adjoint = Columns.Scaled(adjoint, Bracket.Power);
            Kernels.Multiply(adjoint, Raised(Bracket.Power - 1), adjoint);
        }

        adjoint = Bracket.Function is { } function ? Columns.Product(adjoint, function.Slope(Sum, Base)) : adjoint;
        foreach (ProductValues term in Terms)
        {
            term.PassBack(adjoint);
        }
    }

    private double[] Raised(double power)
    {
        if (power == 1)
        {
            return Base;
        }

        double[] result = Columns.Unset(Base.Length);
        if (2 * power % 1 != 0 || Math.Abs(power) > HighestMultiplied)
        {
            ElementaryKernels.Log(Base, result);
            Kernels.Scale(result, power, result);
            ElementaryKernels.Exp(result, result);
            return result;
        }

        Kernels.Sqrt(power % 1 == 0 ? _ones : Base, result);
        for (int i = 1; i <= Math.Abs(power); i++)
        {
            Kernels.Multiply(result, Base, result);
        }

        if (power < 0)
        {
            Kernels.Divide(_ones, result, result);
        }

        return result;
    }
}
