namespace Tensite.Numerics;

internal static class Roots
{
    /// <summary>Where a rising function passes zero between two ends, or the nearer end if it does not.</summary>
    public static double Bisect(Func<double, double> rising, double low, double high)
    {
        for (int halving = 0; halving < 60; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = rising(middle) < 0 ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
