using Tensite.Derivatives.Neural;
using Tensite.Fields;
using Tensite.Numerics;

namespace Tensite.Derivatives;

/// <summary>Takes derivatives over the rows of one case. Nothing is computed before the first call. Not thread-safe.</summary>
internal sealed class Differentiator : IDifferentiator
{
    private readonly Domain _domain;
    private readonly DerivativeOptions _options;
    private readonly Lazy<Subspace> _subspace;
    private readonly Lazy<IScheme> _inSpace;
    private readonly Lazy<IScheme> _inTime;
    private readonly List<DerivativeReport> _reports = [];

    /// <summary>Prepares for one case.</summary>
    /// <param name="domain">Where and when its rows lie.</param>
    /// <param name="options">Validated here.</param>
    /// <param name="cache">Where trained networks are kept between runs.</param>
    /// <param name="progress">Told about the training of a network, on the calling thread.</param>
    /// <param name="cancellation">Ends a call with an <see cref="OperationCanceledException"/>.</param>
    public Differentiator(
        Domain domain,
        DerivativeOptions options,
        INetworkCache? cache = null,
        Action<TrainingProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        options.Validate();
        options = options.IsWeak ? options with { Method = DerivativeMethod.Auto } : options;
        _domain = domain;
        _options = options;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = cancellation };
        var networks = new NetworkStore(options, cache, progress, parallel);
        _subspace = new(() => domain.Coordinates.Count > 0 ? Subspace.Of(domain.Coordinates) : new Subspace([], []));
        _inSpace = new(() => Scheme((layouts, points) => layouts.InSpace(points)));
        _inTime = new(() => Scheme((layouts, points) => layouts.InTime(points)));

        IScheme Scheme(Func<Layouts, Domain, IScheme> recognise)
        {
            double[]? time = Varies(domain.Time) ? domain.Time : null;
            Domain points = domain with { Coordinates = _subspace.Value.Coordinates, Time = time };
            bool neural = options.Method == DerivativeMethod.Neural;
            DerivativeOptions local = neural ? options with { Method = DerivativeMethod.Auto } : options;
            IScheme scheme = recognise(new Layouts(_subspace.Value, local, parallel), points);
            return neural ? new NeuralScheme(points, scheme, networks, parallel) : scheme;
        }
    }

    /// <summary>One for each call so far, in order.</summary>
    public IReadOnlyList<DerivativeReport> Reports => _reports;

    /// <summary>What was assumed if the points lie in a plane or on a line within a space of this size; else null.</summary>
    public string? Flatness(int size) => _subspace.Value.Flatness(size);

    public double[][][] Gradient(IReadOnlyList<double[]> columns)
    {
        var zeros = new double[columns.Count > 0 ? columns[0].Length : 0];
        return Differentiate(DerivativeKind.Gradient, columns, values => _subspace.Value.ToXyz(values, zeros));
    }

    public double[][] Laplacian(IReadOnlyList<double[]> columns) =>
        Differentiate(DerivativeKind.Laplacian, columns, values => values[0]);

    public double[][] TimeDerivative(IReadOnlyList<double[]> columns) =>
        Differentiate(DerivativeKind.Time, columns, values => values[0]);

    private static bool Varies(double[]? column) => column is not null && column.AsSpan().ContainsAnyExcept(column[0]);

    private static void RequireFinite(double[] column, string what)
    {
        // A sum is far quicker than a search, and is finite in the usual case.
        if (!double.IsFinite(Sums.Of(column)) && Array.FindIndex(column, x => !double.IsFinite(x)) is >= 0 and int row)
        {
            throw new InputException(
                $"In row {row + 1}, {what} is not a finite number. Derivatives are taken before `where` applies, "
                + "so leave such rows out with `valid`.");
        }
    }

    // The fits weigh squared values, so values near the ends of the range of doubles are taken in a power of two.
    private static double UnitFor(double[][] columns)
    {
        if (columns.Sum(column => Sums.OfSquares(column)) is > 1e-100 and < 1e100)
        {
            return 1;
        }

        Array.ForEach(columns, column => RequireFinite(column, "a value to be differentiated"));
        double largest = columns.Select(Arrays.Range).Max(range => Math.Max(-range.Least, range.Most));
        return double.IsNormal(largest) ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
    }

    private static double[][] Scaled(double[][] columns, double factor) =>
        factor == 1 ? columns : Array.ConvertAll(columns, column => Array.ConvertAll(column, value => value * factor));

    private T[] Differentiate<T>(DerivativeKind kind, IReadOnlyList<double[]> columns, Func<double[][], T> finish)
    {
        if (columns.Count == 0)
        {
            return [];
        }

        // The two halves of a symmetric tensor come as the same arrays.
        double[][] distinct = [.. columns.Distinct()];
        double unit = UnitFor(distinct);
        IScheme scheme = SchemeFor(kind, distinct[0].Length);
        Estimate[] estimates = scheme.Differentiate(kind, Scaled(distinct, 1 / unit));
        _reports.Add(Report(kind, scheme.Layout, estimates));
        T[] results = Array.ConvertAll(estimates, estimate => finish(Scaled(estimate.Values, unit)));
        return [.. columns.Select(column => results[Array.IndexOf(distinct, column)])];
    }

    private IScheme SchemeFor(DerivativeKind kind, int rows)
    {
        if (kind == DerivativeKind.Time ? _domain.Time is null : _domain.Coordinates.Count == 0)
        {
            throw new InputException(kind == DerivativeKind.Time
                ? "A time derivative needs the time of each row. Name its column in the problem file, as in time = \"t\"."
                : "A derivative in space needs coordinates. Name them in the problem file, as in coordinates = [\"x\", \"y\"].");
        }

        if (rows < 3)
        {
            throw new InputException($"Too few points for a derivative: at least 3 rows are needed, and the data has {rows}.");
        }

        _domain.Coordinates.ToList().ForEach(column => RequireFinite(column, "a coordinate"));
        RequireFinite(_domain.Time ?? [], "the time");
        return kind switch
        {
            DerivativeKind.Time when Varies(_domain.Time) => _inTime.Value,
            DerivativeKind.Time => throw new InputException(
                "Too few points for a time derivative: every row has the same time, and at least 3 times are needed."),
            _ when _subspace.Value.Axes.Length > 0 => _inSpace.Value,
            _ => throw new InputException(
                "Repeated coordinates: every row has the same position, so nothing varies in space. Check `coordinates`."),
        };
    }

    private DerivativeReport Report(DerivativeKind kind, string layout, Estimate[] estimates)
    {
        double size = estimates.Sum(estimate => estimate.Values.Sum(values => Sums.OfSquares(values)));
        double error = estimates.Sum(estimate => estimate.SquaredError);
        var method = estimates.Max(estimate => estimate.Method);

        // A component that holds only noise would misstate the noise of the field.
        double noise = estimates.Where(estimate => estimate.Noise > 0).Select(estimate => estimate.Noise).DefaultIfEmpty().Min();
        string amount = (noise < 1e-6 ? "" : "about ") + DerivativeReport.Percent(noise);
        string values = noise > 0 ? $"the values carry noise of {amount}" : "the values show little noise";
        string reason = _options.Method != DerivativeMethod.Auto ? "derivatives.method says so"
            : _options.Smoothing is not null ? "derivatives.smoothing is set"
            : $"{layout} and {values}";
        return new DerivativeReport(kind, method, reason, size > 0 ? Math.Sqrt(error / size) : 0)
        {
            Notices = [.. estimates.SelectMany(estimate => estimate.Notices).Distinct()],
        };
    }
}
