using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Terms;
using Tensite.Units;

namespace Tensite.Search.Priors;

/// <summary>What the user knows beforehand: a template, terms that must be there, and terms that must not.</summary>
internal sealed class Prior
{
    private readonly HashSet<string> _forbidden;
    private readonly HashSet<int> _forbiddenCosts;

    public Prior(RegressionTask task)
    {
        SearchOptions options = task.Options;
        MostTerms = options.MaxTerms;
        Template = options.Template is { } text ? Reading("the equation", text, () => new Template(task, text)) : null;
        Expression[] required = [.. options.Require.Select(term => Reading("'require'", term, () => Term(task, term)))];
        IEnumerable<LawTerm> requiredTerms =
            required.DistinctBy(term => term.Text).Select(term => new LawTerm(1, term, []) { IsGiven = true });
        Given = new Law([.. Template?.Terms ?? [], .. requiredTerms]);
        if (Given.Terms.Length > 64)
        {
            throw new InputException($"The equation has {Given.Terms.Length} terms, and at most 64 can be fitted.");
        }

        Expression[] forbidden =
            [.. options.Forbid.SelectMany(term => Monomials(Reading("'forbid'", term, () => Term(task, term))))];
        _forbidden = [.. forbidden.Select(term => term.Text)];

        // A listed term may count its scalar and its structure a little differently from their product.
        _forbiddenCosts = [.. forbidden.SelectMany(term => Enumerable.Range(Complexity.Of(term) - 2, 5))];
        if (required.FirstOrDefault(term => Monomials(term).Any(monomial => _forbidden.Contains(monomial.Text))) is { } both)
        {
            throw new InputException($"'{both}' is in both 'require' and 'forbid'. Take it out of one.");
        }
    }

    public Template? Template { get; }

    /// <summary>The terms that every law has.</summary>
    public Law Given { get; }

    public int MostTerms { get; }

    /// <summary>Whether anything is left to search for.</summary>
    public bool IsOpen => Template is null || Template.Functions.Count > 0;

    /// <summary>The only structures that further terms may have, if a template limits them.</summary>
    public IReadOnlyList<Word>? Structures => Template?.Functions.Select(function => function.Structure).ToList();

    public static Expression Parse(RegressionTask task, string text, Scope scope)
    {
        Expression form = scope.Parse(text);
        Field target = task.Problem.Target;
        if (form.Rank != target.Rank)
        {
            throw new InputException($"It is a {form.Type.RankName}, but '{target.Name}' is a {target.Type.RankName}.");
        }

        return task.Problem.Space is null
            && form.Nodes().Any(node => node is Operation operation && operation.Operator.IsDerivative())
            ? throw new InputException(
                "A derivative may stand only in a definition, unless 'derivative_order' or the weak form is set. Give it a name "
                    + "under [define].")
            : form;
    }

    public static void CheckUnits(RegressionTask task, IEnumerable<Summand> summands)
    {
        Field target = task.Problem.Target;
        foreach (Expression term in summands.Select(summand => summand.Monomial.Expression))
        {
            Dimension dimension = task.TypedScope.Parse(term.Text).Dimension;
            if (!task.CoefficientUnits.Contains(target.Dimension / dimension))
            {
                throw new InputException(
                    $"'{term}' is in {dimension}, but '{target.Name}' is in {target.Dimension}. "
                    + $"If its coefficient has a unit, add \"{target.Dimension / dimension}\" to 'coefficient_units'.");
            }
        }
    }

    public bool Allows(TermFamily family, int index) =>
        !_forbiddenCosts.Contains(family.Cost(index)) || Allows(family.Term(index));

    public bool Allows(Law law) =>
        law.Terms.Length <= Math.Max(MostTerms, Given.Terms.Length) && Array.TrueForAll(law.Terms, Allows);

    private bool Allows(LawTerm term) =>
        _forbidden.Count == 0 || term.IsGiven || !Monomials(term.Base).Any(monomial => _forbidden.Contains(monomial.Text));

    private static IEnumerable<Expression> Monomials(Expression term) =>
        Polynomial.Of(term).Terms.Select(summand => summand.Monomial.Expression);

    // A term without its numeric factor.
    private static Expression Term(RegressionTask task, string text)
    {
        IReadOnlyList<Summand> summands = Polynomial.Of(Parse(task, text, task.Scope)).Terms;
        CheckUnits(task, summands);
        return summands.Count == 0 ? throw new InputException("It is zero.")
            : Polynomial.Sum(
                summands.Select(summand => (summand.Coefficient / summands[0].Coefficient, summand.Monomial.Expression)));
    }

    private static T Reading<T>(string place, string text, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw new InputException($"In {place}, \"{(text.Length > 80 ? text[..77] + "..." : text)}\": {error.Message}", error);
        }
    }
}
