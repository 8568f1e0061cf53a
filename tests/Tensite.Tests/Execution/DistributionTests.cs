using Tensite.Execution;
using Tensite.Search.Evolution;
using Tensite.Tests.Search.Evolution;

namespace Tensite.Tests.Execution;

public class DistributionTests
{
    private static readonly EvolutionOptions Short =
        new() { Population = 40, Islands = 3, Generations = 12, MigrationInterval = 4 };

    private static readonly SearchOptions TwoThreads = new() { Threads = 2 };

    [Theory]
    [InlineData(Strategy.Paper)]
    [InlineData(Strategy.Auto)]
    public void The_result_is_the_same_on_any_number_of_ranks_and_from_any_checkpoint(Strategy strategy)
    {
        EvolutionTask task = Noisy(strategy);
        string unbroken = task.Evolve().Text();
        (string Text, MemoryStore Store)[] Run(int count, params (string, byte[])[] earlier) => ThreadRank.Run(count, ranks =>
        {
            var store = new MemoryStore(earlier);
            return (Evolve(task, ranks, store, CancellationToken.None).Text(), store);
        });
        Assert.All(Run(4), rank => Assert.Equal(unbroken, rank.Text));
        List<(string, byte[])> saved = Run(2)[0].Store.Saved;
        Assert.Equal(3, saved.Count);
        Assert.All(saved, checkpoint => Assert.All(Run(3, checkpoint), rank => Assert.Equal(unbroken, rank.Text)));
    }

    [Theory]
    [InlineData(Strategy.Paper)]
    [InlineData(Strategy.Auto)]
    public void A_stop_on_one_rank_at_any_moment_ends_all_and_leaves_a_checkpoint_to_the_same_result(Strategy strategy)
    {
        EvolutionTask task = Noisy(strategy);
        string unbroken = task.Evolve().Text();

        // Before the start, before the first generation is judged, and after each of the three meetings.
        for (int moment = 0; moment < 5; moment++)
        {
            using var source = new CancellationTokenSource();
            int left = moment;
            void Tick() => (left-- == 0 ? source : null)?.Cancel();
            Tick();
            MemoryStore[] stores = [new(), new() { Used = Tick }];
            StopReason[] stops = ThreadRank.Run(
                2, ranks => Evolve(task, ranks, stores[ranks.Rank], ranks.Rank == 1 ? source.Token : default).Stop);
            Assert.All(stops, stop => Assert.Equal(moment < 4 ? StopReason.Cancelled : StopReason.GenerationLimit, stop));
            var last = new MemoryStore([.. stores[0].Saved.TakeLast(1)]);
            Assert.Equal(unbroken, Evolve(task, new RankGroup(), last, CancellationToken.None).Text());
        }
    }

    [Fact]
    public void Hosts_that_were_saved_with_other_terminals_are_not_taken_up()
    {
        EvolutionTask task = Noisy(Strategy.Auto), reordered = task with { Structures = [.. task.Structures.Reverse()] };
        var store = new MemoryStore();
        Evolve(reordered, new RankGroup(), store, CancellationToken.None);
        EvolutionOutcome resumed = Evolve(task, new RankGroup(), new MemoryStore(store.Saved[^1]), CancellationToken.None);
        Assert.Equal(task.Evolve().Text(), resumed.Text());
    }

    [Fact]
    public void Migration_changes_the_result()
    {
        EvolutionTask task = Noisy(Strategy.Auto);
        SearchOptions apart = task.Options with { Evolution = task.Options.Evolution with { Migrants = 0 } };
        Assert.NotEqual(task.Evolve().Text(), (task with { Options = apart }).Evolve().Text());
    }

