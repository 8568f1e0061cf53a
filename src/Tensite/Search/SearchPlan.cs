using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search;

/// <summary>The parts that one automatic search is put together from. The observation comes with the problem.</summary>
internal sealed record SearchPlan
{
    /// <summary>Each makes a source for one sample, given the products of the inputs there.</summary>
    public required IReadOnlyList<Func<ProductTerms, ITermSource>> TermSources { get; init; }

    /// <summary>Derivatives reach ranks and units that no product of the inputs has.</summary>
    public bool TermsHoldDerivatives { get; init; }

    public required IFitter Fitter { get; init; }

    /// <summary>In the order in which they are asked.</summary>
    public required IReadOnlyList<IStage> Stages { get; init; }

    /// <summary>By default the law is chosen by likelihood, and confirmed on held-out blocks.</summary>
    public IModelChoice? Choice { get; init; }

    public required IReadOnlyList<IDiagnostic> Diagnostics { get; init; }

    public required IReadOnlyList<IAnnotator> Annotators { get; init; }

    /// <summary>Where the problem was restated: turns the finished result into one for the problem that was asked.</summary>
    public Func<Result, Result> Translate { get; init; } = result => result;
}
