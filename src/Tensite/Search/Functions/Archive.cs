using Tensite.Fitting;

namespace Tensite.Search.Functions;

/// <summary>Fits laws in one frame, and keeps the best fit of each form.</summary>
internal sealed class Archive(SearchState state, WeightedSample weighted)
{
    /// <summary>A price of a symbol, in the logarithm of the sum of squares, at which only short laws lead.</summary>
    public const double Dear = 0.35;

    /// <summary>With more terms of one structure, a law is a series. It sets the bar, but leads to nothing short.</summary>
    public const int LongestBuiltOn = 4;

    private const int Finalists = 14;
    private const int TriesPerForm = 2;

    private readonly Dictionary<string, Entry> _entries = [];
    private readonly Dictionary<string, int> _tries = [];

    public IEnumerable<Entry> Entries => _entries.Values;

    /// <summary>A count of the arithmetic so far. Unlike seconds, it does not depend on the machine.</summary>
    public double Operations { get; private set; }

    public Entry? Best(double price, Func<Entry, bool>? among = null) =>
        Entries.Where(among ?? (_ => true)).MinBy(entry => Score(entry, price));

    public bool IsExact(Entry entry) => entry.SumOfSquares <= 4 * weighted.Floor;

    /// <summary>The misfit, and the usual charge for complexity or else the given price, whichever is more.</summary>
    public double Score(Entry entry, double price) => ComplexityPenalty.Misfit(weighted, entry.SumOfSquares + 4 * weighted.Floor) + Math.Max(
        state.Pool.Penalty.Of(entry.Law), price * weighted.Observations / 2 * (entry.Law.Symbols + 2 * entry.Law.Unknowns));

    /// <summary>Many proposals get a few steps each, the better ones some more, and only the best a full fit.</summary>
    /// <param name="proposals">Laws that compete for a full fit.</param>
    /// <param name="sure">Laws that get one in any case.</param>
    public void Fit(IEnumerable<Proposal> proposals, IEnumerable<Law> sure)
    {
        Proposal[] batch = [.. proposals.DistinctBy(proposal => proposal.Law.Key).Where(proposal => IsWorthTrying(proposal.Law))];
        Law[] heats = [.. Leading(Improve(batch.Length, i => batch[i].Start(weighted), 3), 3 * Finalists)];
        Law[] finalists =
            [.. Leading(Improve(heats.Length, i => new LawFit(weighted, heats[i]), 8), Finalists), .. sure.Where(IsWorthTrying)];
        Operations += batch.Sum(proposal => Cost(proposal.Law, 4)) + heats.Sum(law => Cost(law, 6))
            + finalists.Sum(law => Cost(law, 12));
        foreach (Entry entry in Improve(finalists.Length, i => new LawFit(weighted, finalists[i]), 40))
        {
            if (!_entries.TryGetValue(entry.Law.Key, out Entry? known) || entry.SumOfSquares < 0.98 * known.SumOfSquares)
            {
                _entries[entry.Law.Key] = entry;
            }
        }
    }

    private bool IsWorthTrying(Law law) => state.Prior.Allows(law)
        && (_tries[law.Key] = _tries.GetValueOrDefault(law.Key) + 1) <= (law.Constants.Length > 0 ? TriesPerForm : 1);

    private List<Entry> Improve(int count, Func<int, LawFit> start, int iterations)
    {
        var entries = new Entry?[count];
        state.Context.ForEach(count, i =>
        {
            LawFit? fit = state.Context.MustStop ? null : VariableProjection.Improve(start(i), iterations);
            entries[i] = fit is { SumOfSquares: < double.PositiveInfinity, Span.HasFullRank: true }
                ? new Entry(fit.Law, fit.SumOfSquares)
                : null;
        });
        return [.. entries.OfType<Entry>()];
    }

    private IEnumerable<Law> Leading(List<Entry> entries, int count)
    {
        IEnumerable<Entry> At(double price) => entries.OrderBy(entry => Score(entry, price)).Take(count / 2);
        return At(0).Union(At(Dear)).Select(entry => entry.Law);
    }

    private double Cost(Law law, int steps) => (law.Constants.Length > 0 ? steps : 1)
        * (weighted.Target.Length * law.Unknowns * (law.Unknowns + 6.0) + 150.0 * weighted.Sample.Count * law.Constants.Length);

    /// <summary>A fitted law, and what the search has done with it.</summary>
    internal sealed class Entry(Law law, double sumOfSquares)
    {
        private bool? _isShort;

        public Law Law => law;

        public double SumOfSquares => sumOfSquares;

        /// <summary>Whether the law is worth building on.</summary>
        public bool IsShort => _isShort ??= law.Curves.Length <= LongestBuiltOn && !Series.IsPatchwork(law)
            && new Law(law.Terms.Where(term => !term.IsGiven)).LongestSeries <= LongestBuiltOn;

        public bool Expanded { get; set; }

        public bool Simplified { get; set; }
    }
}
