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
    private const int ParallelWork = 150_000;

    // The products in one piece of work. So many columns share each reading of the monomials, and still stay in the cache.
    private const int BatchColumns = 16, BatchMonomials = 1200;

    // The Gram matrix cannot tell columns apart that are closer than this.
    private const double Identical = 1e-7;

    private readonly Block[] _blocks;

    // The blocks that share their monomials, the longest first.
    private readonly Block[][] _alike;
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

        _blocks = new Block[places.Count];
        (_blockOf, _scales, Costs, Usable) = (new int[Count], new double[Count], new int[Count], new bool[Count]);
        ForEach(_blocks.Length, 1, b =>
        {
            (TermFamily family, Curve[] curves, int start) = places[b];
            double[] column = (_blocks[b] = NewBlock(family, curves, start)).Column;
            double[] squares = Columns.PointwiseDot(column, column, Points);
            for (int i = 0; i < family.Count; i++)
            {
                double norm = Math.Sqrt(Kernels.Dot(family.Values[i], family.Values[i], squares));
                Usable[start + i] = double.IsNormal(norm) && (curves.Length > 0 || allowed(family, i));
                (_blockOf[start + i], _scales[start + i]) = (b, Usable[start + i] ? 1 / norm : 0);
                Costs[start + i] = family.Cost(i) + curves.Length;
            }
        });
        _alike = [.. _blocks.GroupBy(block => block.Family.Values)
            .Select(same => same.OrderByDescending(block => block.Family.Count).ToArray())];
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
        (TermFamily family, Curve[] curves, _, int start) = _blocks[_blockOf[index]];
        return family.Term(index - start) with { Curves = curves };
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
        (TermFamily family, _, double[] column, int start) = _blocks[_blockOf[index]];
        return Columns.Product(column, Columns.Scaled(family.Values[index - start], _scales[index]));
    }

    /// <summary>For each given column, its inner product with every term.</summary>
    public double[][] Correlate(double[][] columns)
    {
        double[][] results = Array.ConvertAll(columns, _ => new double[Count]);
        List<Batch> batches = Batches(columns.Length);
        ForEach(batches.Count, columns.Length, b => Correlate(batches[b], columns, results));
        return results;
    }

    private Block NewBlock(TermFamily family, Curve[] curves, int start)
    {
        double[] column = curves.Aggregate(
            Weighted.Weigh(family.Structure.Expression),
            (product, curve) => Columns.Product(product, Weighted.Sample.TapeOf(curve).Value(curve.Values)));
        double norm = Kernels.Norm(column);
        return new Block(family, curves, Columns.Scaled(column, 1 / norm), start) { Norm = norm };
    }

    private void Correlate(Batch batch, double[][] columns, double[][] results)
    {
        double[][] contracted = Array.ConvertAll(batch.Pairs, pair => Columns.PointwiseDot(pair.Block.Column, columns[pair.Column], Points));
        double[][] products = Array.ConvertAll(batch.Pairs, _ => Columns.Unset(batch.Length));
        GramKernel.Products(batch.Pairs[0].Block.Family.Values.AsSpan(batch.First, batch.Length), contracted, products, 0);
        for (int k = 0; k < products.Length; k++)
        {
            (Block block, int column) = batch.Pairs[k];
            int length = Math.Min(block.Family.Count - batch.First, batch.Length), start = block.Start + batch.First;
            Kernels.Multiply(products[k].AsSpan(0, length), _scales.AsSpan(start), results[column].AsSpan(start));
        }
    }

    private List<Batch> Batches(int columns)
    {
        List<Batch> batches = [];
        foreach (Block[] blocks in _alike)
        {
            for (int first = 0; first < blocks[0].Family.Count; first += BatchMonomials)
            {
                List<(Block Block, int Column)> pairs = [];
                int length = 0;
                void Close()
                {
                    batches.AddRange(pairs.Count == 0 ? [] : [new Batch([.. pairs], first, length)]);
                    pairs.Clear();
                }

                foreach (Block block in blocks.TakeWhile(block => block.Family.Count > first))
                {
                    int own = Math.Min(block.Family.Count - first, BatchMonomials);
                    for (int column = 0; column < columns; column++)
                    {
                        // A shorter block rides along for free only until the kernel's tile of four is full.
                        if (pairs.Count == BatchColumns || (own < length && pairs.Count % 4 == 0))
                        {
                            Close();
                        }

                        length = pairs.Count == 0 ? own : length;
                        pairs.Add((block, column));
                    }
                }

                Close();
            }
        }

        return batches;
    }

    private void ForEach(int count, int columns, Action<int> work) =>
        _context.ForEach(count, work, worthThreads: Work * columns > ParallelWork);

    // Of two equally short terms, the one whose coefficient would be nearer to 1 has the right constants in it.
    private double Oddness(int index)
    {
        (TermFamily family, _, _, int start) = _blocks[_blockOf[index]];
        double size = _blocks[_blockOf[index]].Norm / _scales[index] / _targetNorm;
        return Math.Round(Math.Abs(Math.Log(size) + family.Monomials[index - start].LogScale) / 2);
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

    // Some monomials, from the first on, and the columns that they meet along the structures of blocks that share them.
    private sealed record Batch((Block Block, int Column)[] Pairs, int First, int Length);

    // A family times some curves: its structure's column at length 1, and where its terms start.
    private sealed record Block(TermFamily Family, Curve[] Curves, double[] Column, int Start)
    {
        public double Norm { get; init; }
    }
}
