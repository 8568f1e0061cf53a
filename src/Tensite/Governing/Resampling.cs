using Tensite.Derivatives;
using Tensite.Derivatives.Clouds;
using Tensite.Numerics;
using Tensite.Observations.Weak;

namespace Tensite.Governing;

/// <summary>
/// Gives the nodes of a grid values from polynomials fitted to the nearest rows. Where none lie around, a hole is left.
/// </summary>
/// <param name="axes">Of the grid.</param>
/// <param name="columns">Where the rows lie along each axis.</param>
/// <param name="bySnapshot">Whether the last axis is a time at which rows are fitted only with each other.</param>
internal sealed class Resampling(SampledAxis[] axes, double[][] columns, bool bySnapshot)
{
    // Twice as many points as terms, and a few more, keep a fit steady among random points.
    private const int PointsPerTerm = 2, SparePoints = 6;

    // A fit that passes on more than this times the variance of its points' noise is an extrapolation.
    private const double LargestGain = 3;

    // A node with no row within this share of the fit's radius lies in a hole.
    private const double LargestGap = 0.6;

    private readonly int _fitted = axes.Length - (bySnapshot ? 1 : 0);

    /// <summary>For rows that lie on nodes. Only the other nodes are fitted.</summary>
    public SampledGrid Fill(double[][] sources) => Run(sources, rowsAreNodes: true);

    public SampledGrid Resample(double[][] sources) => Run(sources, rowsAreNodes: false);

    private static int Nearest(double[] positions, double value)
    {
        int above =
            Array.BinarySearch(positions, value) is var place && place >= 0 ? place : Math.Min(~place, positions.Length - 1);
        return above > 0 && value - positions[above - 1] < positions[above] - value ? above - 1 : above;
    }

    private SampledGrid Run(double[][] sources, bool rowsAreNodes)
    {
        int degree = _fitted == 3 ? 4 : 5;
        return Run(sources, rowsAreNodes, degree) with { Rougher = Run(sources, rowsAreNodes, degree - 2).Sources };
    }

    private SampledGrid Run(double[][] sources, bool rowsAreNodes, int degree)
    {
        if (_fitted > 3)
        {
            throw new InputException(
                "The weak form needs snapshots in three dimensions, but nearly every row has a time of its own.");
        }

        int nodes = axes.Take(_fitted).Aggregate(1, (count, axis) => count * axis.Count), snapshots =
            bySnapshot ? axes[^1].Count : 1;
        double[][] values = Array.ConvertAll(sources, source => source.Length == 1 ? source : new double[nodes * snapshots]);
        var holes = new double[nodes * snapshots];
        ILookup<int, int> rowsOf = Enumerable.Range(0, columns[0].Length)
            .ToLookup(row => bySnapshot ? Nearest(axes[^1].Positions, columns[^1][row]) : 0);
        (Point[] Points, (Taps Taps, bool IsHole)[] Fits) last = ([], []);
        for (int snapshot = 0, filled = 0; snapshot < snapshots; snapshot++)
        {
            // A missing snapshot is a hole, filled with the one before so that no jump disturbs its neighbours.
            int[] rows = [.. rowsOf[filled = rowsOf.Contains(snapshot) ? snapshot : filled]];
            Point[] points = Array.ConvertAll(rows, row => Place(axis => columns[axis][row]));
            last = points.AsSpan().SequenceEqual(last.Points) ? last : (points, Fits(rows, points, nodes, rowsAreNodes, degree));
            for (int node = 0, at = snapshot * nodes; node < nodes; node++, at++)
            {
                (Taps taps, bool isHole) = last.Fits[node];
                holes[at] = isHole || !rowsOf.Contains(snapshot) ? 1 : 0;
                for (int s = 0; s < sources.Length; s++)
                {
                    for (int j = 0; j < taps.Points.Length && sources[s].Length > 1; j++)
                    {
                        values[s][at] += taps.Weights[j] * sources[s][rows[taps.Points[j]]];
                    }
                }
            }
        }

        return new SampledGrid(axes, values, holes.Contains(1) ? holes : null);
    }

    // In mean steps of the grid, so that neighbours are found along every axis.
    private Point Place(Func<int, double> along)
    {
        double Steps(int axis) => axis < _fitted
            ? (along(axis) - axes[axis].Positions[0]) / (axes[axis].Positions[^1] - axes[axis].Positions[0])
                * (axes[axis].Count - 1)
            : 0;
        return new Point(Steps(0), Steps(1), Steps(2));
    }

    private (Taps, bool)[] Fits(int[] rows, Point[] points, int nodes, bool rowsAreNodes, int degree)
    {
        int[] strides =
            [.. Enumerable.Range(0, _fitted).Select(axis => axes.Take(axis).Aggregate(1, (stride, one) => stride * one.Count))];
        var fits = new (Taps Taps, bool IsHole)[nodes];
        for (int i = 0; i < rows.Length && rowsAreNodes; i++)
        {
            fits[strides.Select((stride, axis) => stride * Nearest(axes[axis].Positions, columns[axis][rows[i]])).Sum()] =
                (Taps.At(i), false);
        }

        int[][] powers = [.. from i in Enumerable.Range(0, degree + 1)
                             from j in Enumerable.Range(0, _fitted > 1 ? degree + 1 - i : 1)
                             from k in Enumerable.Range(0, _fitted > 2 ? degree + 1 - i - j : 1)
                             select new[] { i, j, k }];
        var tree = new KdTree([.. points]);
        for (int node = 0; node < nodes; node++)
        {
            if (fits[node].Taps is null)
            {
                fits[node] = Fit(tree, Place(axis => axes[axis].Positions[node / strides[axis] % axes[axis].Count]), powers);
            }
        }

        return fits;
    }

    private static (Taps, bool) Fit(KdTree tree, Point place, int[][] powers)
    {
        var near = new int[Math.Min(tree.Points.Length, PointsPerTerm * powers.Length + SparePoints)];
        tree.NearestTo(place, near);
        double[][] offsets = Array.ConvertAll(near, i =>
            new[] { tree.Points[i].X - place.X, tree.Points[i].Y - place.Y, tree.Points[i].Z - place.Z });
        double radius = 1.1 * Math.Sqrt(Sums.OfSquares(offsets[^1]));
        double[] roots = Array.ConvertAll(offsets, offset => 1 - Sums.OfSquares(offset) / (radius * radius));
        double[][] basis = Array.ConvertAll(powers, power =>
        {
            double[] column = [.. roots];
            for (int i = 0; i < column.Length; i++)
            {
                for (int axis = 0; axis < power.Length; axis++)
                {
                    for (int times = 0; times < power[axis]; times++)
                    {
                        column[i] *= offsets[i][axis] / radius;
                    }
                }
            }

            return column;
        });

        var equations = new Fitting.NormalEquations(Fitting.NormalEquations.Gram(basis));
        double[] ofConstant = equations.Solve(equations.UnitVector(0)), weights = new double[near.Length];
        for (int k = 0; k < basis.Length; k++)
        {
            Evaluation.Kernels.AddScaled(basis[k], ofConstant[k], weights);
        }

        Evaluation.Kernels.Multiply(weights, roots, weights);
        bool isSurrounded = Sums.OfSquares(weights) < LargestGain && Math.Sqrt(Sums.OfSquares(offsets[0])) < LargestGap * radius;
        return isSurrounded && equations.HasFullRank
            ? (new Taps(Array.ConvertAll(near, i => tree.Rows[i]), weights), false)
            : (Taps.At(tree.Rows[near[0]]), true);
    }
}
