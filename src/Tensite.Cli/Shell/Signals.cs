using System.Runtime.InteropServices;

namespace Tensite.Cli.Shell;

/// <summary>The first Ctrl-C, SIGTERM or SIGHUP asks the work to stop and keep what it has. A later one ends it.</summary>
internal sealed class Signals : IDisposable
{
    // Wrappers such as timeout and mpirun pass one signal on twice, within milliseconds.
    private const int EchoMilliseconds = 1000;

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration _interrupt, _terminate, _hangUp;
    private readonly Lock _gate = new();
    private long _first;
    private bool _isDisposed;

    public Signals()
    {
        _interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
        _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle);

        // Under nohup it stays ignored.
        _hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Handle);
    }

    public CancellationToken Token => _source.Token;

    public void Stop()
    {
        lock (_gate)
        {
            if (!_isDisposed)
            {
                _source.Cancel();
            }
        }
    }

    public void Dispose()
    {
        _interrupt.Dispose();
        _terminate.Dispose();
        _hangUp.Dispose();

        // A handler may be running still, and an exception in it would end the process.
        lock (_gate)
        {
            _isDisposed = true;
            _source.Dispose();
        }
    }

    private void Handle(PosixSignalContext signal)
    {
        Interlocked.CompareExchange(ref _first, Environment.TickCount64, 0);

        // A terminal that closes may hang up several times, and nobody is there who asks for haste.
        signal.Cancel = signal.Signal == PosixSignal.SIGHUP || Environment.TickCount64 - _first < EchoMilliseconds;
        if (signal.Cancel)
        {
            Stop();
        }
    }
}
