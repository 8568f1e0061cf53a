namespace Tensite.Execution;

/// <summary>What the ranks told each other when they met.</summary>
/// <param name="Messages">One for each rank.</param>
/// <param name="Stop">Why some rank must stop, and so all must.</param>
/// <param name="SaveIsDue">Whether rank 0 wants a checkpoint.</param>
internal sealed record Meeting(byte[][] Messages, StopReason? Stop, bool SaveIsDue);

/// <summary>
/// Keeps ranks in step. A clock or a signal may make one rank skip a stage that the others enter, so every meeting has the
/// same form and names its topic, and every rank ends with <see cref="Leave"/>. When topics differ, all ranks see it at the
/// same meeting and never meet again: none is left waiting.
/// </summary>
/// <param name="exchange">Null for a single process.</param>
internal sealed class RankGroup(IRankExchange? exchange = null)
{
    private const string LastTopic = "end";

    private bool _parted;

    public int Rank => exchange?.Rank ?? 0;

    public int Count => exchange?.Count ?? 1;

    /// <summary>Why another rank has stopped, if one has.</summary>
    public StopReason? Stop { get; private set; }

    /// <summary>Whether a piece of work, such as an island, falls to this rank.</summary>
    public bool Owns(int piece) => piece % Count == Rank;

    /// <summary>Waits for all ranks. Null if they have parted, and then <see cref="Stop"/> says why.</summary>
    /// <exception cref="InputException">The ranks went different ways although none was stopped.</exception>
    public Meeting? Meet(string topic, byte[] message, StopReason? stop, bool saveIsDue)
    {
        if (exchange is null || _parted)
        {
            return _parted ? null : new Meeting([message], stop, saveIsDue);
        }

        Envelope[] all =
            Array.ConvertAll(exchange.AllGather(new Envelope(topic, stop, saveIsDue, message).ToBytes()), Envelope.Read);
        Stop ??= all.Max(envelope => envelope.Stop);
        _parted = all.Any(envelope => envelope.Topic != topic);
        if (_parted && Stop is null)
        {
            throw new InputException(
                "The ranks have gone different ways. All must see the same data, settings and output folder, and run the same "
                + "version on the same kind of processor.");
        }

        return _parted ? null : new Meeting(Array.ConvertAll(all, envelope => envelope.Message), Stop, all[0].SaveIsDue);
    }

    /// <summary>
    /// Joins all ranks' bytes on rank 0. It may only follow a meeting, on a condition that all ranks saw there.
    /// </summary>
    public byte[] Collect(byte[] bytes) =>
        exchange is null ? bytes : Payload.Write(writer => Array.ForEach(exchange.Gather(bytes), writer.Write));

    /// <summary>The last call of every rank, however its run ended. Ranks that are still searching then stop.</summary>
    public Meeting? Leave(StopReason? stop, byte[] message)
    {
        Meeting? last = Meet(LastTopic, message, stop, saveIsDue: false);
        _parted = true;
        return last;
    }

    private sealed record Envelope(string Topic, StopReason? Stop, bool SaveIsDue, byte[] Message)
    {
        private static readonly StopReason?[] Stops = [null, StopReason.TimeLimit, StopReason.Cancelled, StopReason.MemoryLimit];

        public static Envelope Read(byte[] bytes) => Payload.Read(bytes, reader => new Envelope(
            reader.ReadString(),
            Stops[reader.ReadCount(Stops.Length - 1)],
            reader.ReadBoolean(),
            reader.ReadBytes(bytes.Length)));

        public byte[] ToBytes() => Payload.Write(writer =>
        {
            writer.Write(Topic);
            writer.Write(Array.IndexOf(Stops, Stop));
            writer.Write(SaveIsDue);
            writer.Write(Message);
        });
    }
}
