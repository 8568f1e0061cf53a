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
    private const int ParallelWork = 400_000;

    // The Gram matrix cannot tell columns apart that are closer than this.
    private const double Identical = 1e-7;

    private readonly Block[] _blocks;
    private readonly int[] _blockOf;
    private readonly double[] _scales;
    private readonly RunContext _context;

    /// <param name="weighted">The weights.</param>
    /// <param name="families">The terms.</param>
    /// <param name="multipliers">Each term is listed once for each of these products of curves.</param>
    /// <param name="allowed">Tells the terms that the user has not forbidden.</param>
    /// <param name="context">The threads.</param>
    public TermMatrix(WeightedSample weighted, IReadOnlyList<TermFamily> families, IEnumerable<Curve[]> multipliers,
        Func<TermFamily, int, bool> allowed, RunContext context)
    {
        (Weighted, _context) = (weighted, context);
        _blocks = [.. multipliers.SelectMany(curves => families.Select(family =>
        {
            double[] column = curves.Aggregate(
                weighted.Weigh(family.Structure.Expression),
                (product, curve) => Columns.Product(product, weighted.Sample.TapeOf(curve).Value(curve.Values)));
            double norm = Kernels.Norm(column);
            Count += family.Count;
            return new Block(family, curves, Columns.Scaled(column, 1 / norm), Count - family.Count) { Norm = norm };
        }))];
        (_blockOf, _scales, Costs, Usable) = (new int[Count], new double[Count], new int[Count], new bool[Count]);
        ForEachBlock(1, b =>
        {
            (TermFamily family, Curve[] curves, double[] column, int start) = _blocks[b];
            double[] squares = Columns.PointwiseDot(column, column, Points), scratch = new double[Points];
            for (int i = 0; i < family.Count; i++)
            {
                Kernels.Multiply(family.Values[i], squares, scratch);
                double norm = Math.Sqrt(Kernels.Dot(family.Values[i], scratch));
                Usable[start + i] = double.IsNormal(norm) && (curves.Length > 0 || allowed(family, i));
                (_blockOf[start + i], _scales[start + i]) = (b, Usable[start + i] ? 1 / norm : 0);
                Costs[start + i] = family.Cost(i) + curves.Length;
            }
        });
        MarkTwins();
    }

    public WeightedSample Weighted { get; }

    public int Count { get; private set; }

    public int[] Costs { get; }

    /// <summary>False for a term that is forbidden, zero, not finite, or proportional to a simpler one.</summary>
    public bool[] Usable { get; }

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
        ForEachBlock(columns.Length, b =>
        {
            (TermFamily family, _, double[] structure, int start) = _blocks[b];
            double[][] contracted = Array.ConvertAll(columns, column => Columns.PointwiseDot(structure, column, Points));
            GramKernel.Products(family.Values.AsSpan(0, family.Count), contracted, results, start);
        });
        Array.ForEach(results, result => Kernels.Multiply(result, _scales, result));
        return results;
    }

    private void ForEachBlock(int columns, Action<int> work) =>
        _context.ForEach(_blocks.Length, work, worthThreads: (long)Count * Points * columns > ParallelWork);

    // Of two equally short terms, the one whose coefficient would be nearer to 1 has the right constants in it.
    private double Oddness(int index)
    {
        (TermFamily family, _, _, int start) = _blocks[_blockOf[index]];
        double size = _blocks[_blockOf[index]].Norm / _scales[index] / Kernels.Norm(Weighted.Target);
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

    // A family times some curves: its structure's column at length 1, and where its terms start.
    private sealed record Block(TermFamily Family, Curve[] Curves, double[] Column, int Start)
    {
        public double Norm { get; init; }
    }
}
