using System.Diagnostics;
using Tensite.Cli.Shell;
using Tensite.Derivatives;
using Tensite.Expressions;

namespace Tensite.Cli.Output;

/// <summary>Keeps one status line up to date on a terminal. Work that ends quickly never shows it.</summary>
internal sealed class LiveProgress : IProgress<SearchProgress>, IDisposable
{
    private const int DelayMilliseconds = 400;
    private const int PeriodMilliseconds = 100;
    private const int BarLength = 20;

    private readonly Terminal _terminal;
    private readonly Timer? _timer;
    private readonly Lock _gate = new();
    private readonly long _start;
    private volatile Func<string>? _line;
    private bool _ended;

    /// <param name="terminal">Where to show it.</param>
    /// <param name="start">The timestamp from which time is counted.</param>
    public LiveProgress(Terminal terminal, long start)
    {
        (_terminal, _start) = (terminal, start);
        bool isShown = terminal.LiveWidth is not null || terminal.LogsStatus;
        _timer = !isShown ? null : new Timer(_ => Draw(), null, DelayMilliseconds, PeriodMilliseconds);
    }

    public void Stage(string words) => _line = () => words;

    public void Training(TrainingProgress state) => _line = () =>
        $"training [{new string('#', (int)(BarLength * Math.Clamp(state.Fraction, 0, 1))),-BarLength}] {state.Stage}, "
        + $"misfit {Numbers.Short(state.Loss, 2)}";

    public void Report(SearchProgress value) => _line = () => value.Stage
        + (value.Generation > 0 ? $", generation {value.Generation}" : "")
        + (value.Loss is { } loss ? $", loss {Numbers.Short(loss, 3)}" : "")
        + (value.Expression is { } best ? $": {NumberRounding.Round(best, 3)}" : "");

    public void Dispose()
    {
        lock (_gate)
        {
            _ended = true;
            _timer?.Dispose();
            _terminal.Tell("");
        }
    }

    private void Draw()
    {
        lock (_gate)
        {
            if (!_ended && _line is { } line)
            {
                _terminal.Status(
                    FormattableString.Invariant($"{Stopwatch.GetElapsedTime(_start).TotalSeconds,5:F1} s  {line()}"));
            }
        }
    }
}
