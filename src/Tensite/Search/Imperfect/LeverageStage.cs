using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Observations;

namespace Tensite.Search.Imperfect;

/// <summary>
/// Searches once more without the rows whose inputs are extreme, and without those that fit worst. A wild input can hold a false
/// term in place so well that its own row never shows as an outlier. The laws that are found compete on all rows, as any other.
/// </summary>
internal sealed class LeverageStage : IStage
{
    public bool IsCalledFor(SearchState state) =>
        state.IsOpen && state.Pool.Sample.IsPointwise
            && state.Diagnosis is { HasStrayRows: true, LeavesOnlyRounding: false, IsSettled: false };

    public SearchState Run(SearchState state)
    {
        Sample sample = state.Pool.Sample;

        // Stray rows that are still in would be fitted by terms of their own, unless terms are dear.
        ComplexityPenalty dear = state.Pool.Penalty.Times(Tuning.Outliers.PenaltyFactor);
        var subsets = new BriefSubsets(state, Tuning.Outliers.TermsListed, dear);
        double[] plain = NoiseModel.OfPaper(sample).Weights(sample, sample.Observed);
        double[] ordinary = OutlierModel.WithoutExtremes(sample) ?? Columns.Filled(sample.Count, 1);
        Candidate guide = state.Pool.Best;
        for (int round = 0; round < Tuning.Outliers.Rounds && state.IsOpen; round++)
        {
            double[] weights = Columns.Product(round == 0 ? plain : guide.Weights, Columns.Product(ordinary, Trimmed(guide)));
            WeightedSample weighted = WeightedSample.Of(sample, weights);
            Law found = subsets.Best(weighted, [], []);
            state.Pool.Offer(weighted, [found]);
            Candidate? next = state.Pool.Find(found);
            bool leadsOn = next is not null && (round == 0 || (next.Noise.SetsAside && next.Law.Key != guide.Law.Key));
            if (state.Diagnosis.IsSettled || !leadsOn)
            {
                break;
            }

            guide = next!;
        }

        return state;
    }

    // The concentration step of least trimmed squares.
    private static double[] Trimmed(Candidate guide)
    {
        double[] distances =
            NoiseModel.Distances(guide.Sample, guide.Prediction, guide.Noise.Weights(guide.Sample, guide.Prediction));
        double limit = Columns.Quantiles(distances, 1 - Tuning.Outliers.LargestShare)[0];
        return Array.ConvertAll(distances, distance => distance <= limit ? 1 : Tuning.Outliers.Weight);
    }
}