    [Fact]
    public void Damaged_state_is_refused_or_harmless()
    {
        EvolutionTask task = Noisy(Strategy.Paper);
        var store = new MemoryStore();
        Evolve(task, new RankGroup(), store, CancellationToken.None);
        (string key, byte[] state) = store.Saved[^1];
        var random = new RandomStream(1);
        int refused = 0;
        for (int trial = 0; trial < 40; trial++)
        {
            byte[] damaged = state[..(trial % 4 == 0 ? 1 + random.Next(state.Length - 1) : state.Length)];
            damaged[random.Next(trial % 4 == 1 ? 40 : damaged.Length)] = (byte)random.Next(256);
            Exception? error =
                Record.Exception(() => Evolve(task, new RankGroup(), new MemoryStore((key, damaged)), CancellationToken.None));
            Assert.True(error is null or InputException, error?.ToString());
            refused += error is null ? 0 : 1;
        }

        Assert.True(refused > 20);
    }

    [Fact]
    public void Pieces_are_done_once_and_reach_every_rank()
    {
        int done = 0;
        string?[][] results = ThreadRank.Run(
            3,
            ranks => Squares(new RunContext(TwoThreads, null, default) { Ranks = ranks }, _ => Interlocked.Increment(ref done)));
        Assert.Equal(40, done);
        Assert.All(results, result => Assert.Equal(Enumerable.Range(0, 40).Select(i => $"{i * i}"), result));
    }

    [Fact]
    public void A_piece_that_a_stop_cut_short_is_dropped_and_only_the_rest_is_done_on_resuming()
    {
        using var source = new CancellationTokenSource();
        var store = new MemoryStore();
        string?[] first = Squares(
            new RunContext(new() { Threads = 1 }, null, source.Token) { Checkpoints = store },
            i => (i == 13 ? source : null)?.Cancel());
        Assert.Equal(13, first.Count(result => result is not null));
        int done = 0;
        string?[] rest = Squares(
            new RunContext(TwoThreads, null, default) { Checkpoints = new MemoryStore(store.Saved[^1]) },
            _ => Interlocked.Increment(ref done));
        Assert.Equal((27, "1521"), (done, rest[^1]));
    }

    [Fact]
    public void Ranks_that_part_without_a_stop_all_fail() => ThreadRank.Run(2, ranks =>
        Assert.Throws<InputException>(() => ranks.Meet($"topic {ranks.Rank}", [], null, saveIsDue: false)));

    [Fact]
    public void Ranks_share_the_pieces_of_a_map_except_within_a_loop()
    {
        int calls = 0;
        string?[] Halves(RunContext context) => context.MapOnRanks<int, string>(
            "halves",
            [.. Enumerable.Range(0, 40)],
            i => Interlocked.Increment(ref calls) > 0 && i % 3 > 0 ? new string('x', i / 2) : null,
            text => [text.Length],
            (_, numbers) => new string('x', (int)numbers[0]));
        string?[] alone = Halves(new RunContext(TwoThreads, null, default));
        string?[][] shared = ThreadRank.Run(3, ranks => Halves(new(TwoThreads, null, default) { Ranks = ranks }));
        Assert.All(shared, all => Assert.Equal(alone, all));
        Assert.Equal(2 * 40, calls);
        ThreadRank.Run(2, ranks =>
        {
            var context = new RunContext(new() { Threads = ranks.Rank + 1 }, null, default) { Ranks = ranks };
            return context.Map([0, 1], _ => Halves(context));
        });
        Assert.Equal(6 * 40, calls);
    }

    private static EvolutionTask Noisy(Strategy strategy) => Tasks.Of(
        "p*I - 2*mu*S/(1 + mu*norm(S)/p)",
        Tasks.Fluid(),
        new() { Strategy = strategy, Threads = 1, Evolution = Short },
        0.001);

    private static EvolutionOutcome Evolve(EvolutionTask task, RankGroup ranks, MemoryStore store, CancellationToken cancellation)
    {
        var context = new RunContext(task.Options, null, cancellation) { Ranks = ranks, Checkpoints = store };
        EvolutionOutcome outcome = Evolver.Run(task, context);
        ranks.Leave(context.Interruption, []);
        return outcome;
    }

    private static string?[] Squares(RunContext context, Action<int> onPiece) => context.Distribute(
        "squares",
        40,
        (i, _) =>
        {
            onPiece(i);
            return $"{i * i}";
        },
        (writer, text) => writer.Write(text),
        reader => reader.ReadString());
}
