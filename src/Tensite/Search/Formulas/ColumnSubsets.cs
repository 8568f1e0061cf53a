using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Search.Subsets;
using Tensite.Terms;

namespace Tensite.Search.Formulas;

/// <summary>Columns that are all multiplied by the same weights, and what each costs in symbols.</summary>
internal sealed record ColumnBlock(double[] Weights, double[][] Columns, int[] Costs);

/// <summary>Poses a linear problem over plain columns to the subset search.</summary>
/// <param name="loss">Gives the points and their rounding.</param>
/// <param name="given">The span that every subset has for free.</param>
/// <param name="target">Weighted as the columns are.</param>
internal sealed class ColumnSubsets(Loss loss, QrFactorization given, double[] target)
{
    /// <summary>
    /// From two columns on, each with its index and coefficient. The blocks are of one length, and counted through.
    /// </summary>
    public IEnumerable<(int Index, double Coefficient)[]> BestOfEachSize(
        ColumnBlock[] blocks, int most, ComplexityPenalty penalty, RunContext context)
    {
        // A family's structure is a number here, which names its block.
        var problem = new WeightedSample(
            loss.Points.Sample, target, number => blocks[(int)number.ConstantValue!].Weights, loss.Floor, loss.Points.Count);
        var shared = blocks.Select(block => block.Columns).Distinct().ToDictionary(columns => columns, MonomialColumns.Of);
        TermFamily[] families = [.. blocks.Select((block, k) => new TermFamily(
            new Word(k, default), Array.ConvertAll(block.Costs, cost => new PowerProduct([], cost)),
            shared[block.Columns], block.Costs.Length))];
        var matrix = new TermMatrix(problem, families, [[]], (_, _) => true, context);
        var search = new SubsetSearch(matrix, given, given.Remainder(target), penalty, context);
        search.Run(Tuning.Formulas.SubsetBeam, most, [[]]);

        int each = blocks[0].Costs.Length;
        double[] Column(int index) => Columns.Product(blocks[index / each].Columns[index % each], blocks[index / each].Weights);
        foreach (Subset subset in search.Levels.Skip(2).SelectMany(level => level.Take(1)))
        {
            double[] coefficients =
                new QrFactorization([.. subset.Terms.Select(Column), .. given.Basis]).Solve(target).Coefficients;
            yield return [.. subset.Terms.Zip(coefficients)];
        }
    }
}
