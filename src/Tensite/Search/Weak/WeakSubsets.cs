using Tensite.Execution;
using Tensite.Fitting.Weak;
using static Tensite.Tuning.WeakFits;

namespace Tensite.Search.Weak;

/// <summary>A beam search over sets of terms, by their residual over the noise that they would pass on.</summary>
internal sealed class WeakSubsets
{
    private readonly WeakSystem _system;
    private readonly int[] _costs;
    private readonly double _priceOfChance;
    private readonly List<List<WeakFit>> _levels = [];
    private WeakFit? _closest;

    /// <param name="system">The given terms come first.</param>
    /// <param name="costs">Of each term.</param>
    /// <param name="given">How many terms every set has.</param>
    public WeakSubsets(WeakSystem system, int[] costs, int given)
    {
        (_system, _costs) = (system, costs);
        Price = _priceOfChance = Significant * Significant * Overlap / system.Values;
        _levels.Add([system.Fit([.. Enumerable.Range(0, given)]) ?? system.Fit([])!]);
        foreach (int term in Enumerable.Range(given, costs.Length - given).OrderBy(term => costs[term]).Where(IsMeasured))
        {
            if (Usable.FindIndex(cheaper => AreTwins(cheaper, term)) is >= 0 and int place)
            {
                Twins.Add((Usable[place], term));
            }
            else
            {
                Usable.Add(term);
            }
        }
    }

    /// <summary>The terms that stand out from their errors, and from every cheaper term.</summary>
    public List<int> Usable { get; } = [];

    /// <summary>Pairs that are proportional in this data. The second of each is not searched.</summary>
    public List<(int Kept, int Dropped)> Twins { get; } = [];

    /// <summary>By how much a term must lower the logarithm of the misfit.</summary>
    public double Price { get; private set; }

    /// <summary>The best set of each size, from the given terms on.</summary>
    public List<WeakFit> Best => _levels.ConvertAll(level => level.MinBy(Score)!);

    /// <summary>
    /// The misfit alone would favour noisy terms, which excuse any residual, and the residual alone terms that average noise
    /// away. So both count equally. But a set that passes on far more noise than the closest fit does is not excused by that.
    /// </summary>
    public double Score(WeakFit fit)
    {
        double terms = 0;
        foreach (int term in fit.Terms)
        {
            terms += 1 + PerSymbol * (_costs[term] - UsualSymbols);
        }

        double noise = Math.Min(fit.Noise, LargestExcuse * (_closest ?? fit).Noise);
        return Math.Log(fit.Squares + Floor * Floor) - Math.Log(noise + Floor * Floor) / 2 + Price * terms;
    }

    /// <summary>The other sets of the same size that score nearly as well.</summary>
    public IEnumerable<WeakFit> Rivals(WeakFit fit) => _levels.Find(level => level.Contains(fit))!
        .Where(other => other != fit && Score(other) < Score(fit) + Rivalry * Price).OrderBy(Score);

    public void Run(int mostTerms, int width, RunContext context)
    {
        mostTerms = Math.Min(mostTerms, _system.Values / Tuning.Verdict.ValuesPerUnknown);
        List<int[]> cheapest = [_levels[0][0].Terms];
        while (_levels[^1][0].Terms.Length < mostTerms && _levels.Count <= Best.IndexOf(Best.MinBy(Score)!) + Patience
            && !context.MustStop)
        {
            // Terms that nearly cancel help only together, so every set of the cheapest is tried too.
            cheapest = [.. cheapest.SelectMany(set =>
                Usable.Take(Exhausted).Where(term => set.All(other => other < term)).Select(term => With(set, term)))];
            IEnumerable<int[]> extended =
                _levels[^1].SelectMany(fit => Usable.Except(fit.Terms).Select(term => With(fit.Terms, term)));
            List<WeakFit> grown = Fittest(extended.Concat(cheapest), width, context);
            if (grown.Count == 0)
            {
                break;
            }

            _levels.Add(grown);
            Prune(width, context);
            Price = PriceAt(_levels.Select(level => level[0]).MinBy(fit => fit.Misfit * fit.Squares)!);
        }
    }

    private static int[] With(int[] terms, int term)
    {
        int[] grown = [.. terms, term];
        Array.Sort(grown);
        return grown;
    }

    // Where even the closest fit leaves more than noise, the rest is smooth, and some term will always resemble it.
    private double PriceAt(WeakFit closest) =>
        _priceOfChance
            + Math.Log(1 + closest.Excess / (closest.Squares + Floor * Floor) * Significant * Significant / SystematicValues);

    // A set may hold the right terms and one that only led there, so its parts are offered to the sizes below.
    private void Prune(int width, RunContext context)
    {
        for (int size = _levels.Count - 1; size > 1; size--)
        {
            IEnumerable<int[]> parts = _levels[size].SelectMany(
                fit => fit.Terms.Where(Usable.Contains).Select(term => Array.FindAll(fit.Terms, other => other != term)));
            _levels[size - 1] = Fittest(_levels[size - 1].Select(fit => fit.Terms).Concat(parts), width, context);
        }
    }

    private List<WeakFit> Fittest(IEnumerable<int[]> sets, int width, RunContext context)
    {
        const int SetsInPiece = 256;
        static long Key(int[] terms)
        {
            long hash = 0;
            foreach (int term in terms)
            {
                hash = (hash + term + 1) * 6364136223846793005 ^ hash >>> 29;
            }

            return hash;
        }

        WeakFit?[][] fits =
            context.Map([.. sets.DistinctBy(Key).Chunk(SetsInPiece)], piece => Array.ConvertAll(piece, _system.Fit));

        // Terms of which some combination is only noise could fit anything, with huge coefficients. The user answers for given
        // ones.
        int given = _levels[0][0].Terms.Length;
        bool IsSound(WeakFit fit) => _system.StandsOut(fit.Terms.AsSpan(given), Vanishes);
        WeakFit[] all = [.. fits.SelectMany(piece => piece).OfType<WeakFit>()];
        double least = _closest?.Squares ?? double.PositiveInfinity;
        _closest = all.Where(fit => fit.Squares < least).OrderBy(fit => fit.Squares).FirstOrDefault(IsSound) ?? _closest;
        return [.. all.OrderBy(Score).Where(IsSound).Take(width)];
    }

    private bool IsMeasured(int term) => _system.StandsOut([term], Vanishes);

    private bool AreTwins(int a, int b) =>
        !_system.StandsOut([a, b], Vanishes) && _system.StandsOut([a], WellMeasured) && _system.StandsOut([b], WellMeasured);
}
