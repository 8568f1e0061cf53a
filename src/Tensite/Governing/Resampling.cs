using Tensite.Derivatives;
using Tensite.Derivatives.Clouds;
using Tensite.Execution;
using Tensite.Fields;
using Tensite.Numerics;
using Tensite.Observations.Weak;

namespace Tensite.Governing;

/// <summary>
/// Gives the nodes of a grid values from polynomials fitted to the nearest rows. Where none lie around, a hole is left.
/// </summary>
/// <param name="axes">Of the grid.</param>
/// <param name="columns">Where the rows lie along each axis.</param>
/// <param name="bySnapshot">Whether the last axis is a time at which rows are fitted only with each other.</param>
/// <param name="context">The threads.</param>
internal sealed class Resampling(SampledAxis[] axes, double[][] columns, bool bySnapshot, RunContext context)
{
    private const int NodesInPiece = 512;

    private readonly SampledAxis[] _fitted = bySnapshot ? axes[..^1] : axes;

    private int Nodes => _fitted.Aggregate(1, (count, axis) => count * axis.Count);

    /// <summary>For rows that lie on nodes. Only the other nodes are fitted.</summary>
    public SampledGrid Fill(double[][] sources) => Run(sources, rowsAreNodes: true);

    public SampledGrid Resample(double[][] sources) => Run(sources, rowsAreNodes: false);

    private static int Nearest(double[] positions, double value) =>
        Math.Clamp((int)Math.Round(Overlay.Steps(positions, value)), 0, positions.Length - 1);

    private SampledGrid Run(double[][] sources, bool rowsAreNodes)
    {
        int nodes = Nodes, snapshots = bySnapshot ? axes[^1].Count : 1;
        Adjacency rowsOf = Groups.Of(
            bySnapshot ? Array.ConvertAll(columns[^1], time => Nearest(axes[^1].Positions, time)) : new int[columns[0].Length],
            snapshots);

        // A missing snapshot is a hole, filled with the one before so that no jump disturbs its neighbours.
        int[] Rows(int snapshot) => rowsOf[snapshot].IsEmpty ? Rows(snapshot - 1) : [.. rowsOf[snapshot]];
        int[] starts = [.. Enumerable.Range(0, snapshots).Where(at => at == 0 || !LieAlike(Rows(at - 1), Rows(at))), snapshots];
        double[][] Empty() => Array.ConvertAll(sources, source => source.Length == 1 ? source : new double[nodes * snapshots]);
        (double[][] values, double[][] rougher, double[] holes) = (Empty(), Empty(), new double[nodes * snapshots]);
        bool isStill = starts.Length == 2;
        var gains = new double[starts.Length - 1];
        AxisMap? stillMap = null;
        void Resample(int run)
        {
            int[][] rows = [.. Enumerable.Range(starts[run], starts[run + 1] - starts[run]).Select(Rows)];
            NodeValue[] fits = Fits(rows[0], rowsAreNodes, isShared: isStill);
            var fine = new AxisMap(rows[0].Length, Array.ConvertAll(fits, fit => fit.Taps));
            var rough = new AxisMap(rows[0].Length, Array.ConvertAll(fits, fit => fit.Rougher));
            int[] stacked = [.. rows.SelectMany(own => own)], varying = [.. Enumerable.Range(0, sources.Length).Where(Varies)];
            void Map(int source)
            {
                double[][] results = [new double[rows.Length * nodes], new double[rows.Length * nodes]];
                AxisMap.Apply([fine, rough], [Indexing.Take(sources[source], stacked)], stacked.Length, 1, results);
                results[0].CopyTo(values[source], starts[run] * nodes);
                results[1].CopyTo(rougher[source], starts[run] * nodes);
            }

            context.ForEach(varying.Length, i => Map(varying[i]), worthThreads: isStill);
            for (int at = starts[run] * nodes; at < starts[run + 1] * nodes; at++)
            {
                holes[at] = fits[at % nodes].IsHole || rowsOf[at / nodes].IsEmpty ? 1 : 0;
            }

            gains[run] = fits.Where(fit => !fit.IsHole).Select(fit => Sums.OfSquares(fit.Taps.Weights))
                .DefaultIfEmpty(1).Average();
            stillMap = isStill && !rowsAreNodes ? fine : null;
        }

        bool Varies(int source) => sources[source].Length > 1;
        context.ForEach(gains.Length, Resample);
        return new SampledGrid(axes, values, holes.Contains(1) ? holes : null)
        {
            Rougher = rougher,
            FromRows = stillMap,
            NoiseGain = Math.Sqrt(gains.Average()),
        };
    }

    private bool LieAlike(int[] first, int[] second) =>
        columns.Take(_fitted.Length)
            .All(column => Indexing.Take(column, first).AsSpan().SequenceEqual(Indexing.Take(column, second)));

    private NodeValue[] Fits(int[] rows, bool rowsAreNodes, bool isShared)
    {
        double[][] places = [.. columns.Take(_fitted.Length).Select(column => Indexing.Take(column, rows))];
        Point[] points = Overlay.Points(places), steps = Overlay.Points(
            [.. places.Zip(_fitted, (own, axis) => Array.ConvertAll(own, place => Overlay.Steps(axis.Positions, place)))]);
        var fits = new NodeValue[Nodes];
        int[] counts = [.. _fitted.Select(axis => axis.Count), 1, 1];
        for (int row = 0; row < rows.Length && rowsAreNodes; row++)
        {
            int Index(int axis) => Math.Clamp((int)Math.Round(steps[row][axis]), 0, counts[axis] - 1);
            Taps own = Taps.At(row);
            fits[Index(0) + counts[0] * (Index(1) + counts[1] * Index(2))] = new NodeValue(own, own, IsHole: false);
        }

        // Distances are measured in steps of the grid, so that neighbours are found along every axis.
        var tree = new KdTree(steps);
        int[][] pieces = [.. Enumerable.Range(0, fits.Length).Where(node => fits[node].Taps is null).Chunk(NodesInPiece)];
        void FitPiece(int piece)
        {
            var fit = new NodeFit(tree, points, _fitted.Length);
            double Position(int axis, int index) => axis < _fitted.Length ? _fitted[axis].Positions[index] : 0;
            foreach (int node in pieces[piece])
            {
                (int i, int j, int k) = (node % counts[0], node / counts[0] % counts[1], node / counts[0] / counts[1]);
                fits[node] = fit.At(new(i, j, k), new(Position(0, i), Position(1, j), Position(2, k)), mayGrow: !rowsAreNodes);
            }
        }

        context.ForEach(pieces.Length, FitPiece, worthThreads: isShared);
        return fits;
    }
}
