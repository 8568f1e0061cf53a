namespace Tensite.Execution;

/// <summary>Spreads independent pieces of work over ranks and threads, and checkpoints those that are finished.</summary>
internal static class Distributor
{
    // Enough to even out pieces of unequal length between two meetings.
    private const int PiecesPerThread = 4;

    /// <summary>Each piece's result, the same on every rank. It is null for a piece that a stop cut short or left out.</summary>
    /// <param name="context">The run.</param>
    /// <param name="stage">Names the work in the progress and the checkpoint.</param>
    /// <param name="count">The number of pieces.</param>
    /// <param name="work">
    /// Does a piece in the given context, which has one thread. The result may depend only on the index.
    /// </param>
    /// <param name="write">Writes a result as plain numbers and text.</param>
    /// <param name="read">
    /// Reads it back and checks it, with <see cref="Payload.Require"/>. Every result passes through it.
    /// </param>
    public static T?[] Distribute<T>(
        this RunContext context,
        string stage,
        int count,
        Func<int, RunContext, T> work,
        Action<BinaryWriter, T> write,
        Func<BinaryReader, T> read)
        where T : class
    {
        string key = context.NextKey(stage);
        var done = new byte[]?[count];
        if (context.MustStop)
        {
            return new T?[count];
        }

        // Each piece is a search with tables of its own.
        int atOnce = context.Memory is { IsStrict: true }
            ? (int)Math.Clamp(context.MemoryBytes / Tuning.Memory.BytesPerMember, 1, context.Threads)
            : context.Threads;

        // What is wrong with a checkpoint must show before anything is saved over it.
        T?[] Results() => Array.ConvertAll(done, bytes => bytes is null ? null : Payload.Read(bytes, read));
        Payload.Unpack(context.Checkpoints?.Load(key) ?? [], done);
        Results();
        while (done.Count(bytes => bytes is not null) is var finished && finished < count)
        {
            context.Report($"{stage}: {finished} of {count}");
            int[] mine = [.. Enumerable.Range(0, count).Where(i => done[i] is null && context.Ranks.Owns(i))
                .Take(PiecesPerThread * atOnce)];
            int taken = -1;
            context.ForEach(atOnce, _ =>
            {
                while (!context.MustStop && Interlocked.Increment(ref taken) is var k && k < mine.Length)
                {
                    T result = work(mine[k], context.ForPiece());
                    done[mine[k]] = context.MustStop ? null : Payload.Write(writer => write(writer, result));
                }
            });

            Meeting? meeting = context.Meet($"{key} {finished}", Payload.Pack(mine.Select(i => (i, done[i]))));
            Array.ForEach(meeting?.Messages ?? [], message => Payload.Unpack(message, done));
            if (meeting is not { SaveIsDue: false, Stop: null })
            {
                context.Checkpoints?.Save(key, Payload.Pack(done.Index()));
            }

            if (meeting is not { Stop: null })
            {
                break;
            }
        }

        return Results();
    }
}
