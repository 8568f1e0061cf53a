namespace Tensite.IO.Tests;

public sealed class LibrarySurfaceTests : IDisposable
{
    private static readonly double[] Values = [.. Enumerable.Range(1, 30).Select(i => i / 7.0)];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("tensite");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void A_result_on_arrays_is_saved_opened_applied_and_reported()
    {
        Field u = Field.Scalar("u", "mm", Values), k = Field.Scalar("k", "N/m", 50);
        var problem = new Problem(Discovery.Define("F", "2*k*u", k, u), [k, u]);
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        ResultDocument.Of(Discovery.Discover(problem, cancellation: cancellation), problem).Save(_folder.FullName);

        ResultDocument opened = ResultDocument.Open(_folder.FullName);
        PredictedData predicted = opened.PredictFields([Field.Scalar("u", "cm", 0.1, 30)], cancellation: cancellation);
        Assert.Equal(0.1, predicted.Target.Component()[0], 1e-12);
        Assert.Equal(1, predicted.OutsideTrainingRange);
        Field[] stiffer = [Field.Scalar("u", "m", 1), Field.Scalar("k", "kN/m", 1)];
        Assert.Equal(2000, opened.PredictFields(stiffer, cancellation: cancellation).Target.Component()[0], 1e-9);
        Assert.Contains("subroutine compute_F", opened.Export("fortran"), StringComparison.Ordinal);
        Assert.Contains("30 points", opened.Report(problem), StringComparison.Ordinal);
        Assert.Throws<InputException>(() => opened.Report());
    }

    [Fact]
    public void An_archive_keeps_the_ranks_and_units_that_its_shapes_cannot_show()
    {
        string path = Path.Combine(_folder.FullName, "three.npz");
        Field velocity = Field.Vector("U", "m/s", new double[,] { { 1, 2, 3 }, { 4, 5, 6 }, { 7, 8, 9 } });
        ProblemSetup.ForFields([velocity], "define = { G = \"outer(U, [1, 0, 0])\" }")
            .Derive(cancellation: TestContext.Current.CancellationToken).Save(path);

        FieldTable table = FieldTable.Read(path);
        Assert.Equal((3, 1, "m/s"), (table.Count, table["U"].Rank, table["U"].Unit));
        Assert.Equal([2.0, 5, 8], table["G"].Component(1, 0).ToArray());
    }

    [Fact]
    public void An_equation_of_scalars_needs_its_dimension()
    {
        var equation = new Equation { Expression = "2*p*I", Terms = [] };
        Field[] fields = [Field.Scalar("p", "kPa", 1, 2)];
        Assert.Equal([2000.0, 4000], equation.Evaluate(fields, dimension: 2).Component(1, 1).ToArray());
        Assert.Throws<InputException>(() => equation.Evaluate(fields));
        Assert.Throws<InputException>(() => equation.Evaluate([], dimension: 2));
    }
}
