using Tensite.Fitting;
using Tensite.Observations;

namespace Tensite.Search;

/// <summary>The recommended law, with all that is known about it.</summary>
/// <param name="State">The search that found it.</param>
/// <param name="Pool">The laws that it was chosen from. On large data they are fitted on more rows than the search's.</param>
/// <param name="Candidate">Its fit on that pool's sample.</param>
/// <param name="Equation">As it is reported.</param>
/// <param name="Diagnosis">What is wrong with the fit.</param>
internal sealed record ChosenLaw(
    SearchState State, CandidatePool Pool, Candidate Candidate, Equation Equation, Diagnosis Diagnosis)
{
    /// <summary>At most so many rows that are no outliers, in the channels as they were measured.</summary>
    public Sample Ordinary(int rows)
    {
        Sample sample = Candidate.Ordinary().AtMost(rows);
        return sample.With(sample.Observation.Unrotated);
    }
}

internal enum Severity
{
    /// <summary>Something that was recognised or assumed.</summary>
    Notice,

    /// <summary>A reason for care that leaves the verdict as it is.</summary>
    Warning,

    /// <summary>A warning that makes the verdict partial.</summary>
    Doubt,
}

/// <summary>Something that the user is told, in whole sentences.</summary>
internal sealed record Finding(Severity Severity, string Text);

/// <summary>Looks for one kind of fault in the recommended law or its data. The verdict follows from all findings.</summary>
internal interface IDiagnostic
{
    IEnumerable<Finding> Examine(ChosenLaw chosen);

    /// <summary>Is called instead when there is no law to recommend, and may say why.</summary>
    IEnumerable<Finding> ExamineFailure(SearchState state) => [];
}

/// <summary>Adds what a capability knows to the result.</summary>
internal interface IAnnotator
{
    /// <summary>Is called for each equation of the front, with the numbers that it was written from.</summary>
    Equation Annotate(Equation equation, Estimate estimate) => equation;

    /// <summary>Is called once, after the verdict, if there is a recommended law.</summary>
    Result Annotate(Result result, ChosenLaw chosen) => result;
}
