using Tensite.Fitting;
using Tensite.Terms;
using Entry = Tensite.Search.Functions.Archive.Entry;

namespace Tensite.Search.Functions;

/// <summary>A best-first search over laws with curves, in one frame.</summary>
internal sealed class Refinement(SearchState state, Moves moves, WeightedSample weighted, IReadOnlyList<TermFamily> families)
{
    private const double OperationsPerExpansion = 4e8;
    private const double Cheap = 0.04;

    // The law to build on is picked in turn at these prices of a symbol. On exact data long approximations fit best, and
    // would otherwise crowd out the short forms that lead to the answer.
    private static readonly double[] Prices = [Archive.Dear, 0, 0.12, 0.8, Cheap];

    private readonly Archive _archive = new(state, weighted);
    private readonly Reselection _reselection = new(state, weighted, families);
    private double _budget;

    /// <summary>The best law at each price of complexity.</summary>
    public Law[] Leaders => Array.ConvertAll(Prices, price => _archive.Best(price)?.Law ?? state.Given);

    /// <summary>The leaders and the closest rivals of the best.</summary>
    public IEnumerable<Law> Laws =>
        Leaders.Union(_archive.Entries.OrderBy(entry => _archive.Score(entry, 0)).Take(4).Select(entry => entry.Law));

    private bool MustStop => _archive.Operations > _budget || state.Context.MustStop;

    private bool IsSolved => _archive.Best(0) is { IsShort: true } best && _archive.IsExact(best);

    /// <summary>Builds on the seeds, then on the most promising laws, until that no longer helps.</summary>
    /// <param name="seeds">Where to start.</param>
    /// <param name="expansions">The most laws to build on.</param>
    public void Run(IReadOnlyList<Law> seeds, int expansions)
    {
        _archive.Fit([], seeds);
        _budget = _archive.Operations + expansions * OperationsPerExpansion;

        // The seeds' curves are tried on other terms as they came, since fitting them to the wrong terms spoils them.
        foreach (Law seed in seeds.Where(law => law.OwnCurves.Any() && !IsSolved && !MustStop))
        {
            _archive.Fit([], _reselection.Of(seed));
        }

        if (!IsSolved && !MustStop)
        {
            _archive.Fit(seeds.Where(law => law.LongestSeries <= Archive.LongestBuiltOn).SelectMany(moves.FreedExponents), []);
        }

        double record = double.PositiveInfinity;
        for (int step = 0, idle = 0, patience = 0; step < expansions && idle <= patience && !MustStop; step++, idle++)
        {
            Simplify();
            if (IsSolved
                || _archive.Best(Prices[step % Prices.Length], entry => !entry.Expanded && entry.IsShort) is not { } next)
            {
                break;
            }

            double progress = _archive.Score(_archive.Best(Cheap)!, Cheap);
            if (progress < record - 2)
            {
                (record, idle, patience) = (progress, 0, Patience(expansions));
            }

            Expand(next);
            if (step == 0 && families is [var only] && !IsSettled())
            {
                var given = new LawFit(weighted, new Law(next.Law.Terms.Where(term => term.IsGiven)));
                _archive.Fit(moves.Openings.Propose(given, only), []);
            }
        }

        // A series is not built on, but beside curves that are right it may hide just one more function.
        _budget = _archive.Operations + OperationsPerExpansion;
        if (!IsSolved && !MustStop && _archive.Best(Cheap) is { IsShort: false, Law: { Curves.Length: > 0 } mixed })
        {
            _archive.Fit(moves.Replacements(new LawFit(weighted, mixed), families), []);
            _budget = _archive.Operations + OperationsPerExpansion;
        }

        Simplify();
    }

    /// <summary>Tries only whether a curve can stand for several terms of a law whose residual is noise already.</summary>
    public bool Condense(Law law)
    {
        _archive.Fit([], [law]);
        if (_archive.Best(0) is not { } before)
        {
            return false;
        }

        _archive.Fit(moves.Replacements(new LawFit(weighted, before.Law), families), []);
        double bar = _archive.Score(before, 0) + 3 * state.Pool.InflatedPenalty.PerUnknown;
        return _archive.Entries.Any(entry => entry.Law.Curves.Length > law.Curves.Length && _archive.Score(entry, 0) < bar);
    }

    // Once the residual is noise, only a shorter form can be found, and it is near. While no curve has paid for itself, the
    // residual is more likely an error of the data than a missing function.
    private int Patience(int expansions)
    {
        Law best = _archive.Best(0)!.Law;
        return best.Terms.Length > 0 && Series.LongestOfPowers(best, weighted.Sample) < 3 && LeavesNoise(best)
            ? Math.Min(best.Size / 4, 6)
            : Math.Max(2, expansions / (_archive.Best(Cheap)!.Law.Curves.Length > 0 ? 3 : 8));
    }

    // A short law that is exact, or a single term that leaves only noise.
    private bool IsSettled() => _archive.Best(0) is { } best
        && (_archive.IsExact(best) ? best.IsShort : best.Law.Terms.Length <= 1 && LeavesNoise(best.Law));

    private bool LeavesNoise(Law law) => !Screening.HasPattern(new LawFit(weighted, law), state.Groups);

    private void Expand(Entry entry)
    {
        entry.Expanded = true;
        _archive.Fit(
            moves.Richer(new LawFit(weighted, entry.Law), families),
            Pruning.Simpler(entry.Law, state.Functions).Concat(_reselection.Of(entry.Law)));
    }

    // The best laws are pruned at once, since a right form often arrives with a spare part.
    private void Simplify()
    {
        Entry? Next(double price) => _archive.Best(price, entry => entry.IsShort || _archive.IsExact(entry));
        while (!MustStop && Array.Find([Next(0), Next(Archive.Dear)], entry => entry is { Simplified: false }) is { } best)
        {
            best.Simplified = true;
            List<Law> reselected = best.Law.Curves.Length > 0 ? _reselection.Of(best.Law) : [];
            _archive.Fit([], Pruning.Simpler(best.Law, state.Functions).Concat(reselected));
        }
    }
}
