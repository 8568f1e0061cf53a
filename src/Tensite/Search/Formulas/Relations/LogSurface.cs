using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Search.Formulas.Relations;

/// <summary>
/// The logarithm of a target, fitted by a power law times a smooth function of some inputs. An input that enters only as a
/// power has no bearing on what this leaves, nor on the target's sign.
/// </summary>
internal sealed class LogSurface
{
    private readonly Loss _loss;
    private readonly Dictionary<int, double[]> _coordinates;
    private readonly double[][] _squares;
    private readonly QrFactorization _span;
    private readonly double[] _weights, _residual;

    /// <param name="loss">Has the target.</param>
    /// <param name="monomial">Has the target's unit.</param>
    /// <param name="atoms">The inputs that vary.</param>
    /// <param name="curved">Those of the smooth function.</param>
    public LogSurface(Loss loss, Powers monomial, int[] atoms, IEnumerable<int> curved)
    {
        PointSet points = loss.Points;
        (_loss, _coordinates) = (loss, atoms.ToDictionary(atom => atom, atom => Coordinate(points, atom)));
        double[] logs = Columns.Unset(points.Count);
        Kernels.Divide(loss.Target, points.Values(monomial), logs);
        ElementaryKernels.LogAbs(logs, logs);
        logs = FormulaFit.Finite(logs);

        double[][] own = [.. curved.Select(atom => _coordinates[atom])];
        double[][] columns = [.. points.Logs, points.Ones, .. Polynomial(own, Tuning.Relations.SurfaceShare * points.Count)];
        _squares = Array.ConvertAll(own, values => Columns.Product(values, values));
        _weights = RobustWeights(columns, logs, loss.Trust);
        _span = new QrFactorization(Columns.Each(columns, _weights));
        (PowersOfGroups, _residual) = _span.Solve(Columns.Product(logs, _weights));
    }

    /// <summary>The power law's exponent of each basic group comes first.</summary>
    public double[] PowersOfGroups { get; }

    /// <summary>Whether an input enters otherwise than as a power.</summary>
    public bool BendsWith(int atom)
    {
        double[] coordinate = _coordinates[atom], weighted = Columns.Product(coordinate, _weights);
        double[][] added = Columns.Each([Columns.Product(coordinate, coordinate), .. _coordinates.Values, .. _squares], weighted);
        double before = Kernels.Dot(_residual, _residual);
        double after = Math.Pow(Kernels.Norm(new QrFactorization(added.Select(_span.Remainder)).Remainder(_residual)), 2);
        double freedom = coordinate.Length - _span.Basis.Count - added.Length;
        bool curves = (before - after) / added.Length > Tuning.Relations.Curvature * after / freedom;
        return before > _loss.Floor && (curves || Follows(_residual, Math.Abs, coordinate) || FlipsSign(coordinate));
    }

    private static bool Follows(double[] values, Func<double, double> mark, double[] coordinate)
    {
        double[] marks = Centred(Array.ConvertAll(values, value => mark(value)));
        double correlation = Kernels.Dot(marks, coordinate) / (Kernels.Norm(marks) * Kernels.Norm(coordinate));
        return Math.Abs(correlation) * Math.Sqrt(marks.Length) > Tuning.Relations.Sigmas;
    }

    private static double[] Centred(double[] values) =>
        Columns.Difference(values, Columns.Filled(values.Length, values.Average()));

    // Logarithmic where it can be.
    private static double[] Coordinate(PointSet points, int atom)
    {
        double[] values = points.Pick(points.Groups.AtomValues[atom]);
        double[] centred = Centred(Array.TrueForAll(values, value => value > 0) ? Array.ConvertAll(values, Math.Log) : values);
        return Columns.Scaled(centred, 1 / Kernels.Largest(centred));
    }

    // The logarithm has a spike at each zero and pole, which no surface follows.
    private static double[] RobustWeights(double[][] columns, double[] logs, double[] trust)
    {
        double[] residual = new QrFactorization(Columns.Each(columns, trust)).Remainder(Columns.Product(logs, trust));
        double width = Columns.Quantiles(residual, Tuning.Relations.OrdinaryShare)[0] + double.Epsilon;
        return [.. trust.Zip(residual, (own, miss) => own / double.Hypot(1, miss / width))];
    }

    // The products of two and more coordinates while there is room for a whole degree, and then higher powers of each alone.
    private static List<double[]> Polynomial(double[][] coordinates, double room)
    {
        List<double[]> columns = [];
        double[][] powers = coordinates;
        List<(double[] Values, int Last)> products = [.. coordinates.Select((values, last) => (values, last))];
        for (int degree = 2; degree <= Tuning.Relations.SurfaceDegree; degree++)
        {
            bool hasRoom = columns.Count + products.Sum(lower => coordinates.Length - lower.Last) <= room;
            products = [.. from lower in products
                           where hasRoom
                           from next in Enumerable.Range(lower.Last, coordinates.Length - lower.Last)
                           select (Columns.Product(lower.Values, coordinates[next]), next)];
            powers = [.. powers.Zip(coordinates, Columns.Product)];
            columns.AddRange(products.Count > 0 ? products.Select(product => product.Values) : powers);
        }

        return columns;
    }

    private bool FlipsSign(double[] coordinate) => Follows(_loss.Target, value => Math.CopySign(1, value), coordinate);
}
