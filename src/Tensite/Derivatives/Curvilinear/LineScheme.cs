using Tensite.Numerics;

namespace Tensite.Derivatives.Curvilinear;

/// <summary>Finite differences along the lines of a mesh. They do not smooth, so local fits may answer in their place.</summary>
/// <param name="lines">The mesh.</param>
/// <param name="layout">As a clause.</param>
/// <param name="options">The method is not the network.</param>
/// <param name="fits">Null if differences were asked for. They also serve the points that are not regular.</param>
/// <param name="parallel">Threads and cancellation.</param>
internal sealed class LineScheme(
    MeshLines lines, string layout, DerivativeOptions options, Lazy<IScheme>? fits, ParallelOptions parallel) : IScheme
{
    private const int DefaultDegree = 4;

    // A relative error so small that the fits are not worth their time.
    private const double Ample = 1e-5;

    // The fits are wrong where their squared distance from the differences is this many times the differences' own error.
    private const double Refuted = 4;

    // To mend the derivative along the cells, differences may have this many times the fits' squared error on the whole.
    private const double Tolerated = 10;

    private bool _fitsAnswered;

    /// <summary>As it bore on the last call.</summary>
    public string Layout => _fitsAnswered ? fits!.Value.Layout : layout;

    public Estimate[] Differentiate(DerivativeKind kind, double[][] columns)
    {
        LineGradient gradient = GradientOf(columns);
        Estimate[] own = kind == DerivativeKind.Gradient
            ? [.. gradient.Values.Zip(gradient.SquaredErrors, (values, errors) => Made(values, errors.Sum(Sum)))]
            : Laplacians(gradient, columns);
        double error = own.Sum(estimate => estimate.SquaredError);
        double size = own.SelectMany(estimate => estimate.Values).Sum(values => Sums.OfSquares(values));
        _fitsAnswered = false;
        if (fits is null || (lines.IsComplete && error <= Ample * Ample * size))
        {
            return kind == DerivativeKind.Gradient ? WithLengthwiseNotice(own, gradient, Sum(gradient.LengthwiseErrors)) : own;
        }

        Estimate[] fitted = fits.Value.Differentiate(kind, columns);
        own = [.. own.Zip(fitted, Completed)];
        fitted = [.. fitted.Zip(own, Checked)];
        double ratio = own.Sum(estimate => estimate.SquaredError) / fitted.Sum(estimate => estimate.SquaredError);
        if (kind != DerivativeKind.Gradient)
        {
            _fitsAnswered = !(ratio < 1);
            return _fitsAnswered ? fitted : own;
        }

        // On thin cells a fit leaks the error of the steep derivative into that along them, which its misfit does not show.
        double lengthwiseError = Sum(gradient.LengthwiseErrors);
        double leak = own.Zip(fitted, (first, second) => SquaredLengthwise(gradient, first.Values, second.Values)).Sum();
        bool leaks = leak > Refuted * lengthwiseError;
        _fitsAnswered = !(ratio < (leaks ? Tolerated : 1));
        return !_fitsAnswered ? WithLengthwiseNotice(own, gradient, lengthwiseError)
            : leaks ? WithLengthwiseNotice(fitted, gradient, leak)
            : fitted;
    }

    private static double Sum(double[] values) => Sums.Of(values);

    // The fits err by at least what they differ from the differences by, beyond the error of those.
    private static Estimate Checked(Estimate fitted, Estimate own)
    {
        double distance = fitted.Values.Zip(own.Values, Sums.SquaredDistance).Sum();
        return distance > Refuted * own.SquaredError
            ? fitted with { SquaredError = Math.Max(fitted.SquaredError, distance - own.SquaredError) }
            : fitted;
    }

    private static double SquaredLengthwise(LineGradient gradient, double[][] values, double[][]? less = null)
    {
        double sum = 0;
        for (int point = 0; point < gradient.Lengthwise.Length; point++)
        {
            Point slope = Point.Of(values, point) - (less is null ? default : Point.Of(less, point));
            sum += Math.Pow(gradient.Lengthwise[point].Dot(slope), 2);
        }

        return sum;
    }

    private static Estimate[] WithLengthwiseNotice(Estimate[] estimates, LineGradient gradient, double squaredError) =>
        new Lengthwise(estimates.Sum(estimate => SquaredLengthwise(gradient, estimate.Values)), squaredError).NotedIn(estimates);

    private LineGradient GradientOf(double[][] columns) =>
        new(lines, columns, fits is null ? options.Degree ?? DefaultDegree : null, parallel);

    private Estimate Made(double[][] values, double squaredError) =>
        new(values, squaredError, DerivativeMethod.FiniteDifference) { Notices = options.OpenBoundaryNotices };

    private Estimate[] Laplacians(LineGradient gradient, double[][] columns)
    {
        Estimate[]? fitted = lines.IsComplete ? null : fits!.Value.Differentiate(DerivativeKind.Gradient, columns);
        return [.. gradient.Values.Select((slopes, c) =>
        {
            LineGradient second = GradientOf(fitted is null ? slopes : Completed(Made(slopes, 0), fitted[c]).Values);

            // The first differences err as the second do, which doubles the error.
            double error = 4 * second.SquaredErrors.Select((errors, axis) => Sum(errors[axis])).Sum();
            return Made([Arrays.AddUp([.. second.Values.Select((values, axis) => values[axis])])], error);
        })];
    }

    // Takes the fits at the points that are not regular.
    private Estimate Completed(Estimate own, Estimate fitted)
    {
        double error = 0;
        for (int point = 0; point < lines.Points.Length; point++)
        {
            for (int axis = 0; axis < own.Values.Length && !lines.IsRegular(point); axis++)
            {
                own.Values[axis][point] = fitted.Values[axis][point];
                error += axis == 0 ? fitted.PointErrors![point] : 0;
            }
        }

        return own with { SquaredError = own.SquaredError + error };
    }
}
