using System.Diagnostics;
using Tensite.Execution;

namespace Tensite.IO.Checkpoints;

/// <summary>Keeps a search's state in one file. A write that fails is told once, and the search goes on.</summary>
/// <param name="path">The file.</param>
/// <param name="problem">What is being searched.</param>
/// <param name="options">And how.</param>
/// <param name="warn">Is told of a failed write.</param>
internal sealed class CheckpointStore(string path, Problem problem, SearchOptions options, Action<string> warn) : ICheckpointStore
{
    private const double FirstWait = 0.5, LongestWait = 60;

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly Lazy<Fingerprint> _fingerprint = new(() => Fingerprint.Of(problem, options));
    private Dictionary<string, byte[]> _states = [];
    private double _dueAt = FirstWait;
    private bool _hasWarned;

    /// <summary>For every rank but the first.</summary>
    public bool IsReadOnly { get; init; }

    /// <summary>Whether the file is this search's.</summary>
    public bool IsCurrent { get; private set; }

    public bool IsDue => Seconds >= _dueAt;

    private double Seconds => Stopwatch.GetElapsedTime(_start).TotalSeconds;

    /// <exception cref="InputException">The file cannot be read, is not whole, or belongs to another search.</exception>
    public void Resume() => (_states, IsCurrent) = (CheckpointFile.Read(path, _fingerprint.Value), true);

    public byte[]? Load(string key) => _states.GetValueOrDefault(key);

    public void Save(string key, byte[] state)
    {
        _states[key] = state;
        Write();
    }

    /// <summary>
    /// Leaves a file of this search if it is unfinished, even without any state, to show whose the folder's result is. A file
    /// of an earlier search goes with that search's result.
    /// </summary>
    public void Close(bool isFinished)
    {
        if (!IsCurrent && !isFinished)
        {
            Write();
        }

        if (!IsCurrent && File.Exists(path))
        {
            Attempt(() => File.Delete(path));
        }
    }

    // A crash loses at most a third of the work or a minute, and writing takes at most a twentieth of the time.
    private void Write()
    {
        double before = Seconds;
        IsCurrent |= Attempt(() => CheckpointFile.Write(path, _fingerprint.Value, _states));
        _dueAt = Seconds + Math.Max(Math.Clamp(Seconds / 2, FirstWait, LongestWait), 20 * (Seconds - before));
    }

    private bool Attempt(Action change)
    {
        try
        {
            if (!IsReadOnly)
            {
                change();
            }

            return !IsReadOnly;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (!_hasWarned)
            {
                warn($"{path} cannot be written ({error.Message.TrimEnd('.')}). The search goes on, but may not be resumable.");
            }

            _hasWarned = true;
            return false;
        }
    }
}
