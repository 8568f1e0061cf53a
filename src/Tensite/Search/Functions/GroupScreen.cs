using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>A place for a function of a group, and the sum of squares that the best such function would leave.</summary>
internal sealed record Placement<T>(T Place, Group Group, double Left, int Cost)
{
    public double Rating(double price) => Math.Log(Left) + price * Cost;
}

/// <summary>Finds where in a law, and of which group, a function is worth trying, before any function is chosen.</summary>
internal sealed class GroupScreen(IReadOnlyList<Group> groups, int points, RunContext context)
{
    public static IEnumerable<LawTerm> Cheapest(TermFamily family) =>
        Enumerable.Range(0, Math.Min(family.Count, Tuning.Curves.MonomialsScreened)).Select(family.Term);

    public static IEnumerable<Placement<T>> Promising<T>(IEnumerable<Placement<T>> placements)
    {
        List<Placement<T>> all = [.. placements];
        IEnumerable<Placement<T>> Best(double price) => all.OrderBy(one => one.Rating(price)).Take(Tuning.Curves.PlacesTried);
        return Best(Tuning.Curves.LowScreeningPrice).Union(Best(Tuning.Curves.HighScreeningPrice));
    }

    public IEnumerable<Placement<LawTerm>> NewTerms(
        WeightedSample weighted, double[] residual, IEnumerable<TermFamily> families) =>
        context.Map([.. families.SelectMany(Cheapest)], term => Screen(term, term.Cost, weighted.Base(term), residual).ToList())
            .SelectMany(placements => placements);

    public IEnumerable<Placement<T>> Screen<T>(T place, int cost, double[] column, double[] residual)
    {
        var screening = new Screening(column, residual, points);
        double total = Kernels.Dot(residual, residual);
        return groups
            .Select(
                group => new Placement<T>(place, group, Math.Max(total - screening.Gain(group), 1e-9 * total), cost + group.Cost))
            .Where(placement => placement.Left > 0);
    }
}
