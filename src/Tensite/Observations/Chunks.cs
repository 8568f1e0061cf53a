using Tensite.Execution;

namespace Tensite.Observations;

/// <summary>
/// Passes over all the points in pieces, so that memory does not grow with the data. Pieces are added in order within each case,
/// and then the cases in order, so the threads and ranks cannot change a digit.
/// </summary>
internal static class Chunks
{
    private const int Points = 1024;
    private const int AtOnce = 64;

    /// <summary>Where the sample stands for whole data, every rank must make this call, from the thread of the search.</summary>
    /// <exception cref="OperationCanceledException">The run must stop, and the data is too large to finish at once.</exception>
    public static T Sum<T>(Sample sample, RunContext context, Func<Sample, T> work)
        where T : ISum<T>
    {
        Sample Slice(int start, int end) => end - start == sample.Count ? sample : sample.Slice(start, end);
        return sample.Whole is null
            ? Sum(sample.Count, Slice, context, work, mayStop: sample.Count > Tuning.Samples.Large)
            : ByCase(sample, context, work).Aggregate((a, b) => a.Plus(b));
    }

    /// <summary>The sum over each case of the whole data that the sample stands for, whichever rank holds it.</summary>
    /// <inheritdoc cref="Sum{T}(Sample, RunContext, Func{Sample, T})"/>
    public static T[] ByCase<T>(Sample sample, RunContext context, Func<Sample, T> work)
        where T : ISum<T>
    {
        WholeData whole = sample.Whole!;
        byte[] Total(int number) => Payload.Write(Sum(
            whole.Counts[number], (start, end) => sample.InCase(number, start, end), context, work, mayStop: true).Write);

        return Array.ConvertAll(whole.Collect("sums", Total, context), bytes => Payload.Read(bytes, T.Read));
    }

    private static T Sum<T>(int rows, Func<int, int, Sample> slice, RunContext context, Func<Sample, T> work, bool mayStop)
        where T : ISum<T>
    {
        // The pieces are of nearly equal length, so that none is a single point, which would pass for a constant.
        int count = Math.Max(1, rows / Points);
        int Start(int piece) => (int)((long)piece * rows / count);
        T? total = default;
        for (int first = 0; first < count; first += AtOnce)
        {
            if (mayStop && context.MustStop)
            {
                throw new OperationCanceledException();
            }

            var results = new T[Math.Min(AtOnce, count - first)];
            context.ForEach(results.Length, i => results[i] = work(slice(Start(first + i), Start(first + i + 1))));
            foreach (T result in results)
            {
                total = total is null ? result : total.Plus(result);
            }
        }

        return total!;
    }
}
