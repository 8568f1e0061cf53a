using Tensite.Execution;
using Tensite.IO.Checkpoints;

namespace Tensite.IO.Tests.Checkpoints;

public sealed class CheckpointTests : IDisposable
{
    private static readonly SearchOptions Options = new()
    {
        Strategy = Strategy.Paper,
        Evolution = new()
        {
            Population = 16,
            Islands = 2,
            Generations = 40,
            RandomConstants = true,
            ConstantCount = 2,
            StopThreshold = 0,
        },
    };

    private readonly ScratchFolder _folder = new();
    private readonly List<string> _warnings = [];

    // Saved when this search had run its 40 generations.
    private static string Fixture => System.IO.Path.Combine(AppContext.BaseDirectory, "Checkpoints", "Fixtures", "format-1.bin");

    private string Path => System.IO.Path.Combine(_folder.Path, CheckpointFile.Name);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_checkpoint_of_format_1_still_opens_and_holds_its_equation()
    {
        File.Copy(Fixture, Path);
        CheckpointStore store = Store(Product(), Options with { Threads = 3, TimeLimit = TimeSpan.FromDays(1) });
        store.Resume();

        // Cancelled from the start, it can find nothing by itself.
        Result result = Discovery.Discover(
            Product(), Options, new RunContext(Options, null, new CancellationToken(true)) { Checkpoints = store });
        Assert.Equal(40, result.Search.Generations);
        Assert.Equal(3, Assert.Single(result.Equation!.Terms, term => term.Expression == "a*m").Coefficient, 1e-9);
    }

    [Theory]
    [InlineData("ensemble 1", false)]
    [InlineData("ensemble 1", true)]
    [InlineData("ensemble 2", false)]
    [InlineData("ensemble 2", true)]
    public void A_saved_ensemble_is_found_whether_or_not_an_evolution_runs_before_it(string savedAs, bool evolves)
    {
        Store(Product(), Options).Save(savedAs, [7]);
        CheckpointStore store = Store(Product(), Options);
        store.Resume();
        var context = new RunContext(Options, null, CancellationToken.None);
        if (evolves)
        {
            context.NextKey("evolving");
        }

        Assert.Equal([7], store.Load(context.NextKey("ensemble")));
    }

    [Fact]
    public void Every_cut_and_every_changed_byte_is_refused()
    {
        Store(Product(), Options).Save("stage", [1, 2, 3]);
        byte[] whole = File.ReadAllBytes(Path);
        for (int i = 0; i < whole.Length; i++)
        {
            AssertRefused(whole[..i], Product(), Options, "cut off");
            AssertRefused([.. whole[..i], (byte)(whole[i] ^ 4), .. whole[(i + 1)..]], Product(), Options, "left as it is");
        }
    }

    [Fact]
    public void Another_searchs_checkpoint_is_refused_by_what_differs()
    {
        byte[] bytes = File.ReadAllBytes(Fixture);
        AssertRefused(bytes, Product(lastMass: 9.000000001), Options, "other data");
        AssertRefused(bytes, Product() with { Weights = [1, 1, 1, 1, 1, 1, 1, 2] }, Options, "other data");
        AssertRefused(bytes, Product(), Options with { Seed = 1 }, "other settings");
        AssertRefused(bytes, Product(), Options with { Functions = [] }, "other settings");
        AssertRefused(
            bytes, Product(), Options with { Evolution = Options.Evolution with { GeneCrossover = 0.3 } }, "other settings");
        bytes["Tensite checkpoint\n".Length] = 2;
        AssertRefused(bytes, Product(), Options, "format 2");
    }

    [Fact]
    public void A_write_that_fails_is_told_once_and_keeps_the_last_checkpoint()
    {
        CheckpointStore store = Store(Product(), Options);
        store.Save("stage", [1]);
        Directory.CreateDirectory(Path + ".partial");
        store.Save("stage", [2]);
        store.Save("stage", [3]);
        Assert.Contains("cannot be written", Assert.Single(_warnings), StringComparison.Ordinal);
        store.Resume();
        Assert.Equal([1], store.Load("stage"));
    }

    private static Problem Product(double lastMass = 9)
    {
        double[] m = [1, 2, 3, 4, 5, 6, 7, lastMass], a = [3, 1, 4, 1, 5, 9, 2, 6];
        return new Problem(
            Field.Scalar("F", "N", [.. m.Zip(a, (x, y) => 3 * x * y)]),
            [Field.Scalar("m", "kg", m), Field.Scalar("a", "m/s^2", a)]);
    }

    private CheckpointStore Store(Problem problem, SearchOptions options) => new(Path, problem, options, _warnings.Add);

    private void AssertRefused(byte[] bytes, Problem problem, SearchOptions options, string cause)
    {
        File.WriteAllBytes(Path, bytes);
        Assert.Contains(cause, Assert.Throws<InputException>(Store(problem, options).Resume).Message, StringComparison.Ordinal);
        Assert.Equal(bytes, File.ReadAllBytes(Path));
    }
}
