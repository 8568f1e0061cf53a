using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Search.Energies;

/// <summary>
/// Chooses among laws for measured curves. A block at the end of a curve is all that shows its stiffening, so holding it out says
/// nothing against the term for that. A longer law must gain more instead, the smoother its residual runs along the curves.
/// </summary>
internal sealed class CurveChoice : IModelChoice
{
    public int[] Folds(CandidatePool pool) => pool.Neighbours.Blocks(Math.Min(Tuning.Choice.Blocks, pool.Sample.Count));

    public Candidate? Choose(CandidatePool pool) => !pool.Candidates.Any() ? null
        : pool.Candidates.Aggregate((simpler, richer) => Beats(pool, richer, simpler) ? richer : simpler);

    private static bool Beats(CandidatePool pool, Candidate richer, Candidate simpler)
    {
        if (!pool.RicherWins(richer, simpler))
        {
            return false;
        }

        LikelihoodRatioTest test = pool.Compare(richer, simpler);
        return richer.IsExact || test.Gain > test.Penalty * Math.Sqrt(Inflation(richer));
    }

    // How many points are worth one, if each residual follows the one before as it does on average.
    private static double Inflation(Candidate fit)
    {
        double[] residual = Columns.Product(fit.Residual, fit.Weights);
        double lagged = fit.Sample.Channels.Where(channel => channel.Length > 1)
            .Sum(channel => Kernels.Dot(channel.In(residual)[1..], channel.In(residual)[..^1]));
        double correlation = Math.Max(0, lagged / Kernels.Dot(residual, residual));
        return (1 + correlation) / (1 - correlation);
    }
}
