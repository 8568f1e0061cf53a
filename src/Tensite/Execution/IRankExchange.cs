namespace Tensite.Execution;

/// <summary>
/// The processes that run one search together. Every rank must make the same calls in the same order, from the thread that
/// started the search.
/// </summary>
internal interface IRankExchange
{
    /// <summary>This process, from 0.</summary>
    int Rank { get; }

    int Count { get; }

    /// <summary>Gives every rank the messages of all, in the order of the ranks.</summary>
    byte[][] AllGather(byte[] message);

    /// <summary>Gives rank 0 the messages of all, and the others none.</summary>
    byte[][] Gather(byte[] message);
}
