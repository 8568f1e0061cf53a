using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Terms;

/// <summary>
/// A family times some curves, under one set of weights. Hundreds of blocks are made for each set, so a block shares its
/// structure's unweighted column with the sample instead of keeping a weighted one.
/// </summary>
internal sealed class TermBlock
{
    private readonly WeightedSample _weighted;
    private readonly double[]? _held;

    /// <param name="weighted">The weights.</param>
    /// <param name="family">The terms.</param>
    /// <param name="curves">What they are multiplied by.</param>
    /// <param name="start">Where they start in the matrix.</param>
    /// <param name="hasRoom">Whether the memory holds the column. If not, it is computed whenever it is needed.</param>
    public TermBlock(WeightedSample weighted, TermFamily family, Curve[] curves, int start, bool hasRoom)
    {
        (_weighted, Family, Curves, Start) = (weighted, family, curves, start);
        _held = hasRoom ? Unweighted : null;
        using var scratch = new Scratch(1, Length);
        Write(1, scratch[0]);
        Norm = Kernels.Norm(scratch[0]);
    }

    public TermFamily Family { get; }

    public Curve[] Curves { get; }

    public int Start { get; }

    /// <summary>The length of the weighted column. Everything else takes that column at length 1.</summary>
    public double Norm { get; }

    private int Length => _weighted.Target.Length;

    private double[] Unweighted => _held ?? Curves.Aggregate(
        _weighted.BeforeWeights(Family.Structure.Expression),
        (product, curve) => Columns.Product(product, _weighted.Sample.TapeOf(curve).Value(curve.Values)));

    /// <summary>The column times a factor at each point.</summary>
    public double[] Times(double[] factor)
    {
        double[] column = Columns.Unset(Length);
        Write(1 / Norm, column);
        Columns.MultiplyBy(column, factor);
        return column;
    }

    /// <summary>At each point, the column's square.</summary>
    public void Square(Span<double> squares)
    {
        using var scratch = new Scratch(1, Length);
        Write(1 / Norm, scratch[0]);
        Kernels.SumOfProducts(scratch[0], scratch[0], squares);
    }

    /// <summary>At each point, the column's product with another, which has been multiplied by the weights for it.</summary>
    public void Contract(double[] other, Span<double> products)
    {
        Kernels.SumOfProducts(Unweighted, other, products);
        Kernels.Scale(products, 1 / Norm, products);
    }

    private void Write(double scale, Span<double> column)
    {
        ReadOnlySpan<double> weighted = Unweighted;
        if (_weighted.Weights is { } weights)
        {
            Kernels.Multiply(weighted, weights, column);
            weighted = column;
        }

        Kernels.Scale(weighted, scale, column);
    }
}
