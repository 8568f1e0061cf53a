namespace Tensite.Constraints;

/// <summary>The values of a scalar input, or of the norm of any other, in SI.</summary>
/// <param name="Low">The least.</param>
/// <param name="High">The greatest.</param>
/// <param name="Smallest">Where the extent reaches 0, the smallest size other than 0 that is probed.</param>
internal readonly record struct Extent(double Low, double High, double Smallest)
{
    private const double Precision = 1e-3;

    public bool IsSigned => Low < 0 && High > 0;

    /// <summary>The extent between two ends, of which an infinite one is taken far beyond the data.</summary>
    public static Extent Between(double low, double high, double typical)
    {
        double far = Tuning.Probing.AboveData * typical;
        (low, high) =
            (double.IsFinite(low) ? low : Math.Min(high, 0) - far, double.IsFinite(high) ? high : Math.Max(low, 0) + far);
        return new Extent(low, high, Tuning.Probing.BelowData * Math.Min(typical, Math.Max(-low, high)));
    }

    /// <summary>The span of some values, widened. Values of one sign keep it.</summary>
    public static Extent Around(double least, double greatest, double typical)
    {
        double margin = Tuning.Probing.Widening * (greatest - least);
        double low = least >= 0 ? Math.Max(least - margin, least / 2) : least - margin;
        double high = greatest <= 0 ? Math.Min(greatest + margin, greatest / 2) : greatest + margin;
        return Between(low, high, typical);
    }

    /// <summary>
    /// The value at a place from 0 to 1. Sizes are spread over all their decades, and more densely over the highest.
    /// </summary>
    public double At(double place)
    {
        if (IsSigned)
        {
            return place < 0.5 ? -Size(0, -Low, 1 - 2 * place) : Size(0, High, 2 * place - 1);
        }

        return Low >= 0 ? Size(Low, High, place) : -Size(-High, -Low, place);
    }

    /// <summary>The place of a size, by bisection. Where the extent has both signs, it is that of the positive value.</summary>
    public double PlaceOf(double size)
    {
        (double below, double above) = (IsSigned ? 0.5 : 0, 1);
        while (above - below > Precision)
        {
            double middle = (below + above) / 2;
            (below, above) = Math.Abs(At(middle)) < size ? (middle, above) : (below, middle);
        }

        return below;
    }

    private double Size(double least, double greatest, double place)
    {
        double inside = (place - Tuning.Probing.AtLowEnd) / (1 - Tuning.Probing.AtLowEnd - Tuning.Probing.AtHighEnd);
        if (inside <= 0 || inside >= 1 || least == greatest)
        {
            return inside <= 0 ? least : greatest;
        }

        double floor = least > 0 ? least : Math.Min(Smallest, greatest);
        return greatest * Math.Pow(floor / greatest, Math.Pow(1 - inside, least > 0 ? 1 : 2));
    }
}
