using System.Numerics;
using System.Runtime.CompilerServices;

namespace Tensite.Evaluation;

/// <summary>The commonest functions of a column, several values at a time. The result may be the argument itself.</summary>
internal static class ElementaryKernels
{
    private interface IFunction
    {
        static abstract Vector<double> Of(Vector<double> x);
    }

    public static void Exp(ReadOnlySpan<double> a, Span<double> result) => Map<Exponential>(a, result);

    public static void Log(ReadOnlySpan<double> a, Span<double> result) => Map<Logarithm>(a, result);

    /// <summary>The logarithm of each value's magnitude.</summary>
    public static void LogAbs(ReadOnlySpan<double> a, Span<double> result) => Map<LogarithmOfMagnitude>(a, result);

    public static void Sin(ReadOnlySpan<double> a, Span<double> result) => Map<Sine>(a, result);

    public static void Cos(ReadOnlySpan<double> a, Span<double> result) => Map<Cosine>(a, result);

    public static void Tanh(ReadOnlySpan<double> a, Span<double> result) => Map<HyperbolicTangent>(a, result);

    public static void Negate(ReadOnlySpan<double> a, Span<double> result) => Map<Negation>(a, result);

    /// <summary>Its error is small against 1, and not against the value.</summary>
    public static void Asinh(ReadOnlySpan<double> a, Span<double> result) => Map<InverseSinh>(a, result);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Map<T>(ReadOnlySpan<double> a, Span<double> result)
        where T : struct, IFunction
    {
        int i = 0;
        for (; i + Vector<double>.Count <= a.Length; i += Vector<double>.Count)
        {
            T.Of(new Vector<double>(a[i..])).CopyTo(result[i..]);
        }

        // The last few take the same route, so that a value does not depend on its place in the column.
        for (; i < a.Length; i++)
        {
            result[i] = T.Of(new Vector<double>(a[i]))[0];
        }
    }

    private readonly struct Exponential : IFunction
    {
        // Beyond this the result is zero or infinite, and the library would take a slow path to find that out.
        private const double Saturated = 746;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Of(Vector<double> x)
        {
            Vector<long> isFar = Vector.GreaterThan(Vector.Abs(x), new Vector<double>(Saturated));
            Vector<double> zero = Vector<double>.Zero, infinity = new(double.PositiveInfinity);
            Vector<double> limit = Vector.ConditionalSelect(Vector.GreaterThan(x, zero), infinity, zero);
            return Vector.ConditionalSelect(isFar, limit, Vector.Exp(Vector.ConditionalSelect(isFar, zero, x)));
        }
    }

    private readonly struct Logarithm : IFunction
    {
        public static Vector<double> Of(Vector<double> x) => Vector.Log(x);
    }

    private readonly struct LogarithmOfMagnitude : IFunction
    {
        public static Vector<double> Of(Vector<double> x) => Vector.Log(Vector.Abs(x));
    }

    private readonly struct Sine : IFunction
    {
        public static Vector<double> Of(Vector<double> x) => Vector.Sin(x);
    }

    private readonly struct Cosine : IFunction
    {
        public static Vector<double> Of(Vector<double> x) => Vector.Cos(x);
    }

    private readonly struct Negation : IFunction
    {
        public static Vector<double> Of(Vector<double> x) => -x;
    }

    // Near zero the exponential would cancel against 1, so Lambert's continued fraction takes over there.
    private readonly struct HyperbolicTangent : IFunction
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Of(Vector<double> x)
        {
            Vector<double> one = Vector<double>.One, square = x * x, decay = Exponential.Of(-2 * Vector.Abs(x));
            Vector<double> above = new Vector<double>(135135) + square * (17325 * one + square * (378 * one + square));
            Vector<double> below = new Vector<double>(135135) + square * (62370 * one + square * (3150 * one + 28 * square));
            Vector<long> isSmall = Vector.LessThan(square, 0.0625 * one);
            return Vector.ConditionalSelect(isSmall, x * above, Vector.CopySign(one - decay, x))
                / Vector.ConditionalSelect(isSmall, below, one + decay);
        }
    }

    private readonly struct InverseSinh : IFunction
    {
        public static Vector<double> Of(Vector<double> x) =>
            Vector.CopySign(Vector.Log(Vector.Abs(x) + Vector.SquareRoot(x * x + Vector<double>.One)), x);
    }
}
