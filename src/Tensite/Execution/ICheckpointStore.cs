namespace Tensite.Execution;

/// <summary>Keeps the state of a run's long stages, each under its own key. It is called by one thread at a time.</summary>
internal interface ICheckpointStore
{
    /// <summary>Whether it is time to save again.</summary>
    bool IsDue { get; }

    /// <summary>What an earlier run of the same data and settings saved, if anything.</summary>
    byte[]? Load(string key);

    /// <summary>Replaces one key's state and keeps the others. A failure is the store's to report: it must not throw.</summary>
    void Save(string key, byte[] state);
}
