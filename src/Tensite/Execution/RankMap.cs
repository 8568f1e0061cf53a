namespace Tensite.Execution;

/// <summary>Spreads many short pieces of work over ranks and threads, where a few numbers say what each has found.</summary>
internal static class RankMap
{
    // Fewer pieces for each rank are done sooner than the ranks can meet.
    private const int FewestPerRank = 4;

    /// <summary>
    /// As <see cref="RunContext.Map"/>, with the same results on every rank. All must make this call with the same items. After a
    /// stop, the results of other ranks may be null.
    /// </summary>
    /// <param name="context">The run.</param>
    /// <param name="topic">Names the work.</param>
    /// <param name="items">The pieces.</param>
    /// <param name="work">Does one.</param>
    /// <param name="toNumbers">Says what it has found.</param>
    /// <param name="fromNumbers">Makes the same result of that again.</param>
    public static TResult?[] MapOnRanks<T, TResult>(
        this RunContext context,
        string topic,
        IReadOnlyList<T> items,
        Func<T, TResult?> work,
        Func<TResult, double[]> toNumbers,
        Func<T, double[], TResult> fromNumbers)
        where TResult : class
    {
        if (!context.CanMeet || items.Count < FewestPerRank * context.Ranks.Count)
        {
            return context.Map(items, work);
        }

        var results = new TResult?[items.Count];
        int[] mine = [.. Enumerable.Range(0, items.Count).Where(context.Ranks.Owns)];
        context.ForEach(mine.Length, k => results[mine[k]] = work(items[mine[k]]));

        byte[]? Written(TResult? result) => result is null ? null : Payload.Write(writer => writer.WriteArray(toNumbers(result)));
        Meeting? meeting = context.Meet($"{topic} {items.Count}", Payload.Pack(mine.Select(i => (i, Written(results[i])))));
        var found = new byte[]?[items.Count];
        Array.ForEach(meeting?.Messages ?? [], message => Payload.Unpack(message, found));
        context.ForEach(items.Count, i =>
            results[i] ??= found[i] is { } bytes ? fromNumbers(items[i], Payload.Read(bytes, Payload.ReadArray<double>)) : null);
        return results;
    }
}
