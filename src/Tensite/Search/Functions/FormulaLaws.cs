using Tensite.Evaluation;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Search.Formulas;
using Tensite.Terms;

namespace Tensite.Search.Functions;

/// <summary>Poses scalar factors to the search for formulas, and puts laws together from what it finds.</summary>
internal sealed class FormulaLaws(SearchState state)
{
    private readonly FormulaSpace _space = new(
        new GroupBasis(state.Library.Products, state.CurveSample),
        [.. state.Functions.Rows.Select(row => new ScalarFunction(row))],
        state.Pool.Penalty,
        state.Task.Options.Seed,
        state.Context);

    /// <summary>The best laws where each row has one value and every term one structure.</summary>
    public IEnumerable<Law> OfScalar(TermFamily family, WeightedSample weighted, FormulaBudget budget)
    {
        // The best law may be far off, so of its weights only those count that set a row aside.
        Sample sample = state.CurveSample;
        double[] structure = weighted.Structure(family.Structure.Expression);
        double[] weights = [.. sample.Column(family.Structure.Expression)
            .Select((value, p) => structure[p] == 0 ? 0 : value * Math.Sqrt(sample.PointWeights?[p] ?? 1))];
        double[] rest = FactorIsolation.WithoutGivenTerms(new LawFit(weighted, state.Pool.Best.Law));
        var target = new ScalarTarget(Quotient(rest, structure), weights, sample.Resolution);
        return Search(target, family, [], budget).Select(found => WithGivenTerms(found.Terms)).Where(state.Prior.Allows);
    }

    /// <summary>The law of each factor's best formula, and that of the runners-up.</summary>
    public IEnumerable<Law> OfFactors(List<IsolatedFactor> factors, FormulaBudget budget)
    {
        List<List<Found>> all = [];
        foreach (IsolatedFactor factor in factors.TakeWhile(_ => !state.Context.MustStop))
        {
            (WeightedSample problem, double[] weights) = (factor.Problem, factor.Weights);
            double resolution = Math.Sqrt(problem.Floor) / Kernels.Norm(problem.Target);
            var target = new ScalarTarget(Quotient(problem.Target, weights), weights, resolution);

            // A function that serves one structure often serves the next.
            List<Found> found = Search(target, factor.Families[0], [.. all.Select(other => other[0].Formula.Factors)], budget);
            all.AddRange(found.Count > 0 ? [found] : []);
        }

        Law OfRank(int rank) => WithGivenTerms(all.SelectMany(found => found[Math.Min(rank, found.Count - 1)].Terms));
        return new[] { OfRank(0), OfRank(1) }.Where(state.Prior.Allows);
    }

    private static double[] Quotient(double[] a, double[] b)
    {
        double[] quotient = Columns.Unset(a.Length);
        Kernels.Divide(a, b, quotient);
        return quotient;
    }

    // A term that repeats a given one only corrects its coefficient.
    private Law WithGivenTerms(IEnumerable<LawTerm> terms)
    {
        static string Text(LawTerm term) => PowerProduct.Canonical(term.Base).Text;

        HashSet<string> given = [.. state.Given.Terms.Where(term => term is { Curves: [], Coefficient: null }).Select(Text)];
        bool RepeatsGiven(LawTerm term) => term.Curves.Length == 0 && given.Contains(Text(term));
        return new Law([.. state.Given.Terms, .. terms.Where(term => !RepeatsGiven(term))]);
    }

    private List<Found> Search(ScalarTarget target, TermFamily family, Bracket[][] guesses, FormulaBudget budget)
    {
        Powers[] monomials = [.. family.Monomials.Take(Math.Min(family.Count, Tuning.Formulas.StartingMonomials))
            .Select(monomial => Powers.Of(_space.Groups.Atoms, monomial))];
        var writer = new FormulaWriter(family, state.Task.Problem.Target.Dimension, state.Task.CoefficientUnits);
        return [.. new FormulaSearch(target, monomials, _space).Run(guesses, budget).Where(state.Functions.Allows)
            .Select(formula => new Found(formula, writer.Terms(formula))).Where(found => found.Terms.Length > 0)];
    }

    private sealed record Found(Product Formula, LawTerm[] Terms);
}
