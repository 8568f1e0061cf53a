using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Search.Formulas;

/// <summary>A formula under a loss, at the present values of its constants. Not safe to share between threads.</summary>
internal sealed class FormulaFit : ILeastSquaresPoint<FormulaFit>
{
    private readonly double[] _values;
    private double[]? _constants;

    public FormulaFit(Loss loss, Product formula)
    {
        (Loss, Formula, Values) = (loss, formula, new ProductValues(formula, loss.Points));
        _values = Columns.Scaled(Values.Unscaled, formula.Coefficient);
        Residual = loss.Residual(_values);
        double squares = Kernels.Dot(Residual, Residual) + loss.Surcharge(_values);
        SumOfSquares = double.IsFinite(squares) ? squares : double.PositiveInfinity;
    }

    public Loss Loss { get; }

    public Product Formula { get; }

    public ProductValues Values { get; }

    public double[] Residual { get; }

    public double SumOfSquares { get; }

    public bool IsExact => SumOfSquares <= Loss.Floor;

    /// <summary>The logarithm of the sum of squares, which rounding keeps from falling without end.</summary>
    public double LogError => Math.Log(SumOfSquares + Loss.Floor);

    public double[] Constants => _constants ??= [.. Collect(Formula, [])];

    /// <summary>A column with zero wherever it has no value, as at the foot of a root.</summary>
    public static double[] Finite(double[] column) => double.IsFinite(Kernels.Dot(column, column))
        ? column
        : Array.ConvertAll(column, value => double.IsFinite(value) ? value : 0);

    public FormulaFit Improve(int steps) => LevenbergMarquardt.Minimise(this, steps, Tuning.Formulas.Tolerance);

    public FormulaFit At(double[] constants)
    {
        int next = 0;
        return new FormulaFit(Loss, Assign(Formula, constants, ref next)) { _constants = constants };
    }

    /// <summary>It also leaves the adjoints in <see cref="Values"/>.</summary>
    public double[][] Slopes() => Slopes(Loss.Slope(_values));

    /// <summary>The derivatives in the constants, each times the given weights.</summary>
    public double[][] Slopes(double[] weights)
    {
        List<double[]> columns = [];
        Values.PassBack(weights);
        AddSlopes(Values, columns);
        return [.. columns];
    }

    // These three walk the constants in one order.
    private static List<double> Collect(Product product, List<double> constants)
    {
        constants.AddRange(product.IsFixed ? [] : [product.Coefficient]);
        constants.AddRange(product.FreeExponents ?? []);
        foreach (Bracket factor in product.Factors)
        {
            constants.AddRange(factor.IsFree ? [factor.Power] : []);
            Array.ForEach(factor.Sum, term => Collect(term, constants));
        }

        return constants;
    }

    private static Product Assign(Product product, double[] constants, ref int next)
    {
        double coefficient = product.IsFixed ? product.Coefficient : constants[next++];
        double[]? exponents = product.FreeExponents is { } old ? constants[next..(next += old.Length)] : null;
        Bracket[] factors = product.Factors.Length == 0 ? [] : new Bracket[product.Factors.Length];
        for (int i = 0; i < factors.Length; i++)
        {
            Bracket factor = product.Factors[i];
            double power = factor.IsFree ? constants[next++] : factor.Power;
            factors[i] = factor with { Power = power, Sum = new Product[factor.Sum.Length] };
            for (int k = 0; k < factor.Sum.Length; k++)
            {
                factors[i].Sum[k] = Assign(factor.Sum[k], constants, ref next);
            }
        }

        return product with { Coefficient = coefficient, FreeExponents = exponents, Factors = factors };
    }

    private void AddSlopes(ProductValues product, List<double[]> columns)
    {
        double[] slope = Finite(Columns.Product(product.Adjoint, product.Unscaled));
        if (!product.Product.IsFixed)
        {
            columns.Add(slope);
        }

        if (product.Product.FreeExponents is not null)
        {
            double[] leverage = Columns.Scaled(slope, product.Product.Coefficient);
            Array.ForEach(Loss.Points.Logs, log => columns.Add(Columns.Product(leverage, log)));
        }

        foreach (BracketValues factor in product.Factors)
        {
            if (factor.Bracket.IsFree)
            {
                columns.Add(Finite(Columns.Product(Columns.Product(factor.Adjoint, factor.Value), factor.Log)));
            }

            Array.ForEach(factor.Terms, term => AddSlopes(term, columns));
        }
    }
}
