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
    public void A_loop_within_a_loop_stays_on_its_thread()
    {
        int[] pieces = [.. Enumerable.Range(0, 50)];
        int[][] threads = _context.Map(pieces, _ => _context.Map(pieces, _ => Environment.CurrentManagedThreadId));
        Assert.All(threads, inner => Assert.Single(inner.Distinct()));
    }
}
