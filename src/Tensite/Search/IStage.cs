namespace Tensite.Search;

/// <summary>One step of the automatic search. It offers laws to the pool, and keeps no state between runs.</summary>
internal interface IStage
{
    /// <summary>Whether the diagnosis of the best law so far calls for this stage.</summary>
    bool IsCalledFor(SearchState state);

    /// <summary>The state to go on with: the same, unless the stage has started afresh.</summary>
    SearchState Run(SearchState state);
}
