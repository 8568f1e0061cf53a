using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;

namespace Tensite.Terms;

/// <summary>
/// The columns of listed terms in one frame, scaled to length 1 and never stored: a term is a monomial times a structure,
/// so an inner product needs one pass over the components per structure, and one over the points per term.
/// </summary>
internal sealed class TermMatrix
{
    private const int ParallelWork = 50_000;

    // The Gram matrix cannot tell columns apart that are closer than this.
    private const double Identical = 1e-7;

    private readonly TermBlock[] _blocks;

    // The blocks that share their monomials, the longest first.
    private readonly TermBlock[][] _alike;
    private readonly int[] _blockOf;
    private readonly double[] _scales;
    private readonly double _targetNorm;
    private readonly RunContext _context;

    /// <param name="weighted">The weights.</param>
    /// <param name="families">The terms.</param>
    /// <param name="multipliers">Each term is listed once for each of these products of curves.</param>
    /// <param name="allowed">Tells the terms that the user has not forbidden.</param>
    /// <param name="context">The threads.</param>
    public TermMatrix(WeightedSample weighted, IReadOnlyList<TermFamily> families, IEnumerable<Curve[]> multipliers,
        Func<TermFamily, int, bool> allowed, RunContext context)
    {
        (Weighted, _context, _targetNorm) = (weighted, context, Kernels.Norm(weighted.Target));
        List<(TermFamily Family, Curve[] Curves, int Start)> places = [];
        foreach (Curve[] curves in multipliers)
        {
            foreach (TermFamily family in families)
            {
                places.Add((family, curves, Count));
                Count += family.Count;
            }
        }

        _blocks = new TermBlock[places.Count];
        (_blockOf, _scales, Costs, Usable) = (new int[Count], new double[Count], new int[Count], new bool[Count]);
        double room = Tuning.Subsets.ShareOfMemory * context.MemoryBytes / (sizeof(double) * weighted.Target.Length);
        ForEach(_blocks.Length, 1, b =>
            _blocks[b] = new TermBlock(weighted, places[b].Family, places[b].Curves, places[b].Start, hasRoom: b < room));
        _alike = [.. _blocks.GroupBy(block => block.Family.Values)
            .Select(same => same.OrderByDescending(block => block.Family.Count).ToArray())];
        var squares = new double[Count];
        ForEachBatch(1, batch => batch.Measure(squares));
        ForEach(_blocks.Length, 1, b =>
        {
            (TermFamily family, Curve[] curves, int start) = places[b];
            for (int i = 0; i < family.Count; i++)
            {
                double norm = Math.Sqrt(squares[start + i]);
                Usable[start + i] = double.IsNormal(norm) && (curves.Length > 0 || allowed(family, i));
                (_blockOf[start + i], _scales[start + i]) = (b, Usable[start + i] ? 1 / norm : 0);
                Costs[start + i] = family.Cost(i) + curves.Length;
            }
        });
        MarkTwins();
    }

    public WeightedSample Weighted { get; }

    public int Count { get; }

    public int[] Costs { get; }

    /// <summary>False for a term that is forbidden, zero, not finite, or proportional to a simpler one.</summary>
    public bool[] Usable { get; }

    private long Work => (long)Count * Points + (long)_blocks.Length * Weighted.Target.Length;

    private int Points => Weighted.Sample.Count;

    public LawTerm Term(int index)
    {
        TermBlock block = _blocks[_blockOf[index]];
        return block.Family.Term(index - block.Start) with { Curves = block.Curves };
    }

    /// <summary>Where a term stands, or -1 if it is not listed or not usable.</summary>
    public int IndexOf(LawTerm term)
    {
        int cost = Complexity.Of(term.Scalar);
        return _blocks.Where(
            block => block.Family.Structure.Expression.Text == term.Structure.Text && block.Curves.SequenceEqual(term.Curves))
            .SelectMany(block => Enumerable.Range(0, block.Family.Count)
                .Where(i => Usable[block.Start + i] && block.Family.Monomials[i].Cost == cost
                    && block.Family.Monomials[i].Is(term.Scalar))
                .Select(i => block.Start + i))
            .FirstOrDefault(-1);
    }

    public double[] Column(int index)
    {
        TermBlock block = _blocks[_blockOf[index]];
        return block.Times(Columns.Scaled(block.Family.Values.Column(index - block.Start), _scales[index]));
    }

    /// <summary>For each given column, its inner product with every term.</summary>
    public double[][] Correlate(double[][] columns)
    {
        double[][] results = Array.ConvertAll(columns, _ => new double[Count]);
        double[][] weighted = Array.ConvertAll(columns, Weighted.Apply);
        ForEachBatch(columns.Length, batch => batch.Correlate(weighted, _scales, results));
        return results;
    }

    private void ForEachBatch(int columns, Action<ProductBatch> work)
    {
        int components = Math.Max(1, Weighted.Target.Length / Points);
        List<ProductBatch> batches = [.. _alike.SelectMany(blocks => ProductBatch.Cover(blocks, columns, components))];
        ForEach(batches.Count, columns, b => work(batches[b]));
    }

    private void ForEach(int count, int columns, Action<int> work) =>
        _context.ForEach(count, work, worthThreads: Work * columns > ParallelWork);

    // Of two equally short terms, the one whose coefficient would be nearer to 1 has the right constants in it.
    private double Oddness(int index)
    {
        TermBlock block = _blocks[_blockOf[index]];
        double size = block.Norm / _scales[index] / _targetNorm;
        return Math.Round(Math.Abs(Math.Log(size) + block.Family.Monomials[index - block.Start].LogScale) / 2);
    }

    // Proportional columns have the same angle to any fixed direction, so sorting by one angle brings them together.
    private void MarkTwins()
    {
        RandomStream random = RandomStream.For(0);
        double[][] angles = Correlate(
            [.. Enumerable.Range(0, 3).Select(_ => Array.ConvertAll(Weighted.Target, _ => random.NextDouble() - 0.5))]);
        int[] order = [.. Enumerable.Range(0, Count).Where(index => Usable[index])];
        double[] keys = Array.ConvertAll(order, index => Math.Abs(angles[0][index]));
        Array.Sort(keys, order);
        bool Same(int a, int b) =>
            Array.TrueForAll(angles, angle => Math.Abs(Math.Abs(angle[a]) - Math.Abs(angle[b])) < Identical);
        for (int first = 0, end = 1; first < order.Length; first = end++)
        {
            while (end < order.Length && keys[end] - keys[first] < Identical)
            {
                end++;
            }

            List<int> kept = [];
            int[] close = end - first == 1 ? [] : [.. order[first..end].OrderBy(index => (Costs[index], Oddness(index), index))];
            foreach (int index in close)
            {
                Usable[index] = !kept.Exists(simpler => Same(index, simpler));
                if (Usable[index] && kept.Count < 16)
                {
                    kept.Add(index);
                }
            }
        }
    }
}
