using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Terms;
using Tensite.Tests.Support;

namespace Tensite.Tests.Terms;

public class TermMatrixTests
{
    // The smaller memory holds the columns of only some of the structures.
    [Theory]
    [InlineData(512)]
    [InlineData(1)]
    public void The_products_are_those_of_each_weighted_term_at_length_one(int megabytes)
    {
        var draw = new Draw(1, 700);
        var task = new RegressionTask(draw.Problem("2*mu*S - p*I", draw.Fluid(), 0.1), new SearchOptions());
        var context = new RunContext(new SearchOptions { MemoryMegabytes = megabytes }, null, CancellationToken.None);
        double[] weights = [.. Enumerable.Range(0, task.All.Length).Select(place => 1.0 + place % 7)];
        var weighted = WeightedSample.Of(task.All, weights);
        IReadOnlyList<TermFamily> families = new ProductTerms(task, task.All, context).List(new TermBudget(400, 400));
        var matrix = new TermMatrix(weighted, families, [[]], (_, _) => true, context);

        double[] target = Columns.Scaled(weighted.Target, 1 / Kernels.Norm(weighted.Target));
        double[] products = matrix.Correlate([target])[0];
        int[] usable = [.. Enumerable.Range(0, matrix.Count).Where(index => matrix.Usable[index])];
        Assert.InRange(usable.Length, 100, 500);
        Assert.All(usable, index =>
        {
            double[] column = weighted.Base(matrix.Term(index));
            Assert.Equal(Kernels.Dot(column, target) / Kernels.Norm(column), products[index], 1e-10);
            Assert.Equal(products[index], Kernels.Dot(matrix.Column(index), target), 1e-10);
        });
    }
}
