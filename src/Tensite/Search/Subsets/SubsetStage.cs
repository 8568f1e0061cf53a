using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Subsets;

/// <summary>Lists terms ever deeper, and searches their subsets under weights that follow the best fit.</summary>
/// <param name="shortcuts">Each is asked before the lists of more than so many terms, and may make them needless.</param>
internal sealed class SubsetStage(params (int Terms, IStage Stage)[] shortcuts) : IStage
{
    public bool IsCalledFor(SearchState state) => IsUnsolved(state);

    public SearchState Run(SearchState state)
    {
        int most = LongestList(state), listed = 0;
        for (int enough = Tuning.Subsets.FirstList; IsUnsolved(state); enough *= Tuning.Subsets.ListGrowth)
        {
            IEnumerable<IStage> due = shortcuts.Where(shortcut => enough > shortcut.Terms).Select(shortcut => shortcut.Stage);
            if (!IsUnsolved(state.Through(due)))
            {
                break;
            }

            state.Context.Report("listing terms");

            // A list that is nearly the longest would only be searched twice.
            enough = enough > Tuning.Subsets.LongList && enough * Tuning.Subsets.ListGrowth > most ? most : enough;
            int overshoot = Tuning.Subsets.Overshoot * enough + Tuning.Subsets.OvershootTerms;
            IReadOnlyList<TermFamily> families = state.Library.List(new TermBudget(enough, Math.Min(most, overshoot)));
            int count = families.Sum(family => family.Count);
            if (count > listed)
            {
                state.TermsListed = listed = count;
                state.Pool.Penalty = ComplexityPenalty.For(state.Pool.Sample.Length, state.Library.Growth);
                SearchUntilWeightsSettle(state, families);
            }

            if (count < enough || count >= most)
            {
                break;
            }
        }

        return state;
    }

    private static bool IsUnsolved(SearchState state) => state.IsOpen && !state.Diagnosis.LeavesOnlyRounding;

    private static int LongestList(SearchState state)
    {
        int rows = state.Pool.Sample.Count;
        double byTime = state.Effort * Math.Min(Tuning.Subsets.MostTerms, Tuning.Subsets.MostValues / rows);
        return (int)Math.Min(byTime, state.Library.MostTerms(rows));
    }

    private static void SearchUntilWeightsSettle(SearchState state, IReadOnlyList<TermFamily> families)
    {
        CandidatePool pool = state.Pool;
        bool fitsPoorly = Kernels.Norm(pool.Best.Residual) > Tuning.Subsets.PoorFit * Kernels.Norm(pool.Sample.Observed);
        bool improved = !fitsPoorly;
        foreach (WeightedSample weighted in WeightedSample.Initial(pool.Sample).TakeWhile(_ => fitsPoorly && !pool.Best.IsExact))
        {
            improved |= Search(state, weighted, families);
        }

        bool IsInVain() => state.Diagnosis.IsUnfinishedSeries && families.Sum(family => family.Count) > Tuning.Subsets.LongList;
        improved &= !(fitsPoorly && IsInVain());
        for (int round = 0; improved && round < Tuning.Subsets.Reweightings && IsUnsolved(state); round++)
        {
            improved = Search(state, state.BestWeighting(), families) && !state.Diagnosis.IsGrowingSeries;
            improved &= !IsInVain();
        }
    }

    private static bool Search(SearchState state, WeightedSample weighted, IReadOnlyList<TermFamily> families)
    {
        var matrix = new TermMatrix(weighted, families, [[]], state.Prior.Allows, state.Context);
        (bool improved, bool atFloor) = Search(state, matrix, state.Given);
        if (atFloor && state.Diagnosis is { IsExact: false, IsGrowingSeries: false })
        {
            // Terms too small for the Gram matrix show in the residual of the rest.
            improved |= Search(state, matrix, state.Pool.Best.Law).Improved;
        }

        return improved;
    }

    private static (bool Improved, bool AtFloor) Search(SearchState state, TermMatrix matrix, Law given)
    {
        var start = new LawFit(matrix.Weighted, given);
        var search = new SubsetSearch(matrix, start.Span, start.Residual, state.Pool.InflatedPenalty, state.Context);
        int[] known = [.. state.Pool.Best.Law.Terms.Except(given.Terms).Select(matrix.IndexOf).Where(index => index >= 0)];
        int mostTerms = state.Prior.MostTerms - given.Terms.Length;

        // Beside a function that leaves only noise, the list only has to show that no plain sum is as good.
        bool hasFunction = state.Pool.Best.Law.OwnCurves.Any() && !state.Diagnosis.ResidualHasPattern;

        // Ever more powers stand in for a function ever better. That is another stage's job, so a long list then gets less work.
        bool isLong = matrix.Count > Tuning.Subsets.LongList;
        bool isCurbed = hasFunction || (isLong && state.Diagnosis.IsGrowingSeries);
        if (isCurbed)
        {
            known = [];
            mostTerms = Math.Min(mostTerms, (int)(Tuning.Series.TermsBesideSeries * Math.Sqrt(Math.Max(1, state.Effort))));
        }

        search.Run(isLong || hasFunction ? Tuning.Subsets.NarrowBeam : Tuning.Subsets.BeamWidth, mostTerms, [known]);
        bool foundNewTerms = search.Best.Terms.Except(known).Any();
        bool isAnotherSeries = isCurbed && search.Best.Terms.Length >= mostTerms;
        double Left() => search.Best.SumOfSquares / new LawFit(matrix.Weighted, state.Pool.Best.Law).SumOfSquares;
        bool isLikeTheLast = isLong && state.Diagnosis.IsUnfinishedSeries && Left() >= Tuning.Subsets.LeftByRightTerm;
        bool isFarBehind = hasFunction && Left() > Tuning.Subsets.LeftByRival;
        if (foundNewTerms && !isAnotherSeries && !isLikeTheLast && !isFarBehind && !search.IsAtFloor)
        {
            search.Run((int)Math.Ceiling(Tuning.Subsets.BeamWidth * Math.Sqrt(state.Effort)), mostTerms, []);
        }

        IEnumerable<Law> laws = Finalists(search)
            .Select(subset => new Law([.. given.Terms, .. subset.Terms.Select(matrix.Term)]));
        return (state.Pool.Offer(matrix.Weighted, laws), search.IsAtFloor);
    }

    // The best set of each size for the front; and unless the fit is exact, the best one's rivals and one that is longer.
    private static IEnumerable<Subset> Finalists(SubsetSearch search)
    {
        int chosen = search.Best.Terms.Length;

        // Nobody reads a front of long sums, and each costs much to fit.
        int Wanted(int size) =>
            size == chosen ? Tuning.Subsets.Finalists : size <= Tuning.Series.TermsBesideSeries || size >= chosen - 1 ? 1 : 0;
        return search.IsAtFloor
            ? search.Levels.Take(chosen + 1).SelectMany(level => level.Take(1))
            : search.Levels.Take(chosen + 2).SelectMany((level, size) => level.Take(Wanted(size)));
    }
}
