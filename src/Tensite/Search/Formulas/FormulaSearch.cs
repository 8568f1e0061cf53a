using Tensite.Search.Formulas.Relations;

namespace Tensite.Search.Formulas;

/// <summary>How hard a formula is looked for.</summary>
/// <param name="Expansions">The most formulas to build on.</param>
/// <param name="Breadth">Of the library, once the opening has not sufficed.</param>
/// <param name="SettlingExpansions">Those that are built on at the end, on all points.</param>
internal sealed record FormulaBudget(int Expansions, Breadth Breadth, int SettlingExpansions = 0);

/// <summary>
/// Searches for the formula of one scalar. Several best-first searches take turns: on logarithms, on signed values, and on
/// the argument of each outer function that the target may have. They end as soon as one leaves nothing to explain.
/// Between their turns, the data is searched for an exact relation.
/// </summary>
/// <param name="target">What the formula should give.</param>
/// <param name="monomials">The simplest monomials with the target's unit.</param>
/// <param name="space">The groups, the functions and the price of complexity.</param>
internal sealed class FormulaSearch(ScalarTarget target, IReadOnlyList<Powers> monomials, FormulaSpace space)
{
    private readonly List<Track> _tracks = [];
    private IEnumerator<Track>? _others;
    private int _expansions, _mostExpansions;

    /// <summary>Whether some formula is exact.</summary>
    public bool IsSolved => _tracks.Exists(track => track.Search.Best!.IsExact);

    private Track Leader => _tracks.MinBy(Rating)!;

    private ExactSearch Exact => field ??= new ExactSearch(
        target, monomials[0], space, _tracks[0].Search.Nodes.MinBy(node => node.Rating(Tuning.Formulas.Price))!.Formula);

    private bool MustStop => _expansions >= _mostExpansions || space.Context.MustStop;

    /// <summary>Searches on from where it last ended, until the budget has been spent in all.</summary>
    /// <param name="guesses">Brackets that the formula may well have.</param>
    /// <param name="budget">When to give up.</param>
    public FormulaSearch Run(IEnumerable<Bracket[]> guesses, FormulaBudget budget)
    {
        bool isSpent = budget.Expansions <= _mostExpansions;
        _mostExpansions = Math.Max(_mostExpansions, budget.Expansions);
        if (isSpent || target.Rows.Length < Tuning.Formulas.FewestPoints || First() is not { } first)
        {
            return this;
        }

        Product plain = first.Search.Best!.Formula;
        first.Search.Add(guesses.Select(factors => Levelling.Of(first.Search.Loss, plain with { Factors = factors })));
        if (!Open(first) && !FindsRelation(Tuning.Relations.QuickRounds) && !Others().Any(Open))
        {
            TakeTurns(budget.Breadth);
        }

        if (!IsSolved && _expansions > Tuning.Formulas.FirstOpening)
        {
            FindsRelation(Tuning.Relations.QuickRounds + 1);
        }

        // An exact formula that was grown bracket by bracket is often a roundabout way to write an algebraic one.
        if (IsSolved && Leader.Search.Best!.Size.Unknowns > Tuning.Formulas.MostPlainUnknowns)
        {
            first.Search.Add(Exact.OfWhole(Tuning.Relations.QuickRounds));
        }

        return this;
    }

    /// <summary>The best formulas, best first, with simple exponents and with the constants fixed that are simple.</summary>
    public List<Product> Settle(FormulaBudget budget) =>
        _tracks.Count == 0 ? [] : new Settling(target, space).Run([.. _tracks.SelectMany(Leaders)], budget.SettlingExpansions);

    // Most laws are a few steps away, in a small library.
    private bool Open(Track track)
    {
        int steps = track == _tracks[0] ? Tuning.Formulas.FirstOpening : Tuning.Formulas.OtherOpenings;
        return (Advance(track, steps - track.Search.Steps, Tuning.Formulas.Narrow) && track.Search.Best!.IsExact) || MustStop;
    }

    // Tells whether the search is over.
    private bool FindsRelation(int rounds)
    {
        (Track leader, Track first) = (Leader, _tracks[0]);
        if (space.Context.MustStop || LeavesNoise(Whole(leader, leader.Search.Best!)))
        {
            return false;
        }

        IEnumerable<Product> rough = _tracks.Where(track => track.Outer is null).OrderBy(Rating).SelectMany(Leaders);
        Product[] found = Exact.Run(rough, rounds);
        first.Search.Add(found);
        return found.Length > 0 && IsOver(first);
    }

    // The best search has the longer turn, and the next two share the shorter.
    private void TakeTurns(Breadth breadth)
    {
        // A wave shows best on signed values, and only in the wide library, so each plain search looks there at once.
        foreach (Track track in _tracks.Where(track => track.Outer is null && !MustStop).Reverse())
        {
            track.Search.Expand(track.Search.Nodes.MinBy(node => node.Size.Unknowns)!, Library(track, breadth));
            _expansions++;
        }

        for (int round = 0; !MustStop && !FindsRelation(Tuning.Relations.QuickRounds + round + 1); round++)
        {
            Track[] ranked = [.. _tracks.OrderBy(Rating)];
            Track second = ranked[Math.Min(1 + round % 2, ranked.Length - 1)];
            if (Advance(ranked[0], Tuning.Formulas.LongTurn, breadth))
            {
                return;
            }

            if (Advance(second, Tuning.Formulas.ShortTurn, breadth) && second.Search.Best!.IsExact)
            {
                return;
            }

            Share();
        }
    }

