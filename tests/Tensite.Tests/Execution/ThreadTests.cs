using Tensite.Execution;

namespace Tensite.Tests.Execution;

public class ThreadTests
{
    private readonly RunContext _context = new(new SearchOptions { Threads = 3 }, null, CancellationToken.None);

    [Fact]
    public void A_loop_throws_what_one_thread_would_have_met()
    {
        void Work(int i) => _ = i < 40 ? i : throw new InputException($"piece {i}");
        Assert.Equal("piece 40", Assert.Throws<InputException>(() => _context.ForEach(100, Work)).Message);
    }

    [Fact]
    public void A_fault_in_an_inner_loop_comes_out_and_the_threads_go_on_working()
    {
        void Inner(int outer) => _context.ForEach(20, i => _ = outer < 3 || i < 7 ? i : throw new InputException($"{outer} {i}"));
        Assert.Equal("3 7", Assert.Throws<InputException>(() => _context.ForEach(10, Inner)).Message);
        Assert.Equal([2, 4, 6], _context.Map([1, 2, 3], value => 2 * value));
    }

    [Fact]
    public void Loops_within_loops_do_each_piece_once_on_no_more_threads_than_were_asked_for()
    {
        var done = new int[12 * 12 * 12];
        int working = 0, excess = 0;
        _context.ForEach(12, a => _context.ForEach(12, b => _context.ForEach(12, c =>
        {
            Interlocked.Add(ref excess, Interlocked.Increment(ref working) > _context.Threads ? 1 : 0);
            Thread.Yield();
            done[(a * 12 + b) * 12 + c]++;
            Interlocked.Decrement(ref working);
        })));
        Assert.All(done, count => Assert.Equal(1, count));
        Assert.Equal(0, excess);
    }

    [Fact]
    public void A_thread_with_nothing_to_do_joins_the_inner_loop_of_another()
    {
        // Neither piece can end until the other has begun.
        using var meeting = new Barrier(2);
        var met = new bool[2];
        _context.Both(() => _context.ForEach(2, i => met[i] = meeting.SignalAndWait(TimeSpan.FromMinutes(1))), () => { });
        Assert.Equal([true, true], met);
    }

    [Fact]
    public void A_piece_can_wait_for_its_inner_loop_while_it_holds_what_the_other_pieces_need()
    {
        int[] pieces = [.. Enumerable.Range(0, 30)];
        for (int round = 0; round < 200; round++)
        {
            var shared = new Lazy<int>(() => _context.Map(pieces, piece => piece).Sum());
            Assert.All(_context.Map(pieces, _ => shared.Value), sum => Assert.Equal(435, sum));
        }
    }
}
