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

    private FormulaSearch? _ofScalar;

    /// <summary>The best laws where each row has one value and every term one structure. A further call searches on.</summary>
    public IEnumerable<Law> OfScalar(TermFamily family, WeightedSample weighted, FormulaBudget budget) =>
        Write(Search(family, weighted, budget).Settle(budget), family)
            .Select(found => WithGivenTerms(found.Terms)).Where(state.Prior.Allows);

    /// <summary>Whether that search finds an exact formula.</summary>
    public bool SolvesScalar(TermFamily family, WeightedSample weighted, FormulaBudget budget) =>
        Search(family, weighted, budget).IsSolved;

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
            Bracket[][] guesses = [.. all.Select(other => other[0].Formula.Factors)];
            List<Found> found = Write(Pose(target, factor.Families[0]).Run(guesses, budget).Settle(budget), factor.Families[0]);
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

    private FormulaSearch Search(TermFamily family, WeightedSample weighted, FormulaBudget budget)
    {
        // What given terms leave changes with the best law.
        if (_ofScalar is null || state.Given.Terms.Length > 0)
        {
            // The best law may be far off, so of its weights only those count that set a row aside.
            Sample sample = state.CurveSample;
            double[] structure = weighted.Structure(family.Structure.Expression);
            double[] weights = [.. sample.Column(family.Structure.Expression)
                .Select((value, p) => structure[p] == 0 ? 0 : value * Math.Sqrt(sample.PointWeights?[p] ?? 1))];
            double[] rest = FactorIsolation.WithoutGivenTerms(new LawFit(weighted, state.Pool.Best.Law));
            _ofScalar = Pose(new ScalarTarget(Quotient(rest, structure), weights, sample.Resolution), family);
        }

        _space.Penalty = state.Pool.Penalty;
        return _ofScalar.Run([], budget);
    }

    private FormulaSearch Pose(ScalarTarget target, TermFamily family)
    {
        Powers[] monomials = [.. family.Monomials.Take(Math.Min(family.Count, Tuning.Formulas.StartingMonomials))
            .Select(monomial => Powers.Of(_space.Groups.Atoms, monomial))];
        return new FormulaSearch(target, monomials, _space);
    }

    private List<Found> Write(List<Product> formulas, TermFamily family)
    {
        var writer = new FormulaWriter(family, state.Task.Problem.Target.Dimension, state.Task.CoefficientUnits);
        return [.. formulas.Where(state.Functions.Allows)
            .Select(formula => new Found(formula, writer.Terms(formula))).Where(found => found.Terms.Length > 0)];
    }

    private sealed record Found(Product Formula, LawTerm[] Terms);
}
