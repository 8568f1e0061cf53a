using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>A place for a function of a group, and the sum of squares that the best such function would leave.</summary>
internal sealed record Lead<T>(T Place, Group Group, double Left, int Cost)
{
    public double Rating(double price) => Math.Log(Left) + price * Cost;
}

/// <summary>Finds where in a law, and of which group, a function is worth trying.</summary>
internal sealed class Leads(IReadOnlyList<Group> groups, int points)
{
    public const int Tried = 3;

    // Prices of a symbol, in the logarithm of the sum of squares: one that only breaks ties, and one that it has to earn.
    public const double Generous = 0.01;
    public const double Thrifty = 0.6;

    private const int MonomialsTried = 24;

    public static IEnumerable<LawTerm> Cheapest(TermFamily family) =>
        Enumerable.Range(0, Math.Min(family.Count, MonomialsTried)).Select(family.Term);

    public static IEnumerable<Lead<T>> Promising<T>(IEnumerable<Lead<T>> leads)
    {
        List<Lead<T>> all = [.. leads];
        IEnumerable<Lead<T>> Best(double price) => all.OrderBy(lead => lead.Rating(price)).Take(Tried);
        return Best(Generous).Union(Best(Thrifty));
    }

    public IEnumerable<Lead<LawTerm>> NewTerms(WeightedSample weighted, double[] residual, IEnumerable<TermFamily> families) =>
        families.SelectMany(Cheapest).SelectMany(term => Screen(term, term.Cost, weighted.Base(term), residual));

    public IEnumerable<Lead<T>> Screen<T>(T place, int cost, double[] column, double[] residual)
    {
        var screening = new Screening(column, residual, points);
        double total = Kernels.Dot(residual, residual);
        return groups
            .Select(group => new Lead<T>(place, group, Math.Max(total - screening.Gain(group), 1e-9 * total), cost + group.Cost))
            .Where(lead => lead.Left > 0);
    }
}
