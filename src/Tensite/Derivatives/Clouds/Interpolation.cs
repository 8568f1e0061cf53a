using Tensite.Numerics;

namespace Tensite.Derivatives.Clouds;

/// <summary>
/// The values of a cloud at other places: that of the nearest point, plus the change of the polynomial fitted about it. So the
/// error vanishes with the distance, as it must where a mesh moves little in a short step.
/// </summary>
internal sealed class Interpolation(Cloud cloud, int? degree, double[][] columns)
{
    private readonly Fitting _fitting = new(cloud, new(cloud.Layers, degree ?? cloud.UsualDegree), DerivativeKind.Gradient);
    private readonly double[][] _sorted = Array.ConvertAll(columns, column => Indexing.Take(column, cloud.Rows));

    /// <summary>By column, then for each of these rows of the places.</summary>
    public (double[][] Values, double[][] SquaredErrors) At(double[][] places, int[] rows)
    {
        double[][] values = Array.ConvertAll(columns, _ => new double[rows.Length]);
        double[][] errors = Array.ConvertAll(columns, _ => new double[rows.Length]);
        Monomials monomials = _fitting.Monomials;
        _fitting.ForEach(rows.Length, 512, (i, stencil, fit) =>
        {
            (Point place, int nearest) = cloud.Locate(Point.Of(places, rows[i]));
            bool coincides = place == cloud.Points[nearest];
            int borne = coincides ? 0 : Conditioning.Grow(_fitting, nearest, stencil, fit);
            if (!coincides && borne < 1)
            {
                return nearest;
            }

            Span<double> change = stackalloc double[monomials.Count], data = stackalloc double[monomials.Count];
            for (int c = 0; c < columns.Length; c++)
            {
                values[c][i] = _sorted[c][nearest];
            }

            if (!coincides)
            {
                fit.Change(place, change);
                for (int c = 0; c < columns.Length; c++)
                {
                    double square = fit.Project(stencil.Points, _sorted[c], data);
                    (double step, errors[c][i]) =
                        FitError.Choose(monomials, change, data, square, stencil.Points.Length, borne, adapts: degree is null);
                    values[c][i] += step;
                }
            }

            return -1;
        });
        return (values, errors);
    }
}
