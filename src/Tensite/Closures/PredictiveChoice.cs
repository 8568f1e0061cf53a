using Tensite.Fitting;
using Tensite.Fitting.Constrained;
using Tensite.Search;
using Tensite.Selection;

namespace Tensite.Closures;

/// <summary>Chooses the law with the least error on cases that it was not fitted to, at a price for each fitted number.</summary>
/// <param name="problem">Has the cases.</param>
/// <param name="divisors">Tells which laws have a divisor that can vanish.</param>
internal sealed class PredictiveChoice(Problem problem, VanishingDivisors divisors) : IModelChoice
{
    private readonly Dictionary<Candidate, double> _prices = new(ReferenceEqualityComparer.Instance);

    /// <summary>
    /// The case of each row, if there are enough. Rows of one table are cases too where an input steps from run to run.
    /// </summary>
    public static int[]? Cases(Problem problem, int[] rows)
    {
        IEnumerable<double[]> settings = problem.Inputs.Where(input => input is { Rank: 0, Count: > 1 })
            .Select(input => Array.ConvertAll(rows, row => input.Components[0][row]))
            .Where(values => values.Distinct().Take(Tuning.Prediction.MostCases + 1).Count() <= Tuning.Prediction.MostCases);
        IEnumerable<double[]> given = problem.Cases is { } cases ? [Array.ConvertAll(rows, row => (double)cases[row])] : [];
        if (given.Concat(settings)
            .FirstOrDefault(labels => labels.Distinct().Count() >= Tuning.Prediction.FewestCases) is not { } found)
        {
            return null;
        }

        var numbers = found.Distinct().Index()
            .ToDictionary(label => label.Item, label => label.Index % Tuning.Prediction.MostCases);
        return Array.ConvertAll(found, label => numbers[label]);
    }

    public int[] Folds(CandidatePool pool) =>
        Cases(problem, pool.Rows) ?? pool.Neighbours.Blocks(Math.Min(Tuning.Choice.Blocks, pool.Sample.Count));

    public Candidate? Choose(CandidatePool pool)
    {
        double PriceOf(Candidate candidate) => candidate.IsExact ? 0
            : _prices.TryGetValue(candidate, out double price) ? price
            : _prices[candidate] = Price(candidate, HeldOutError(candidate, pool));

        // The thorough look at the constraints can only make a law worse, so it is spared those that lose without it.
        Candidate? best = null;
        foreach (Candidate candidate in pool.Candidates.OrderBy(PriceOf)
            .TakeWhile(one => best is null || PriceOf(one) < PriceOf(best)))
        {
            Candidate? sure = pool.Fitter is ConstrainedFitter fitter ? fitter.Confirm(candidate) : candidate;
            best = sure is not null && (best is null || PriceOf(sure) < PriceOf(best)) ? sure : best;
        }

        return best;
    }

    /// <summary>
    /// The error to expect on a further case. A block is a region that the rest of the data may lack, while a case has all the
    /// regions. So blocks overstate that error as the fit understates it, and without cases it is the mean of the two.
    /// </summary>
    public double HeldOutError(Candidate candidate, CandidatePool pool)
    {
        double error = CrossValidation.Of(candidate, Folds(pool)).RelativeError;
        return double.IsNaN(error) ? double.PositiveInfinity
            : Cases(problem, pool.Rows) is null ? (error + candidate.RelativeError) / 2
            : error;
    }

    /// <summary>An error, raised by what the law would have to gain to be worth its length.</summary>
    public double Price(Candidate candidate, double error)
    {
        Law law = candidate.Law;
        int numbers = law.Unknowns + law.Terms.Count(term => term.Coefficient is not null);
        double share = Tuning.Prediction.RelativeGain * numbers + Tuning.Prediction.GainPerSymbol * law.Symbols;
        share += divisors.In(law.Sum(candidate.Coefficients)).Count > 0 ? Tuning.Prediction.GainForDivisor : 0;
        return error * (1 + share) + Tuning.Prediction.AbsoluteGain * numbers;
    }
}
