using Tensite.Expressions;

namespace Tensite.Evaluation;

/// <summary>
/// One scalar operator on whole columns, by the quickest kernel that it has. The result may be an argument itself.
/// </summary>
internal static class Operations
{
    // Up to here a whole or half power loses no more than a few last bits as a product, and is ten times as quick.
    private const int LargestProduct = 6;

    public static bool IsSmall(double exponent) => Math.Abs(exponent) <= LargestProduct && double.IsInteger(2 * exponent);

    /// <summary>To a power that <see cref="IsSmall"/>.</summary>
    public static void Raise(ReadOnlySpan<double> a, double exponent, Span<double> result)
    {
        using var scratch = new Scratch(1, a.Length);
        Span<double> power = scratch[0];
        if (double.IsInteger(exponent))
        {
            power.Fill(1);
        }
        else
        {
            Kernels.Sqrt(a, power);
        }

        for (int factor = 1; factor <= Math.Abs(exponent); factor++)
        {
            Kernels.Multiply(a, power, power);
        }

        if (exponent < 0)
        {
            result.Fill(1);
            Kernels.Divide(result, power, result);
        }
        else
        {
            power.CopyTo(result);
        }
    }

    public static void Apply(Operator op, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        switch (op)
        {
            case Operator.Add or Operator.Subtract:
                Kernels.Combine(a, 1, b, op == Operator.Add ? 1 : -1, result);
                break;
            case Operator.Multiply:
                Kernels.Multiply(a, b, result);
                break;
            case Operator.Divide:
                Kernels.Divide(a, b, result);
                break;
            case Operator.Sqrt:
                Kernels.Sqrt(a, result);
                break;
            case Operator.Exp:
                ElementaryKernels.Exp(a, result);
                break;
            case Operator.Log:
                ElementaryKernels.Log(a, result);
                break;
            case Operator.Sin:
                ElementaryKernels.Sin(a, result);
                break;
            case Operator.Cos:
                ElementaryKernels.Cos(a, result);
                break;
            case Operator.Tanh:
                ElementaryKernels.Tanh(a, result);
                break;
            case Operator.Negate:
                ElementaryKernels.Negate(a, result);
                break;
            default:
                Func<double, double, double> kernel = op.Row().Kernel!;
                for (int i = 0; i < result.Length; i++)
                {
                    result[i] = kernel(a[i], b[i]);
                }

                break;
        }
    }
}
