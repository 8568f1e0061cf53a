using Tensite.Execution;

namespace Tensite.Observations;

/// <summary>Passes over all the points in pieces, so that memory does not grow with the data.</summary>
internal static class Chunks
{
    private const int Points = 1024;
    private const int AtOnce = 64;

    /// <summary>The results of the pieces, in order whatever the threads.</summary>
    /// <exception cref="OperationCanceledException">The run must stop, and the data is too large to finish at once.</exception>
    public static IEnumerable<T> Map<T>(Sample sample, RunContext context, Func<Sample, T> work)
    {
        // The pieces are of nearly equal length, so that none is a single point, which would pass for a constant.
        int count = Math.Max(1, sample.Count / Points);
        int Start(int piece) => (int)((long)piece * sample.Count / count);
        for (int first = 0; first < count; first += AtOnce)
        {
            if (count > 2 * AtOnce && context.MustStop)
            {
                throw new OperationCanceledException();
            }

            var results = new T[Math.Min(AtOnce, count - first)];
            context.ForEach(results.Length, i =>
                results[i] = work(count == 1 ? sample : sample.Slice(Start(first + i), Start(first + i + 1))));
            foreach (T result in results)
            {
                yield return result;
            }
        }
    }
}
