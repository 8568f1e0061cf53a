namespace Tensite.Terms;

/// <summary>How long a list of terms is wanted.</summary>
/// <param name="Enough">The list takes in whole costs until it has this many.</param>
/// <param name="Most">It is never longer than this.</param>
internal sealed record TermBudget(int Enough, int Most)
{
    /// <summary>The symbols of the longest term.</summary>
    public int MostSymbols { get; init; } = Tuning.Listing.MostSymbols;

    /// <summary>The rows of the source's sample at which values are wanted. By default all.</summary>
    public int[]? Rows { get; init; }
}

/// <summary>Says which terms may appear in a law. They have the target's rank and symmetry, and fit its unit.</summary>
internal interface ITermSource
{
    /// <summary>The growth of the list so far per symbol, in nats: what one more symbol buys a term in luck.</summary>
    double Growth => 0;

    /// <summary>The cheapest terms.</summary>
    IReadOnlyList<TermFamily> List(TermBudget budget);
}
