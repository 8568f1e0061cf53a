using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>Whole shapes for one scalar factor, which single moves reach only through laws that fit badly.</summary>
internal sealed class InitialGuesses(SearchState state, CurveLibrary curves, GroupScreen screen)
{
    private readonly Linearisation _linearisation = new(state, curves);

    public IEnumerable<Proposal> Propose(LawFit start, TermFamily family)
    {
        Placement<LawTerm>[] ranked = [.. screen.NewTerms(start.Weighted, start.Residual, [family])
            .OrderBy(placement => placement.Rating(Tuning.Curves.HighScreeningPrice))];
        if (ranked is not [var best, ..])
        {
            return [];
        }

        IEnumerable<LawTerm> monomials = ranked.Select(placement => placement.Place).Distinct().Take(Tuning.Curves.PlacesTried)
            .Concat(GroupScreen.Cheapest(family).Take(Tuning.Curves.PlacesTried))
            .DistinctBy(term => term.Key);
        LawTerm[] shifted = [.. Shifts(best).OrderBy(term => Complexity.Of(term.Scalar)).Take(Tuning.Curves.PlacesTried)];
        IEnumerable<Law> linearised = state.Context.Map([.. monomials], term => _linearisation.OfSums(start, term).ToList())
            .SelectMany(laws => laws)
            .Concat(shifted.SelectMany(term => _linearisation.OfFunctions(start, term, best.Group)));
        return OfOneGroup(start.Law, best.Group, shifted).Concat(linearised.Select(law => new Proposal(law)));
    }

    // The monomial times the powers of the group up to the second.
    private static IEnumerable<LawTerm> Shifts(Placement<LawTerm> placement) =>
        (placement.Group.IsPositive ? Enumerable.Range(-2, 5) : Enumerable.Range(0, 2))
        .Select(power => Neighbourhood.Times(placement.Place, placement.Group.Expression.Pow(power)));

    private IEnumerable<Proposal> OfOneGroup(Law given, Group argument, LawTerm[] shifted)
    {
        // Any function times a low power, with or without a plain term beside it. The next lower power can cancel a pole.
        IEnumerable<LawTerm> Beside(LawTerm term) =>
            argument.IsPositive
                ? shifted.Append(Neighbourhood.Times(term, argument.Power(-1))).DistinctBy(plain => plain.Key)
                : shifted;
        IEnumerable<Proposal> single =
            from term in shifted
            from law in Beside(term).Select(given.With).Prepend(given)
            from proposal in curves.ProposeAll(argument, curve => law.With(term.With(curve)))
            select proposal;

        // Two functions, neither of which resembles their sum.
        IEnumerable<Proposal> pairs = shifted.SelectMany(
            term => curves.ProposePairs(argument, (one, other) => given.With(term.With(one)).With(term.With(other))));
        return single.Concat(pairs);
    }
}
