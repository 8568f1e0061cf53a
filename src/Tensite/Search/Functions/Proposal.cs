using Tensite.Fitting;

namespace Tensite.Search.Functions;

/// <summary>A law to try, with several starting values for the constants of the new curves in it.</summary>
internal sealed record Proposal(Law Law, Curve[] Fresh, double[][] Starts)
{
    public Proposal(Law law)
        : this(law, [], [])
    {
    }

    /// <summary>The fit from the best of the starts, of which the law holds the first. Null if there is none.</summary>
    public FittedLaw? Fit(WeightedSample weighted, Descent descent) =>
        VariableProjection.Fit(weighted, Law, Starts.Length < 2 ? [] : OtherStarts(), descent);

    private double[][] OtherStarts()
    {
        int[] slots = [.. Fresh.SelectMany(curve => Law.Slots[Array.IndexOf(Law.Curves, curve)])];
        return Array.ConvertAll(Starts[1..], start =>
        {
            double[] constants = [.. Law.Constants];
            for (int i = 0; i < slots.Length; i++)
            {
                constants[slots[i]] = start[i];
            }

            return constants;
        });
    }
}
