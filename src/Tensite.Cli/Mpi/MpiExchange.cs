using System.Diagnostics;
using System.Runtime.InteropServices;
using Tensite.Execution;

namespace Tensite.Cli.Mpi;

/// <summary>
/// The system's MPI library, called directly. Open MPI's handles are addresses and MPICH's are integers; both travel as one
/// machine word, so one set of signatures serves both. MPI's own error handler ends the job if a call fails.
/// </summary>
internal sealed unsafe class MpiExchange : IRankExchange, IDisposable
{
    private const int MpichWorld = 0x44000000, MpichByte = 0x4c00010d, ThreadFunneled = 1;

    private readonly nint _library, _world, _byte;

    /// <exception cref="InputException">The library is missing, or does not belong to the launcher.</exception>
    public MpiExchange(Launcher launcher)
    {
        string mend =
            $"Load the MPI module that belongs to the launcher, or set {Launcher.LibraryVariable} to the path of its library, "
            + $"or to {Launcher.Off} for a search in each process.";
        string started = launcher.Ranks is { } ranks ? $"{ranks} ranks were started" : "An MPI launcher started this process";
        NativeHooks.Disable();
        _library = launcher.Libraries.Select(name => NativeLibrary.TryLoad(name, out nint handle) ? handle : 0)
            .FirstOrDefault(handle => handle != 0);
        if (_library == 0 || !NativeLibrary.TryGetExport(_library, "MPI_Iallgatherv", out _))
        {
            throw new InputException($"{started}, but {launcher.Libraries[0]} cannot be loaded as an MPI library. {mend}");
        }

        bool isOpenMpi = NativeLibrary.TryGetExport(_library, "ompi_mpi_comm_world", out nint world);
        (_world, _byte) = isOpenMpi ? (world, Export("ompi_mpi_byte")) : (MpichWorld, MpichByte);
        int provided, rank, count;
        ((delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread"))(null, null, ThreadFunneled, &provided);
        ((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(_world, &rank);
        ((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(_world, &count);
        (Rank, Count) = (rank, count);
        if (Count != (launcher.Ranks ?? Count))
        {
            Dispose();
            throw new InputException($"{started}, but the MPI library sees {Count}. {mend}");
        }
    }

    public int Rank { get; }

    public int Count { get; }

    /// <summary>
    /// The bytes that this rank received in each <see cref="AllGather"/>, and its seconds after all ranks had arrived.
    /// </summary>
    public List<(int Bytes, double Seconds)>? Log { get; init; }

    public byte[][] AllGather(byte[] message) => Exchange(message, toAll: true);

    public byte[][] Gather(byte[] message) => Exchange(message, toAll: false);

    public void Dispose() => ((delegate* unmanaged<int>)Export("MPI_Finalize"))();

    private byte[][] Exchange(byte[] message, bool toAll)
    {
        int[] lengths = Lengths(message.Length), starts = new int[Count];
        long begun = Stopwatch.GetTimestamp();
        if (lengths.Min() < 0 || lengths.Sum(length => (long)length) > Array.MaxLength)
        {
            throw new InputException("The ranks have more than 2 GB to exchange at once. Lower 'islands' or 'population'.");
        }

        for (int rank = 1; rank < Count; rank++)
        {
            starts[rank] = starts[rank - 1] + lengths[rank - 1];
        }

        bool receives = toAll || Rank == 0;
        var all = new byte[receives ? lengths.Sum() : 0];
        nint request = 0;
        fixed (byte* sent = message, received = all)
        fixed (int* counts = lengths, places = starts)
        {
            _ = toAll
                ? ((delegate* unmanaged<byte*, int, nint, byte*, int*, int*, nint, nint, nint*, int>)Export("MPI_Iallgatherv"))(
                    sent, message.Length, _byte, received, counts, places, _byte, _world, &request)
                : ((delegate* unmanaged<byte*, int, nint, byte*, int*, int*, nint, int, nint, nint*, int>)Export("MPI_Igatherv"))(
                    sent, message.Length, _byte, received, counts, places, _byte, 0, _world, &request);
            Wait(&request);
        }

        (toAll ? Log : null)?.Add((all.Length, Stopwatch.GetElapsedTime(begun).TotalSeconds));
        return receives ? [.. starts.Select((start, rank) => all[start..(start + lengths[rank])])] : [];
    }

    private int[] Lengths(int length)
    {
        var lengths = new int[Count];
        nint request = 0;
        fixed (int* received = lengths)
        {
            ((delegate* unmanaged<int*, int, nint, int*, int, nint, nint, nint*, int>)Export("MPI_Iallgather"))(
                &length, sizeof(int), _byte, received, sizeof(int), _byte, _world, &request);
            Wait(&request);
        }

        return lengths;
    }

    // MPI's blocking calls spin, which would take a shared processor from the rank that is being waited for.
    private void Wait(nint* request)
    {
        var test = (delegate* unmanaged<nint*, int*, byte*, int>)Export("MPI_Test");
        byte* status = stackalloc byte[128];
        long start = Stopwatch.GetTimestamp();
        for (int polls = 1, done = 0; test(request, &done, status) == 0 && done == 0; polls++)
        {
            if (polls % 64 == 0)
            {
                Thread.Sleep(Stopwatch.GetElapsedTime(start).TotalMilliseconds < 2 ? 0 : 1);
            }
        }
    }

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);
}
