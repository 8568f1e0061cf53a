using Tensite.Constraints;
using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Search;
using Tensite.Terms;
using Tensite.Units;

namespace Tensite.Closures;

/// <summary>
/// Builds closures in two steps. A core meets the equalities and the limits by construction. Bounded terms that disturb neither
/// are then added to it.
/// </summary>
/// <param name="state">Its pool gets the laws.</param>
/// <param name="weighted">The weights to search under.</param>
/// <param name="checker">The constraints, if there are any.</param>
internal sealed class ClosureSearch(SearchState state, WeightedSample weighted, ConstraintChecker? checker)
{
    // The coefficient that an equality gives is a simple fraction, if it is this close to one.
    private const double Rounding = 1e-8;

    /// <param name="wantsBoundedTerms">Is asked once the cores are in the pool.</param>
    public void Run(Func<bool> wantsBoundedTerms)
    {
        if (!state.IsOpen || !weighted.Sample.IsPointwise || !state.Library.ListsProducts)
        {
            return;
        }

        state.Context.Report("building closures", state.Generations);
        Law anchor = WithLeadingPart(Anchored(state.Given)), core = anchor;
        Offer([core]);
        if (checker is not null && checker.Limits.Any(limit => limit.Law is not null))
        {
            List<Law> blends = [.. new LimitForms(state, weighted, checker).Around(core)];
            Offer(blends);
            IEnumerable<Candidate> admitted = blends.Select(state.Pool.Find).OfType<Candidate>();
            core = admitted.MinBy(one => one.NegLogLikelihood + BoundedSubsets.PenaltyFor(weighted).Of(one.Law))?.Law ?? core;
        }

        if (core.Terms.Length < state.Prior.MostTerms && !state.Pool.Best.IsExact && wantsBoundedTerms())
        {
            AddBoundedTerms(new BoundedSubsets(state, weighted, checker, anchor, core));
        }
    }

    private void Offer(IEnumerable<Law> laws) => state.Pool.Offer(weighted, laws.Where(state.Prior.Allows));

    // Adds the one term that meets the equalities, such as 2/3*k*I for tr(R) == 2*k, if they need one.
    private Law Anchored(Law given)
    {
        if (checker is null || given.Terms.Any(term => term.Coefficient is not null) || !checker.Equalities.Any())
        {
            return given;
        }

        IEnumerable<LawTerm> terms = state.Library.List(new TermBudget(Tuning.Subsets.FirstList, Tuning.Bounded.Products))
            .SelectMany(family => Enumerable.Range(0, family.Count).Select(family.Term)).OrderBy(term => term.Cost);
        foreach (LawTerm term in terms)
        {
            Cut[] tangents =
                [.. checker.Equalities.SelectMany(equality => checker.Tangents(equality, term.Base, checker.Moderate.Points))];
            double[] along = Cut.Apply(tangents, checker.Domain.Of([.. tangents.Select(cut => cut.Point)]).Values(term.Base));
            double needed = new QrFactorization([along]).Solve([.. tangents.Select(cut => cut.Bound)]).Coefficients[0];
            if (Array.TrueForAll(tangents, cut => Math.Abs(cut.Bound) < Rounding))
            {
                break;
            }

            double coefficient = Rational.Near(needed, 12, Rounding * Math.Abs(needed))?.Value ?? needed;
            var values = LawValues.Of(coefficient * term.Base, checker.Moderate);
            if (checker.Equalities.All(equality => equality.IsMetBy(equality.Margins(values).Min())))
            {
                return given.Terms.Any(other => other.Base.Text == term.Base.Text)
                    ? given
                    : given.With(term with { Coefficient = coefficient });
            }
        }

        return given;
    }

    // Of a limit's law such as p*I - 2*mu*S, the part that dominates stays as it is, and only the correction is damped.
    private Law WithLeadingPart(Law anchor)
    {
        if (anchor.Terms.Length > 0 || state.Prior.Template is not null || checker?.Limits is not [{ Law: { } law } limit])
        {
            return anchor;
        }

        IReadOnlyList<Summand> parts = Polynomial.Of(law).Terms;
        Expression[] leading =
            [.. parts.Select(part => part.Coefficient * part.Monomial.Expression).Where(part => !limit.Outruns(part, law))];
        return leading.Length < parts.Count ? new Law(leading.Select(Blend.Fixed)) : anchor;
    }

