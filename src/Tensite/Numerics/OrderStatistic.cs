namespace Tensite.Numerics;

/// <summary>Hoare's selection, which finds one place of the sorted order in a few passes.</summary>
internal static class OrderStatistic
{
    /// <summary>The value that sorting would put at a place. The values hold no NaN, and are left in another order.</summary>
    public static double Select(Span<double> values, int place)
    {
        // A random pivot keeps sorted and periodic data from taking quadratic time.
        uint state = 1;
        for (int low = 0, high = values.Length - 1; low < high;)
        {
            state = state * 1664525 + 1013904223;
            double pivot = values[low + (int)((ulong)state * (uint)(high - low + 1) >> 32)];
            (int i, int j) = (low, high);
            while (i <= j)
            {
                while (values[i] < pivot)
                {
                    i++;
                }

                while (values[j] > pivot)
                {
                    j--;
                }

                if (i <= j)
                {
                    (values[i], values[j]) = (values[j], values[i]);
                    (i, j) = (i + 1, j - 1);
                }
            }

            (low, high) = (j < place ? i : low, place < i ? j : high);
        }

        return values[place];
    }
}
