using Tensite.Evaluation;
using Tensite.Numerics;
using Tensite.Tests.Support;

namespace Tensite.Tests.Evaluation;

public class KernelTests
{
    // Lengths on both sides of every vector width, so that the wide, the narrow and the plain loop all run.
    public static TheoryData<int> Lengths => [1, 3, 4, 7, 8, 13, 31, 32, 45, 100];

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Each_kernel_agrees_with_a_plain_loop(int length)
    {
        double[][] columns = new Draw(length, length).Normal("X", null, 2).Components;
        double[] a = columns[0], b = columns[1], result = new double[length];
        Assert.Equal(a.Zip(b, (x, y) => x * y).Sum(), Kernels.Dot(a, b), 1e-12);
        Kernels.Multiply(a, b, result);
        Assert.Equal(a.Zip(b, (x, y) => x * y), result);
        Kernels.AddProduct(a, b, result);
        Assert.Equal(a.Zip(b, (x, y) => 2 * (x * y)), result);
        Kernels.Divide(a, b, result);
        Assert.Equal(a.Zip(b, (x, y) => x / y), result);
        Kernels.Combine(a, 0.3, b, -2, result);
        Assert.Equal(a.Zip(b, (x, y) => x * 0.3 + y * -2), result);
        for (int width = 1; width <= 6; width++)
        {
            double[][] products = [.. Enumerable.Range(0, width).Select(_ => new double[8])];
            GramKernel.Products(columns.AsSpan(2), columns[..width], products, 1);
            Assert.All(products.Index(), column => Assert.All(Enumerable.Range(0, 7), row =>
                Assert.Equal(columns[2 + row].Zip(columns[column.Index], (x, y) => x * y).Sum(), column.Item[1 + row], 1e-12)));
        }
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    [InlineData(257)]
    [InlineData(700)]
    public void Rows_that_are_products_of_columns_give_the_inner_products_of_those_products(int length)
    {
        double[][] columns = new Draw(length, length).Normal("X", null, 2).Components;
        double[][][] factors = [.. Enumerable.Range(1, 5).Select(count => columns[^count..])];
        foreach ((int width, int height, int power) in new[] { (1, 5, 1), (2, 4, 2), (4, 3, 1), (5, 1, 2), (7, 5, 1) })
        {
            using var given = AlignedRows.InFours(width, length);
            Array.ForEach([.. Enumerable.Range(0, width)], j => columns[j].CopyTo(given[j]));
            using var products = new Scratch(width, height);
            GramKernel.Products(factors.AsSpan(0, height), squared: power == 2, given, products);

            double Row(int i, int p) => Math.Pow(factors[i].Aggregate(1.0, (product, factor) => product * factor[p]), power);
            Assert.All(Enumerable.Range(0, width), j => Assert.All(Enumerable.Range(0, height), i =>
                Assert.Equal(columns[j].Select((value, p) => value * Row(i, p)).Sum(), products[j][i], 1e-8)));
        }
    }

    [Theory]
    [MemberData(nameof(Lengths))]
    public void Each_kernel_over_several_rows_agrees_with_a_plain_loop(int length)
    {
        double[][] columns = new Draw(length, length).Normal("X", null, 2).Components;
        double[] a = columns[0], b = columns[1], c = columns[2], result = new double[length];
        void AssertResult(Func<int, double> expected) =>
            Assert.All(result.Index(), at => Assert.Equal(expected(at.Index), at.Item, 1e-12));

        Assert.Equal(a.Zip(b, c).Sum(at => at.First * at.Second * at.Third), Kernels.Dot(a, b, c), 1e-12);
        Assert.Equal(a.Max(Math.Abs), Kernels.Largest(a));
        Assert.Equal(double.NaN, Kernels.Largest([double.NaN, .. a]));
        Kernels.Mix([.. a, .. b, .. c], [2, -3, 5], result);
        AssertResult(i => 2 * a[i] - 3 * b[i] + 5 * c[i]);
        Kernels.SumOfProducts([.. a, .. b], [.. c, .. a], result);
        AssertResult(i => a[i] * c[i] + b[i] * a[i]);

        double[] sizes = [.. a.Select(Math.Abs).Order()];
        Assert.Equal([sizes[0], sizes[(length - 1) / 2], sizes[^1]], Columns.Quantiles([0, .. a, 0], 0, 0.5, 1));
        Assert.Equal(sizes.Sum(size => 90 * Math.Log(size)), Sums.OfLogs([.. sizes.Select(size => Math.Pow(size, 90))]), 1e-9);
    }

    [Fact]
    public void The_tangent_and_the_exponential_keep_their_digits_at_every_size()
    {
        double[] sizes = [0, 1e-300, 1e-9, 0.01, 0.2499, 0.2501, 1, 19, 400, 709, 800, double.PositiveInfinity];
        double[] x = [.. sizes, .. sizes.Select(size => -size), double.NaN], tanh = new double[x.Length],
            exp = new double[x.Length];
        ElementaryKernels.Tanh(x, tanh);
        ElementaryKernels.Exp(x, exp);
        static bool IsClose(double expected, double actual) => expected.Equals(actual) || Math.Abs(actual / expected - 1) < 1e-15;
        Assert.All(x.Zip(tanh, exp), at =>
            Assert.True(IsClose(Math.Tanh(at.First), at.Second) && IsClose(Math.Exp(at.First), at.Third)));
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void The_norm_holds_where_squares_do_not(double scale) =>
        Assert.Equal(5, Kernels.Norm([3 * scale, -4 * scale]) / scale, 1e-14);
}
