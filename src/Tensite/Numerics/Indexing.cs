namespace Tensite.Numerics;

/// <summary>Between values and their places.</summary>
internal static class Indexing
{
    public static double[] Take(double[] column, int[] places)
    {
        double[] taken = GC.AllocateUninitializedArray<double>(places.Length);
        for (int i = 0; i < places.Length; i++)
        {
            taken[i] = column[places[i]];
        }

        return taken;
    }

    /// <summary>The places of the values, from the least to the greatest.</summary>
    public static int[] Ascending(double[] values)
    {
        int[] places = [.. Enumerable.Range(0, values.Length)];
        Array.Sort([.. values], places);
        return places;
    }
}
