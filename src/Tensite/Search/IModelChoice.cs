using Tensite.Fitting;

namespace Tensite.Search;

/// <summary>Picks the recommended law from a pool.</summary>
internal interface IModelChoice
{
    /// <summary>For each row of the pool's sample, the number from 0 of the rows that it is held out with.</summary>
    int[] Folds(CandidatePool pool);

    /// <summary>Null if the pool is empty.</summary>
    Candidate? Choose(CandidatePool pool);
}