    private void AddBoundedTerms(BoundedSubsets subsets)
    {
        var basis = new BoundedBasis(state.Library.Products);
        var budget = new TermBudget(int.MaxValue, int.MaxValue);
        Dictionary<double, (BoundedTerms Terms, double Score)> scanned = [];
        void Scan(IEnumerable<double> scales)
        {
            foreach (double decades in scales.TakeWhile(_ => !state.Context.MustStop))
            {
                var terms = new BoundedTerms(basis, decades);
                scanned[decades] =
                    (terms, subsets.Search(terms.List(budget), Tuning.Bounded.ScanWidth, Tuning.Bounded.ScanTerms).Score);
            }
        }

        BoundedTerms? Best() => scanned.Values.OrderBy(one => one.Score).Select(one => one.Terms).FirstOrDefault();
        const double Step = Tuning.Bounded.ScaleStep;
        int steps = basis.Groups.Count == 0 ? 0 : (int)((Tuning.Bounded.HighestScale - Tuning.Bounded.LowestScale) / Step);
        Scan(Enumerable.Range(0, steps + 1).Select(i => Tuning.Bounded.LowestScale + i * Step));
        Scan(steps > 0 && Best() is { } coarse ? [coarse.Decades - Step / 2, coarse.Decades + Step / 2] : []);
        if (Best() is not { } best)
        {
            return;
        }

        // Without constraints, the earlier stages have tried the plain products.
        IEnumerable<TermFamily> products = checker is null
            ? []
            : state.Library.List(new TermBudget(Tuning.Bounded.Products, Tuning.Bounded.Products));

        // One term may saturate where another still grows. A second scale makes a law harder to read, so it costs more.
        IEnumerable<TermFamily> elsewhere = scanned.Values.Select(one => one.Terms)
            .Where(terms => terms.Decades % 1 == 0 && Math.Abs(terms.Decades - best.Decades) >= 1)
            .SelectMany(terms => terms.List(budget with { Most = Tuning.Bounded.FactorsAtSecondScale * basis.Shapes.Count }))
            .Select(family =>
                family with { Structure = family.Structure with { Cost = family.Structure.Cost + Tuning.Bounded.SecondScale } });
        List<TermFamily> families = [.. best.List(budget), .. elsewhere, .. products];
        state.TermsListed += families.Sum(family => family.Count);
        int width = (int)Math.Ceiling(Tuning.Bounded.BeamWidth * Math.Sqrt(state.Effort));
        IReadOnlyList<Law> laws = subsets.Search(families, width, Tuning.Bounded.MostTerms).Laws;
        Offer(laws);
        IEnumerable<Law> leaders = laws.DistinctBy(law => law.Terms.Length).Where(IsNearlyExact);
        Offer(leaders.Select(law => Refined(law, WithFreeScales(law, basis, best))).OfType<Law>());
    }

    private Law? Refined(Law law, Law freer)
    {
        LawFit fit = VariableProjection.Improve(new LawFit(weighted, freer), Tuning.Fits.Steps);
        return fit.SumOfSquares < Tuning.Bounded.FreeScaleShare * new LawFit(weighted, law).SumOfSquares ? fit.Law : null;
    }

    private bool IsNearlyExact(Law law) =>
        state.Pool.Find(law) is { } found && state.Diagnose(found, 1).Unexplained < Tuning.Bounded.NearlyExact;

    private static Law WithFreeScales(Law law, BoundedBasis basis, BoundedTerms terms)
    {
        var free = terms.SquaredScales.Zip(basis.Groups).Index().ToDictionary(
            scale => scale.Item.First.Text,
            scale =>
                scale.Item.Second.SquaredScale(new Parameter($"c_q{scale.Index + 1}", scale.Item.Second.Weight(terms.Decades))));
        return new Law(law.Terms.Select(term =>
        {
            Expression scalar = term.Scalar.Replace(node => free.GetValueOrDefault(node.Text));
            return scalar == term.Scalar ? term : (term with { Scalar = 1 }).With(new Curve(scalar));
        }));
    }
}
