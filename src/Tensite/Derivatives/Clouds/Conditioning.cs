namespace Tensite.Derivatives.Clouds;

/// <summary>Finds the smallest stencil about a point that is well conditioned, and prepares the fit on it.</summary>
internal static class Conditioning
{
    // Points for each monomial.
    private const double Surplus = 1.5;

    // The most variance that unit noise may leave in a whitened slope. A centred stencil has about 1.
    private const double MostGain = 300;

    public static int StencilSize(Monomials monomials) => (int)Math.Ceiling(Surplus * monomials.Count);

    /// <summary>Grows it until it bears the full degree. Failing that, finds the degree that it does bear; 0 if none.</summary>
    public static int Grow(Fitting fitting, int point, Stencil stencil, LocalFit fit)
    {
        Monomials monomials = fitting.Monomials;
        stencil.Start([point]);
        stencil.GrowTo(StencilSize(monomials));
        bool spans;
        for (int rings = 0; ; rings++)
        {
            spans = fit.Prepare(stencil.Points, fitting.Cloud.Points[point], tapered: true);
            if (spans && Bears(fitting, fit, monomials.Degree, stencil))
            {
                return monomials.Degree;
            }

            if (rings >= (spans ? 3 : 12) || !stencil.GrowTo(stencil.Points.Length + 1))
            {
                break;
            }
        }

        if (!spans)
        {
            return 0;
        }

        // A sensitive quadratic is still better than a plane, which is plainly wrong on thin cells along a curved wall.
        int degree = monomials.Degree - 1;
        while (degree > 2 && !Bears(fitting, fit, degree, stencil))
        {
            degree--;
        }

        degree = Math.Max(degree, Math.Min(2, monomials.Degree));
        return fit.Independent >= monomials.CountUpTo(degree) ? degree : 1;
    }

    private static bool Bears(Fitting fitting, LocalFit fit, int degree, Stencil stencil)
    {
        int count = fitting.Monomials.CountUpTo(degree);
        if (fit.Independent < count || stencil.Points.Length <= count)
        {
            return false;
        }

        Span<double> slope = stackalloc double[count];
        for (int axis = 0; axis < fitting.Cloud.Axes.Length; axis++)
        {
            fit.Coefficient(1 + axis, slope);
            if (fit.Weights(slope).SumOfSquares > MostGain)
            {
                return false;
            }
        }

        return true;
    }
}
