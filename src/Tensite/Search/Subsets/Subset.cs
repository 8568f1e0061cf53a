namespace Tensite.Search.Subsets;

/// <summary>A set of terms by their indices, in ascending order.</summary>
internal sealed record Subset(int[] Terms, double SumOfSquares, double Score)
{
    public long Key { get; } = KeyOf(Terms);

    public static long KeyOf(int[] terms)
    {
        long hash = 0;
        foreach (int term in terms)
        {
            hash = (hash + term + 1) * 6364136223846793005 ^ hash >>> 29;
        }

        return hash;
    }
}
