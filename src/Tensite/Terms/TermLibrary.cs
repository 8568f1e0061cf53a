using Tensite.Fitting;
using Tensite.Observations;

namespace Tensite.Terms;

/// <summary>The one library that every stage draws on: the terms of all sources, and the dimensionless groups.</summary>
/// <param name="products">The products of the inputs, which give the groups whether or not they are among the sources.</param>
/// <param name="sources">Each gets the whole budget.</param>
internal sealed class TermLibrary(ProductTerms products, IReadOnlyList<ITermSource> sources)
{
    // Enough to share between threads, and few enough to waste little after the last group.
    private const int GroupsAtOnce = 24;

    /// <inheritdoc cref="ITermSource.Growth"/>
    public double Growth => sources.Select(source => source.Growth).DefaultIfEmpty().Max();

    public ProductTerms Products => products;

    /// <summary>False where only terms of a special kind may appear, such as the derivatives of an energy.</summary>
    public bool ListsProducts => sources.Contains(products);

    /// <summary>The longest list on so many rows that the memory holds.</summary>
    public int MostTerms(int rows) => (int)(Tuning.Subsets.ShareOfMemory * products.Task.Options.MemoryBytes
        / (sizeof(double) * ((double)rows + Tuning.Subsets.ValuesPerTerm)));

    public IReadOnlyList<TermFamily> List(TermBudget budget)
    {
        budget = budget with { Most = Math.Min(budget.Most, MostTerms(budget.Rows?.Length ?? products.Sample.Count)) };
        if (products.Sample.IsPointwise)
        {
            return [.. sources.SelectMany(source => source.List(budget))];
        }

        // A monomial cannot be multiplied into an integral afterwards, so each term is a family of its own.
        TermBudget fewer = budget with { Most = Math.Min(budget.Most, Tuning.Listing.MostWholeTerms) };
        return [.. sources.SelectMany(source => source.List(fewer)).SelectMany(WholeTerms)];
    }

    /// <summary>The simplest groups that vary in a sample, no two of them powers of each other.</summary>
    public List<Group> Groups(Sample sample, int most)
    {
        List<Group> groups = [];
        for (int cost = 1; cost <= Tuning.Listing.LongestGroup && groups.Count < most && !products.Context.MustStop; cost++)
        {
            // Of groups that differ by constants the one nearest to 1 comes first, and of a group and its inverse the one
            // that grows with the fields.
            IEnumerable<PowerProduct> numbers = products.PureNumbers(cost).Where(number => number.Cost == cost)
                .OrderBy(number => Math.Round(Math.Abs(number.LogScale), 6))
                .ThenByDescending(number => Math.Sign(number.Powers.Sum(power => power.Atom.Varies ? power.Exponent : 0)));
            foreach (PowerProduct[] some in numbers.Take(Tuning.Listing.ProductsPerGroup * most).Chunk(GroupsAtOnce)
                .TakeWhile(_ => groups.Count < most))
            {
                double[][] directions =
                    products.Context.Map(some, number => Group.DirectionOf(sample.Values(number.Expression)[0]));
                for (int i = 0; i < some.Length && groups.Count < most; i++)
                {
                    if (Group.IsNewDirection(directions[i], groups))
                    {
                        groups.Add(new Group(some[i].Expression, sample.Values(some[i].Expression)[0]));
                    }
                }
            }
        }

        return groups;
    }

    private static IEnumerable<TermFamily> WholeTerms(TermFamily family) =>
        family is { Count: 1, Monomials: [{ Expression.ConstantValue: 1 }] } ? [family] : Split(family);

    private static IEnumerable<TermFamily> Split(TermFamily family) => Enumerable.Range(0, family.Count).Select(i =>
        TermFamily.Single(
            family.Structure with { Expression = family.Term(i).Base, Cost = family.Cost(i) }, family.Values.Points));
}
