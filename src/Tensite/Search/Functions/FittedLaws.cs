using System.Runtime.InteropServices;
using Tensite.Execution;
using Tensite.Fitting;

namespace Tensite.Search.Functions;

/// <summary>Fits laws to one weighted sample, and keeps the best fit of each form.</summary>
internal sealed class FittedLaws(SearchState state, WeightedSample weighted)
{
    private readonly Dictionary<string, Entry> _entries = [];

    // By fingerprint, since tens of thousands of long texts would slow every collection of garbage.
    private readonly Dictionary<long, int> _tries = [];

    public IEnumerable<Entry> Entries => _entries.Values;

    /// <summary>A count of the arithmetic so far. Unlike seconds, it does not depend on the machine.</summary>
    public double Operations { get; private set; }

    private double Rounding => Tuning.Curves.ExactOverRounding * weighted.Floor;

    public Entry? Best(double price, Func<Entry, bool>? among = null) =>
        Entries.Where(among ?? (_ => true)).MinBy(entry => Score(entry, price));

    public IEnumerable<Law> BestLaws(int count) =>
        Entries.OrderBy(entry => Score(entry, 0)).Take(count).Select(entry => entry.Law);

    public bool IsExact(Entry entry) => entry.SumOfSquares <= Rounding;

    /// <summary>The misfit and the penalty for complexity, which is raised where a symbol's price asks for more.</summary>
    /// <param name="entry">The fitted law.</param>
    /// <param name="price">Of a symbol, in the logarithm of the sum of squares. A constant counts as two.</param>
    public double Score(Entry entry, double price)
    {
        double perSymbol = price * weighted.Observations / 2;
        double penalty =
            Math.Max(state.Pool.Penalty.Of(entry.Law), new ComplexityPenalty(2 * perSymbol, perSymbol).Of(entry.Law));
        return ComplexityPenalty.Misfit(weighted, entry.SumOfSquares + Rounding) + penalty;
    }

    /// <summary>
    /// Successive halving: many proposals get a few steps each, the better ones more, and only the best a full fit.
    /// </summary>
    /// <param name="proposals">Laws that compete for a full fit.</param>
    /// <param name="sure">Laws that get one in any case. They are enumerated while the others compete.</param>
    public void Fit(IEnumerable<Proposal> proposals, IEnumerable<Law> sure)
    {
        Law[] finalists = [], others = [];
        state.Context.Both(() => finalists = Finalists([.. proposals]), () => others = [.. sure]);
        Law[] last = [.. finalists, .. others.Where(IsWorthTrying)];
        Operations += last.Sum(law => Cost(law, Tuning.Curves.LastFits));
        foreach (Entry entry in Improve(AsTheyStand(last), new Descent(Tuning.Fits.Steps)))
        {
            double before = _entries.GetValueOrDefault(entry.Law.Key)?.SumOfSquares ?? double.PositiveInfinity;
            if (entry.SumOfSquares < Tuning.Curves.BetterFit * before)
            {
                _entries[entry.Law.Key] = entry;
            }
        }
    }

    private static Proposal[] AsTheyStand(Law[] laws) => Array.ConvertAll(laws, law => new Proposal(law));

    private Law[] Finalists(Proposal[] all)
    {
        // These are kept once they are worked out, which for thousands of laws takes a while.
        state.Context.ForEach(all.Length, i => _ = (all[i].Law.Fingerprint, all[i].Law.Symbols));
        Proposal[] first = [.. all.DistinctBy(one => one.Law.Fingerprint).Where(one => IsWorthTrying(one.Law))];
        List<Entry> tried = Improve(first, new Descent(Tuning.Curves.FirstSteps, IsRough: true));
        Law[] second = [.. Leading(tried, Tuning.Curves.SemiFinalists)];
        List<Entry> improved = Improve(AsTheyStand(second), new Descent(Tuning.Curves.SecondSteps, IsRough: true));
        Operations += first.Sum(proposal => Cost(proposal.Law, Tuning.Curves.FirstFits))
            + second.Sum(law => Cost(law, Tuning.Curves.SecondFits));
        return [.. Leading(improved, Tuning.Curves.Finalists)];
    }

    private bool IsWorthTrying(Law law)
    {
        int tries = ++CollectionsMarshal.GetValueRefOrAddDefault(_tries, law.Fingerprint, out _);
        return tries <= (law.Constants.Length > 0 ? Tuning.Curves.TriesPerForm : 1) && state.Prior.Allows(law);
    }

    private List<Entry> Improve(Proposal[] proposals, Descent descent)
    {
        Entry? Fitted(Proposal proposal) => !state.Context.MustStop && proposal.Fit(weighted, descent) is { } fit
            ? new Entry(fit.Law == proposal.Law ? With(fit.Law, fit.Law.Constants) : fit.Law, fit.SumOfSquares)
            : null;

        // Curves are told apart by reference, so a fit has its own whether or not it came from another rank.
        static Law With(Law law, double[] constants) => constants.Length == 0 ? law : law.WithConstants(constants);
        Entry?[] entries = state.Context.MapOnRanks(
            "proposals",
            proposals,
            Fitted,
            entry => [entry.SumOfSquares, .. entry.Law.Constants],
            (proposal, numbers) => new Entry(With(proposal.Law, numbers[1..]), numbers[0]));
        return [.. entries.OfType<Entry>()];
    }

    private IEnumerable<Law> Leading(List<Entry> entries, int count)
    {
        IEnumerable<Entry> At(double price) => entries.OrderBy(entry => Score(entry, price)).Take(count / 2);
        return At(0).Union(At(Tuning.Curves.HighPrice)).Select(entry => entry.Law);
    }

    private double Cost(Law law, int fits)
    {
        double solving = weighted.Target.Length * law.Unknowns * (law.Unknowns + Tuning.Curves.PassesPerColumn);
        double evaluating = Tuning.Curves.OperationsPerFunction * weighted.Sample.Count * law.Constants.Length;
        return (law.Constants.Length > 0 ? fits : 1) * (solving + evaluating);
    }

    /// <summary>A fitted law, and what the search has done with it.</summary>
    internal sealed class Entry(Law law, double sumOfSquares)
    {
        private bool? _isShort;

        public Law Law => law;

        public double SumOfSquares => sumOfSquares;

        /// <summary>Whether the law is worth building on. A series sets the bar, but leads to nothing short.</summary>
        public bool IsShort => _isShort ??= Math.Max(law.Curves.Length, OwnLikeTerms) <= Tuning.Curves.LongestBuiltOn
            && !Series.IsPatchwork(law);

        public bool IsExpanded { get; set; }

        public bool IsPruned { get; set; }

        private int OwnLikeTerms => new Law(law.Terms.Where(term => !term.IsGiven)).LongestSeries;
    }
}
