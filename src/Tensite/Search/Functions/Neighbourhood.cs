using System.Numerics;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>The laws one step richer than a given one. They are general moves, not known models.</summary>
internal sealed class Neighbourhood(SearchState state)
{
    // A whole or half power of the group is the difference between two spellings of many functions.
    private static readonly double[] ShiftedPowers = [0, -1, 1, -0.5, 0.5];

    private readonly CurveLibrary _curves = new(state.Functions, state.CurveSample);
    private readonly GroupScreen _screen = new(state.Groups, state.CurveSample.Count, state.Context);
    private readonly CurveEdits _edits = new(state.Functions, state.Groups, state.CurveSample);

    public InitialGuesses InitialGuesses => field ??= new InitialGuesses(state, _curves, _screen);

    /// <summary>Multiplies the monomial of each term that has the curve.</summary>
    public static Law Shift(Law law, Curve curve, Expression factor) =>
        law.Change(law.Holders(curve), term => Times(term, factor));

    /// <summary>With a new curve on some terms or in a new term, or with a curve changed or spread.</summary>
    public IEnumerable<Proposal> Richer(LawFit fit, IReadOnlyList<TermFamily> families)
    {
        Law law = fit.Law;
        IEnumerable<TermFamily> used = families.Where(family => law.Terms.Length == 0 || Members(law, family) != 0);
        Func<IEnumerable<Proposal>>[] moves =
        [
            () => Replacements(fit, families),
            () => Attachments(fit),
            () => Additions(law, _screen.NewTerms(fit.Weighted, fit.Residual, used)),
            () => law.OwnCurves.SelectMany(curve => Changes(law, curve)).Select(changed => new Proposal(changed)),
        ];
        int most = Tuning.Curves.MostConstants + state.Given.Constants.Length;
        foreach (Proposal proposal in state.Context.Map(moves, move => move().ToList()).SelectMany(proposals => proposals))
        {
            if (proposal.Law.Constants.Length <= most)
            {
                yield return proposal;
            }
        }
    }

    /// <summary>All terms of one structure, or all those without a curve, give way to a single one with a curve.</summary>
    public IEnumerable<Proposal> Replacements(LawFit fit, IReadOnlyList<TermFamily> families) => families.SelectMany(family =>
    {
        ulong members = Members(fit.Law, family), plain = members & fit.Law.Where(term => term.Curves.Length == 0);
        return Replacements(fit, family, members).Concat(plain == members ? [] : Replacements(fit, family, plain));
    });

    /// <summary>With another function of the same group in place of a curve.</summary>
    public IEnumerable<Proposal> Substitutes(Law law) =>
        from curve in law.OwnCurves
        from argument in _edits.GroupsIn(curve.Form)
        from power in ShiftedPowers
        where power == 0 || argument.IsPositive
        let shifted = Shift(law, curve, argument.Expression.Pow(power))
        from proposal in _curves.ProposeAll(argument, other => shifted.Replace(curve, other))
        select proposal;

    public static LawTerm Times(LawTerm term, Expression factor) =>
        term with { Scalar = PowerProduct.Canonical(term.Scalar * factor) };

    private IEnumerable<Proposal> Replacements(LawFit fit, TermFamily family, ulong subset)
    {
        if (BitOperations.PopCount(subset) < 2)
        {
            return [];
        }

        double[] uncovered = Contribution(fit, subset);
        Kernels.AddScaled(fit.Residual, 1, uncovered);
        double tolerated = Math.Max(
            Tuning.Curves.ToleratedGrowth * fit.SumOfSquares, Tuning.Curves.ToleratedShare * Kernels.Dot(uncovered, uncovered));
        return Additions(
            new Law(fit.Law.Terms.Where((_, k) => (subset >> k & 1) == 0)),
            _screen.NewTerms(fit.Weighted, uncovered, [family]).Where(at => at.Left < tolerated));
    }

    private static ulong Members(Law law, TermFamily family) =>
        law.Where(term => term.Structure.Text == family.Structure.Expression.Text);

    private static double[] Contribution(LawFit fit, ulong subset) =>
        fit.Prediction([.. fit.Coefficients.Select((coefficient, k) => (subset >> k & 1) != 0 ? coefficient : 0)]);

    private IEnumerable<Law> Changes(Law law, Curve curve)
    {
        foreach (Expression edited in _edits.Richer(curve.Valued()))
        {
            yield return law.Replace(curve, new Curve(edited));
        }

        foreach (Expression leaf in CurveEdits.Leaves(curve.Form).DistinctBy(leaf => leaf.Text))
        {
            yield return Shift(law, curve, leaf);
            yield return Shift(law, curve, 1 / leaf);
        }

        foreach ((int k, LawTerm term) in law.Terms.Index().Where(term => !term.Item.IsGiven))
        {
            yield return term.Curves.Contains(curve)
                ? law.With(term.Without(curve))
                : law.Change(1UL << k, own => own.With(curve));
        }
    }

    // A function of a group on one term, on terms that belong together, on all but one, or on all.
    private IEnumerable<Proposal> Attachments(LawFit fit)
    {
        Law law = fit.Law;
        IEnumerable<ulong> subsets = law.Terms.SelectMany(term => new[]
        {
            law.Where(other => other == term),
            law.Where(other => other.Structure.Text == term.Structure.Text),
            law.Where(other => other.Curves.SequenceEqual(term.Curves)),
            law.Where(other => other != term),
        }).Append(law.Where(_ => true)).Where(subset => subset != 0).Distinct();
        return GroupScreen.Promising(
            subsets.SelectMany(subset => _screen.Screen(subset, 0, Contribution(fit, subset), fit.Residual)))
            .SelectMany(at => _curves.Propose(at.Group, curve => law.Change(at.Place, term => term.With(curve))));
    }

    private IEnumerable<Proposal> Additions(Law law, IEnumerable<Placement<LawTerm>> placements) =>
        GroupScreen.Promising(placements).SelectMany(at => _curves.Propose(at.Group, curve => law.With(at.Place.With(curve))));
}
