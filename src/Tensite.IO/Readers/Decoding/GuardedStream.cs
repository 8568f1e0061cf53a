using System.Runtime.CompilerServices;

namespace Tensite.IO.Readers.Decoding;

/// <summary>
/// Stands between a file and a package that trusts it. Pointers in a damaged file may form a loop, which ends here as an
/// exception instead of a hang or a stack overflow.
/// </summary>
internal sealed class GuardedStream(Stream inner) : Stream
{
    private const double SlowestBytesPerSecond = 5e6;

    // Indexes and heaps are read again for each object, so a sound file is read many times over.
    private long _budget = (32 << 20) + 256 * inner.Length;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = inner.Length;

    public override long Position { get => inner.Position; set => inner.Position = value; }

    /// <summary>Runs a package's reader, whose every failure means that it cannot make sense of the file.</summary>
    public static void Read(DataSource source, string format, Action<Stream> read)
    {
        using Stream stored = source.OpenSeekable();
        using var guarded = new GuardedStream(stored);
        try
        {
            Task reading = Task.Factory.StartNew(() => read(guarded), TaskCreationOptions.LongRunning);
            guarded.Watch(reading);
            reading.GetAwaiter().GetResult();
        }
        catch (OutOfMemoryException)
        {
            throw new InputException($"{source.Path}: the memory ran out while this {format} file was read. "
                + "If it is not corrupt, save a part of the data.");
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"{source.Path}: this {format} file cannot be read ({error.Message.TrimEnd('.')}). "
                + "If it is not cut off or corrupt, save its arrays in another format, such as .npz.", error);
        }
    }

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        int count = inner.Read(buffer);
        _budget -= count + 8;
        return _budget < 0 ? throw new InvalidDataException("Its structure runs in a circle.")
            : count == 0 && !buffer.IsEmpty ? throw new EndOfStreamException("It ends too soon.")
            : count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    // A loop that reads nothing cannot be stopped, only left behind. CPU time is counted, so a busy machine does no harm.
    private void Watch(Task reading)
    {
        var patience = TimeSpan.FromSeconds(10 + Length / SlowestBytesPerSecond);
        (long budget, TimeSpan since) = (0, default);
        while (Task.WaitAny([reading], 500) < 0)
        {
            if (Volatile.Read(ref _budget) != budget)
            {
                (budget, since) = (_budget, Environment.CpuUsage.TotalTime);
            }
            else if (Environment.CpuUsage.TotalTime - since > patience)
            {
                throw new InvalidDataException("Decoding makes no progress.");
            }
        }
    }
}
