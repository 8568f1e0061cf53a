using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>The usual shapes of one scalar factor. Single moves reach them only through laws that fit badly.</summary>
internal sealed class Openings(SearchState state, FunctionSet functions, Forms forms, Leads leads)
{
    private readonly Linearisation _linearisation = new(state, functions, forms);

    public IEnumerable<Proposal> Propose(LawFit start, TermFamily family)
    {
        Lead<LawTerm>[] ranked =
            [.. leads.NewTerms(start.Weighted, start.Residual, [family]).OrderBy(lead => lead.Rating(Leads.Thrifty))];
        if (ranked is not [var best, ..])
        {
            return [];
        }

        IEnumerable<LawTerm> monomials = ranked.Select(lead => lead.Place).Distinct().Take(Leads.Tried)
            .Concat(Leads.Cheapest(family).Take(Leads.Tried))
            .DistinctBy(term => term.Key);
        LawTerm[] shifted = [.. Shifts(best).OrderBy(term => Complexity.Of(term.Scalar)).Take(Leads.Tried)];
        IEnumerable<Law> linearised = monomials.SelectMany(term => _linearisation.OfSums(start, term))
            .Concat(shifted.SelectMany(term => _linearisation.OfFunctions(start, term, best.Group)));
        return OfOneGroup(start.Law, best, shifted).Concat(linearised.Select(law => new Proposal(law)));
    }

    // The monomial times low powers of the group, in ascending order.
    private static IEnumerable<LawTerm> Shifts(Lead<LawTerm> lead) =>
        (lead.Group.IsPositive ? Enumerable.Range(-2, 5) : Enumerable.Range(0, 2))
        .Select(power => Moves.Times(lead.Place, lead.Group.Expression.Pow(power)));

    private IEnumerable<Proposal> OfOneGroup(Law given, Lead<LawTerm> lead, LawTerm[] shifted)
    {
        Group group = lead.Group;

        // A function times a low power, with or without a plain term beside it.
        IEnumerable<Proposal> proposals = shifted.Select(given.With).Prepend(given)
            .SelectMany(law => shifted.SelectMany(term => forms.ProposeAll(group, curve => law.With(term.With(curve)))));

        // A function times a sum of two powers. One power can mimic a change of the function, which makes false minima.
        proposals = proposals.Concat(shifted.Skip(1)
            .SelectMany(other => forms.Propose(group, curve => given.With(shifted[0].With(curve)).With(other.With(curve))))
            .Select(proposal => proposal with { Descents = 4 }));

        // Two functions, neither of which resembles their sum.
        proposals = proposals.Concat(shifted.SelectMany(
            term => forms.ProposePairs(group, (one, other) => given.With(term.With(one)).With(term.With(other)))));

        // A function times any power, which joins two power laws.
        return !group.IsPositive || !functions.Power ? proposals : proposals.Concat(forms.Propose(
            group, curve => given.With(shifted[0].With(new Curve(group.Expression.Pow(Curve.Constant(0)))).With(curve))));
    }
}
