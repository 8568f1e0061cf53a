namespace Tensite.Numerics;

/// <summary>Sums as plain loops, which suit short vectors and add in one order on every processor.</summary>
internal static class Sums
{
    public static double Of(ReadOnlySpan<double> column)
    {
        double sum = 0;
        foreach (double value in column)
        {
            sum += value;
        }

        return sum;
    }

    public static double OfSquares(ReadOnlySpan<double> column, double about = 0)
    {
        double sum = 0;
        foreach (double value in column)
        {
            sum += (value - about) * (value - about);
        }

        return sum;
    }

    /// <summary>One logarithm serves many values, for as long as their product stays in range.</summary>
    public static double OfLogs(ReadOnlySpan<double> values)
    {
        double sum = 0, product = 1;
        int i = 0;
        for (; i + 4 <= values.Length; i += 4)
        {
            double four = values[i] * values[i + 1] * (values[i + 2] * values[i + 3]);
            if (four is > 1e-100 and < 1e100)
            {
                product *= four;
            }
            else
            {
                sum += Math.Log(values[i]) + Math.Log(values[i + 1]) + Math.Log(values[i + 2]) + Math.Log(values[i + 3]);
            }

            if (product is < 1e-200 or > 1e200)
            {
                (sum, product) = (sum + Math.Log(product), 1);
            }
        }

        for (; i < values.Length; i++)
        {
            sum += Math.Log(values[i]);
        }

        return sum + Math.Log(product);
    }

    public static double SquaredDistance(double[] first, double[] second) => first.Zip(second, (a, b) => (a - b) * (a - b)).Sum();

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
