using Tensite.Fitting;
using Tensite.Terms;
using Entry = Tensite.Search.Functions.FittedLaws.Entry;

namespace Tensite.Search.Functions;

/// <summary>A best-first search over laws with curves, on one weighted sample.</summary>
internal sealed class LawSearch(
    SearchState state, Neighbourhood neighbourhood, WeightedSample weighted, IReadOnlyList<TermFamily> families)
{
    private readonly FittedLaws _fitted = new(state, weighted);
    private readonly TermReselection _reselection = new(state, weighted, families);
    private double _budget;

    /// <summary>The best law at each price of complexity.</summary>
    public Law[] Leaders => Array.ConvertAll(Tuning.Curves.Prices, price => _fitted.Best(price)?.Law ?? state.Given);

    /// <summary>The leaders and the closest rivals of the best.</summary>
    public IEnumerable<Law> Laws => Leaders.Union(_fitted.BestLaws(Tuning.Curves.RivalsOffered));

    private bool MustStop => _fitted.Operations > _budget || state.Context.MustStop;

    private bool IsSolved => _fitted.Best(0) is { IsShort: true } best && _fitted.IsExact(best);

    /// <summary>Builds on the seeds, then on the most promising laws, until that no longer helps.</summary>
    /// <param name="seeds">Where to start.</param>
    /// <param name="expansions">The most laws to build on.</param>
    public void Run(IReadOnlyList<Law> seeds, int expansions)
    {
        _fitted.Fit([], seeds);
        Allow(expansions);

        // The seeds' curves are tried on other terms as they came, since fitting them to the wrong terms spoils them.
        foreach (Law seed in seeds.Where(law => law.OwnCurves.Any() && !IsSolved && !MustStop))
        {
            _fitted.Fit([], _reselection.Of(seed));
        }

        Explore(expansions);

        // A right law that came as the budget ran out may still have spare parts.
        Allow(Tuning.Curves.PruningExpansions);
        Prune();
    }

    private void Allow(int expansions) => _budget = _fitted.Operations + expansions * Tuning.Curves.OperationsPerExpansion;

    // The price changes with each step. On exact data long approximations fit best, and would crowd out the short forms.
    private void Explore(int expansions)
    {
        double record = double.PositiveInfinity;
        for (int step = 0, idle = 0, patience = 0; step < expansions && idle <= patience && !MustStop; step++, idle++)
        {
            Prune();
            double price = Tuning.Curves.Prices[step % Tuning.Curves.Prices.Length];
            if (IsSolved || _fitted.Best(price, entry => entry is { IsExpanded: false, IsShort: true }) is not { } next)
            {
                break;
            }

            double progress = _fitted.Score(_fitted.Best(Tuning.Curves.LowPrice)!, Tuning.Curves.LowPrice);
            if (progress < record - Tuning.Curves.LeastProgress)
            {
                (record, idle, patience) = (progress, 0, Patience(expansions));
            }

            Expand(next);
            if (step == 0 && families is [var only] && !IsSettled())
            {
                var given = new LawFit(weighted, new Law(next.Law.Terms.Where(term => term.IsGiven)));
                _fitted.Fit(neighbourhood.InitialGuesses.Propose(given, only), []);
            }
        }
    }

    private int Patience(int expansions)
    {
        // Once the residual is noise, only a shorter form can be found, and it is near.
        Law best = _fitted.Best(0)!.Law;
        bool isSeries = Series.LongestOfPowers(best, weighted.Sample) >= Tuning.Series.SuspectPowers;
        if (best.Terms.Length > 0 && !isSeries && LeavesNoise(best))
        {
            return Math.Min(best.Size / Tuning.Curves.SymbolsPerIdleStep, Tuning.Curves.MostIdleStepsInNoise);
        }

        // While no curve has paid for itself, the residual is more likely an error of the data than a missing function.
        bool hasCurve = _fitted.Best(Tuning.Curves.LowPrice)!.Law.Curves.Length > 0;
        double share = hasCurve ? Tuning.Curves.IdleShareWithCurve : Tuning.Curves.IdleShareWithoutCurve;
        return Math.Max(Tuning.Curves.FewestIdleSteps, (int)(share * expansions));
    }

    // A short law that is exact, or a single term that leaves only noise.
    private bool IsSettled() => _fitted.Best(0) switch
    {
        null => false,
        var best when _fitted.IsExact(best) => best.IsShort,
        var best => best.Law.Terms.Length <= 1 && LeavesNoise(best.Law),
    };

    private bool LeavesNoise(Law law) => !Screening.HasPattern(new LawFit(weighted, law), state.Groups);

    private void Expand(Entry entry)
    {
        entry.IsExpanded = true;
        _fitted.Fit(neighbourhood.Richer(new LawFit(weighted, entry.Law), families), SimplerOrReselected(entry.Law));
    }

    // An iterator, so that the subset search runs beside the fits of the richer laws and not before them.
    private IEnumerable<Law> SimplerOrReselected(Law law)
    {
        foreach (Law other in Pruning.Simpler(law, state.Functions).Concat(_reselection.Of(law)))
        {
            yield return other;
        }
    }

    // The best laws are pruned at once, since a right form often arrives with a spare part.
    private void Prune()
    {
        Entry? Unpruned(double price) =>
            _fitted.Best(price, entry => entry.IsShort || _fitted.IsExact(entry)) is { IsPruned: false } best ? best : null;

        while (!MustStop && (Unpruned(0) ?? Unpruned(Tuning.Curves.HighPrice)) is { } best)
        {
            best.IsPruned = true;
            List<Law> reselected = best.Law.Curves.Length > 0 ? _reselection.Of(best.Law) : [];
            _fitted.Fit([], Pruning.Simpler(best.Law, state.Functions).Concat(reselected));
        }
    }
}
