using Tensite.Fitting;

namespace Tensite.Search.Functions;

/// <summary>A law to try, with several starting values for the constants of the new curves in it.</summary>
internal sealed record Proposal(Law Law, Curve[] Fresh, double[][] Starts)
{
    public Proposal(Law law)
        : this(law, [], [])
    {
    }

    /// <summary>The law after some steps from the best of its starts. Null if it is not finite, or has dependent terms.</summary>
    /// <param name="weighted">The problem.</param>
    /// <param name="steps">The most steps to take.</param>
    /// <param name="isFinal">Whether the sum of squares needs all its digits, and not only those that rank it.</param>
    public (Law Law, double SumOfSquares)? Fit(WeightedSample weighted, int steps, bool isFinal)
    {
        if (!GramForm.Suits(weighted, Law))
        {
            return Improved(Start(new LawFit(weighted, Law)), steps);
        }

        using var form = new GramForm(weighted, Law);
        GramFit fit = LevenbergMarquardt.Minimise(Start(form.At(Law.Constants)), steps);
        if (!double.IsFinite(fit.SumOfSquares))
        {
            return isFinal ? Improved(Start(new LawFit(weighted, Law)), steps) : null;
        }

        Law fitted = Law.WithConstants(fit.Constants);
        return isFinal && !fit.IsPrecise ? Improved(new LawFit(weighted, fitted), steps) : (fitted, fit.SumOfSquares);
    }

    private static (Law, double)? Improved(LawFit start, int steps) =>
        VariableProjection.Improve(start, steps) is { IsSound: true } fit ? (fit.Law, fit.SumOfSquares) : null;

    // The fit at the best of the starts, of which the law holds the first.
    private T Start<T>(T first)
        where T : IDescentPoint<T>
    {
        T best = first;
        int[] slots = Starts.Length < 2 ? [] : [.. Fresh.SelectMany(curve => Law.Slots[Array.IndexOf(Law.Curves, curve)])];
        for (int start = 1; start < Starts.Length; start++)
        {
            double[] constants = [.. Law.Constants];
            for (int i = 0; i < slots.Length; i++)
            {
                constants[slots[i]] = Starts[start][i];
            }

            T fit = first.At(constants);
            best = fit.SumOfSquares < best.SumOfSquares ? fit : best;
        }

        return best;
    }
}
