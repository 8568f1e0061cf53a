using Tensite.Numerics;

namespace Tensite.Evaluation;

/// <summary>Arithmetic that yields new columns. A column of one value per point meets each component of a longer one.</summary>
internal static class Columns
{
    /// <summary>A column whose every value is about to be written, so that it need not be cleared first.</summary>
    public static double[] Unset(int length) => GC.AllocateUninitializedArray<double>(length);

    public static double[] Filled(int length, double value)
    {
        double[] column = Unset(length);
        Array.Fill(column, value);
        return column;
    }

    public static double[] Product(double[] a, double[] b)
    {
        (double[] whole, double[] perPoint) = a.Length >= b.Length ? (a, b) : (b, a);
        double[] product = Unset(whole.Length);
        for (int start = 0; start < whole.Length; start += perPoint.Length)
        {
            Kernels.Multiply(perPoint, whole.AsSpan(start), product.AsSpan(start));
        }

        return product;
    }

    /// <summary>The product in place of the first, which is at least as long as the second.</summary>
    public static void MultiplyBy(Span<double> column, ReadOnlySpan<double> factor)
    {
        for (int start = 0; start < column.Length; start += factor.Length)
        {
            Kernels.Multiply(factor, column[start..], column[start..]);
        }
    }

    /// <summary>The product of each column with the same weights.</summary>
    public static double[][] Each(double[][] columns, double[] weights) =>
        Array.ConvertAll(columns, column => Product(column, weights));

    /// <summary>sum += a * b, where the sum is as long as the longer of the two.</summary>
    public static void AddProduct(double[] a, double[] b, double[] sum)
    {
        (double[] whole, double[] perPoint) = a.Length >= b.Length ? (a, b) : (b, a);
        for (int start = 0; start < whole.Length; start += perPoint.Length)
        {
            Kernels.AddProduct(perPoint, whole.AsSpan(start), sum.AsSpan(start));
        }
    }

    public static double[] Scaled(double[] a, double factor)
    {
        double[] scaled = Unset(a.Length);
        Kernels.Scale(a, factor, scaled);
        return scaled;
    }

    public static double[] Reciprocal(double[] a)
    {
        double[] reciprocal = Filled(a.Length, 1);
        Kernels.Divide(reciprocal, a, reciprocal);
        return reciprocal;
    }

    public static double[] Difference(double[] a, double[] b)
    {
        double[] difference = Unset(a.Length);
        Kernels.Combine(a, 1, b, -1, difference);
        return difference;
    }

    /// <summary>The norm of a field, over all its components and points.</summary>
    public static double Norm(double[][] components) => Kernels.Norm(Array.ConvertAll(components, one => Kernels.Norm(one)));

    /// <summary>At each point, the inner product over the components.</summary>
    public static double[] PointwiseDot(double[] a, double[] b, int points)
    {
        (double[] whole, double[] other) = a.Length >= b.Length ? (a, b) : (b, a);
        double[] sums = Unset(points);
        if (a.Length == b.Length)
        {
            Kernels.SumOfProducts(a, b, sums);
            return sums;
        }

        Kernels.Multiply(whole.AsSpan(0, points), other, sums);
        for (int start = points; start < whole.Length; start += points)
        {
            Kernels.AddProduct(whole.AsSpan(start, points), other.AsSpan(start % other.Length), sums);
        }

        return sums;
    }

    /// <summary>The value below which the given share of a column's magnitudes lie, zeros aside.</summary>
    public static double[] Quantiles(double[] column, params double[] shares)
    {
        using var scratch = new Scratch(1, column.Length);
        Span<double> sizes = scratch[0];
        int count = 0;
        foreach (double value in column)
        {
            sizes[count] = Math.Abs(value);
            count += sizes[count] > 0 ? 1 : 0;
        }

        var quantiles = new double[shares.Length];
        for (int i = 0; i < shares.Length && count > 0; i++)
        {
            quantiles[i] = OrderStatistic.Select(sizes[..count], (int)(shares[i] * (count - 1)));
        }

        return quantiles;
    }
}