    // Tells whether this search has nothing left to explain, or to try.
    private bool Advance(Track track, int steps, Breadth breadth)
    {
        for (int step = 0; step < steps && !MustStop && !IsOver(track); step++)
        {
            _expansions++;
            if (!track.Search.Step(Library(track, breadth)))
            {
                return true;
            }
        }

        return IsOver(track);
    }

    // After the first opening, the groups of the inputs that do not separate come first.
    private FactorLibrary Library(Track track, Breadth breadth)
    {
        bool canSeparate = _expansions > Tuning.Formulas.FirstOpening && space.Groups.Atoms.Count <= Tuning.Relations.MostScalars;
        bool separates = canSeparate && Array.Exists(space.Groups.Listed, group => Exact.Separation.Separated(group) > 0);
        return space.Library(track.Search.Loss.Points, breadth, separates ? Exact.Separation : null);
    }

    // A series can match exact data too, so smaller formulas get a while longer where the best has many odd constants.
    private bool IsOver(Track track)
    {
        (Node best, int idle) = (track.Search.Best!, track.Search.Idle);
        if (best.IsExact)
        {
            int unusual = Snapping.OddConstants(best.Formula) - Tuning.Formulas.UsualConstants;
            return idle >= Tuning.Formulas.PatiencePerOddConstant * unusual;
        }

        bool isExhausted = best.ExpandedWith is not null && idle > Tuning.Formulas.PatiencePerUnknown * best.Size.Unknowns;
        return isExhausted && LeavesNoise(Whole(track, best));
    }

    private bool LeavesNoise(Product formula)
    {
        SignedLoss loss = target.SignedLoss(space.Points(target.Rows, int.MaxValue), Tuning.Formulas.SignedShare);
        FormulaFit fit = new FormulaFit(loss, formula).Improve(Tuning.Formulas.TrialSteps);
        bool isSmall = Math.Sqrt(fit.SumOfSquares / loss.Points.Count) < Tuning.Formulas.LargestNoise;
        return isSmall && !loss.Points.NeighboursAgree(fit.Residual);
    }

    private Track? First() => _tracks.FirstOrDefault() ?? Start(target, null, signed: false);

    // Each is started when it is first asked for.
    private IEnumerable<Track> Others()
    {
        _others ??= StartOthers().GetEnumerator();
        for (int place = 1; place < _tracks.Count || _others.MoveNext(); place++)
        {
            yield return _tracks[place];
        }
    }

    private IEnumerable<Track> StartOthers()
    {
        if (Start(target, null, signed: true) is { } signed)
        {
            yield return signed;
        }

        bool isPure = monomials.Any(monomial => monomial.IsOne);
        foreach (ScalarFunction outer in isPure ? space.Functions : [])
        {
            if (target.Inside(outer) is { } inner && Start(inner, outer, inner.ChangesSign) is { } track)
            {
                yield return track;
            }
        }
    }

    // Monomials that differ by a positive group give one start, since the exponents are free.
    private Track? Start(ScalarTarget own, ScalarFunction? outer, bool signed)
    {
        PointSet points = space.Points(own.Rows, Tuning.Formulas.Points);
        Loss loss = signed ? own.SignedLoss(points, Tuning.Formulas.SignedShare) : own.LogLoss(points, Tuning.Formulas.LogShare);
        var search = new BestFirstSearch(loss, space.Penalty, space.Context);
        foreach (Powers monomial in monomials)
        {
            Product powerLaw = Levelling.Of(loss, space.Groups.Freed(new Product(1, monomial, [])));
            search.Add(new FormulaFit(loss, powerLaw).Improve(Tuning.Formulas.TrialSteps));
        }

        if (search.Best is null)
        {
            return null;
        }

        _tracks.Add(new Track(search, outer));
        return _tracks[^1];
    }

    // The two searches on the target itself hand each other their leaders.
    private void Share()
    {
        static void Give(Track track, Product[] formulas) => Array.ForEach(formulas, formula =>
            track.Search.Add(new FormulaFit(track.Search.Loss, formula).Improve(Tuning.Formulas.PolishingSteps)));

        if (_tracks.FindAll(track => track.Outer is null) is [var one, var other])
        {
            Product[] first = [.. Leaders(one)], second = [.. Leaders(other)];
            Give(other, first);
            Give(one, second);
        }
    }

    private IEnumerable<Product> Leaders(Track track) => track.Search.Leaders().Select(node => Whole(track, node));

    private Product Whole(Track track, Node node) =>
        track.Outer is null ? node.Formula : new Product(1, space.Groups.One, [new Bracket(track.Outer, [node.Formula])]);

    // All searches are rated by the loss of the first.
    private double Rating(Track track) =>
        Leaders(track).Min(formula => new Node(new FormulaFit(_tracks[0].Search.Loss, formula)).Rating(Tuning.Formulas.Price));

    private sealed record Track(BestFirstSearch Search, ScalarFunction? Outer);
}
