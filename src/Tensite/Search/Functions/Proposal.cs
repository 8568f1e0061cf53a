using Tensite.Fitting;

namespace Tensite.Search.Functions;

/// <summary>A law to try, with several starting values for the constants of the new curves in it.</summary>
internal sealed record Proposal(Law Law, Curve[] Fresh, double[][] Starts)
{
    public Proposal(Law law)
        : this(law, [], [])
    {
    }

    /// <summary>The fit at the best of the starts, of which the law holds the first.</summary>
    public LawFit Start(WeightedSample weighted)
    {
        var first = new LawFit(weighted, Law);
        int[] slots = [.. Fresh.SelectMany(curve => Law.Slots[Array.IndexOf(Law.Curves, curve)])];
        LawFit At(double[] start)
        {
            double[] constants = [.. Law.Constants];
            for (int i = 0; i < slots.Length; i++)
            {
                constants[slots[i]] = start[i];
            }

            return first.At(constants);
        }

        return Starts.Skip(1).Select(At).Prepend(first).MinBy(fit => fit.SumOfSquares)!;
    }
}
