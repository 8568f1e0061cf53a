using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;

namespace Tensite.Terms.HigherRanks;

/// <summary>
/// Gives products of rank 3 or 4 the target's index symmetries, in each way that the order of their indices
/// allows. It never gives one structure twice.
/// </summary>
internal sealed class IndexProjection(IndexSymmetry symmetry, GenericPoints points)
{
    private readonly List<int[]> _orders = TensorType.Orders(symmetry.Rank);
    private readonly HashSet<long> _seen = [GenericPoints.Zero];
    private readonly Dictionary<long, (Expression Product, double[] Values)> _plain = [];

    /// <summary>Each structure with the product that it was made of. Those that need no permute() come first.</summary>
    public IEnumerable<(Word Product, Word Structure)> Of(IEnumerable<Word> products)
    {
        List<(Word Word, double[][] Images)> distinct = [];
        foreach (Word product in products)
        {
            double[] values = points.Values(product.Expression);
            if (_plain.TryAdd(points.Key(values), (product.Expression, values)))
            {
                distinct.Add((product, points.InEveryOrder(values, product.Expression.Type)));
            }
        }

        return from order in Enumerable.Range(0, symmetry.IsFull ? 1 : _orders.Count)
               from product in distinct
               let structure = Project(product.Word.Expression, product.Images, _orders[order])
               where structure is not null
               select (product.Word, new Word(structure, product.Word.Dimension));
    }

    // Null if nothing is left, or nothing new.
    private Expression? Project(Expression product, double[][] images, int[] start)
    {
        int PlaceOf(Exchange exchange) => _orders.FindIndex(order => order.SequenceEqual(exchange.Order.Select(k => start[k])));
        (int Place, int Sign)[] parts = [.. symmetry.Exchanges.Select(exchange => (PlaceOf(exchange), exchange.Sign))];
        var sum = new double[images[0].Length];
        Array.ForEach(parts, part => Kernels.AddScaled(images[part.Place], part.Sign, sum));
        if (!_seen.Add(points.Key(sum)))
        {
            return null;
        }

        parts = [.. parts.DistinctBy(part => points.Key(images[part.Place]))];
        return symmetry.IsFull && parts.Length > 1
            ? product.Apply(Operator.Sym)
            : Polynomial.Sum(parts.Select(part => Spelt(product, _orders[part.Place], images[part.Place], part.Sign)));
    }

    // outer(B,A) reads better than permute(outer(A,B),3,4,1,2).
    private (double Sign, Expression Term) Spelt(Expression product, int[] order, double[] values, int sign)
    {
        if (_plain.TryGetValue(points.Key(values), out (Expression Product, double[] Values) plain))
        {
            double factor = Math.Round(Kernels.Dot(values, plain.Values) / Kernels.Dot(plain.Values, plain.Values), 9);
            if (Math.Abs(factor) == 1)
            {
                return (sign * factor, plain.Product);
            }
        }

        return (sign, product.Permuted(order));
    }
}
