using Tensite.Fitting;

namespace Tensite.Search.Functions;

/// <summary>A law to try, with several starting values for the constants of the new curves in it.</summary>
internal sealed record Proposal(Law Law, Curve[] Fresh, double[][] Starts)
{
    public Proposal(Law law)
        : this(law, [], [])
    {
    }

    /// <summary>How many of the best starts are followed for as many steps before one is chosen.</summary>
    public int Descents { get; init; }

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

        IEnumerable<LawFit> fits = Starts.Skip(1).Select(At).Prepend(first);
        if (Descents > 0)
        {
            fits = fits.OrderBy(fit => fit.SumOfSquares).Take(Descents).Select(fit => VariableProjection.Improve(fit, Descents));
        }

        return fits.MinBy(fit => fit.SumOfSquares)!;
    }
}
