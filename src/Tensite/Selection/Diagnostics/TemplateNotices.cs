using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Search.Priors;
using Tensite.Terms;

namespace Tensite.Selection.Diagnostics;

/// <summary>Says what became of the terms and unknowns that the user gave.</summary>
internal sealed class TemplateNotices : IDiagnostic
{
    public IEnumerable<Finding> Examine(ChosenLaw chosen) =>
        Notices(chosen.State, chosen.Candidate).Select(text => new Finding(Severity.Notice, text));

    private static IEnumerable<string> Notices(SearchState state, Candidate candidate)
    {
        foreach (LawTerm term in state.Prior.Given.Terms.ExceptBy(candidate.Law.Terms.Select(term => term.Key), term => term.Key))
        {
            yield return $"The given term {term.Base} is zero in this data, or follows from the others, so it was left out.";
        }

        if (state.Prior.Template is not { } template)
        {
            yield break;
        }

        foreach (string name in template.Unknowns.Where(name => !Template.IsFunction(name)))
        {
            string hint = Spelling.Hint(name, state.Task.Scope.Names.Keys);
            yield return $"'{name}' is no input, so it was fitted as an unknown constant.{hint}";
        }

        foreach ((string name, Word structure) in template.Functions)
        {
            bool IsPart(LawTerm term) => !term.IsGiven && term.Structure.Text == structure.Expression.Text;
            Expression value = LawText.PartialSum(candidate, IsPart, term => term with { Structure = 1 });
            yield return $"{name} = {NumberRounding.Round(value.Text, 6)}";
        }
    }
}
