using Tensite.Execution;
using Tensite.Terms;

namespace Tensite.Solving;

/// <summary>
/// Tunes numbers by Gauss-Newton steps through the solver, and keeps the best solution of each form that obeys the constraints.
/// </summary>
internal sealed class Descent(
    Solution start, Responses responses, IReadOnlyList<UnknownLaw> laws, TrialRunner runner, RunContext context)
{
    private readonly Dictionary<string, Solution> _forms = [];
    private double? _reported;

    public IEnumerable<Solution> Solutions => _forms.Values;

    /// <summary>The one that pays best for its complexity. Null while none obeys the constraints.</summary>
    public Solution? Best => Scoring is var scoring ? Solutions.MinBy(scoring.Of) : null;

    /// <summary>The noise is judged from the closest fit so far.</summary>
    public Scoring Scoring
    {
        get
        {
            Solution closest = Solutions.MinBy(solution => solution.Norm) ?? start;
            double floor = Math.Pow(Tuning.Solving.Resolved * responses.Effect(closest), 2) + Math.Pow(responses.Noise, 2);
            return new Scoring(
                start.Residuals.Length, Math.Max(floor, double.Epsilon), Scoring.InflationOf(closest),
                    laws.Max(law => law.Growth));
        }
    }

    public LinearModel ModelAt(Solution solution) => new(solution, responses, laws, context);

    public bool Obeys(JointLaw joint) => laws.Index().All(law => law.Item.Obeys(joint.Of(law.Index)));

    public void Keep(Solution solution)
    {
        if (!(_forms.GetValueOrDefault(solution.Law.Key)?.Norm <= solution.Norm))
        {
            _forms[solution.Law.Key] = solution;
        }

        if (Best is { } best && best.SumOfSquares != _reported)
        {
            _reported = best.SumOfSquares;
            context.Report("choosing terms", 0, best.SumOfSquares, runner.Text(best.Law));
        }
    }

    /// <summary>Runs laws that obey the constraints, and gives the solutions of those that did not fail.</summary>
    public List<Solution> Run(IEnumerable<JointLaw> batch, Solution from)
    {
        double ceiling = Tuning.Solving.Diverged * Math.Max(start.Norm, responses.Effect(from));
        List<JointLaw> steps = [.. batch];
        List<Solution> solutions = [.. runner.Run("step", steps, ceiling).OfType<Solution>()];
        steps.FindAll(runner.HasFailed).ForEach(failed => responses.Blame(failed, from.Law));
        solutions.ForEach(Keep);
        return solutions;
    }

    /// <summary>The first of ever shorter steps towards a law that lowers the sum of squares.</summary>
    public Solution? Shorten(Solution from, JointLaw towards) => Tuning.Solving.Shortenings
        .Select(share => from.Law.Towards(towards, share)).Where(Obeys)
        .SelectMany(law => Run([law], from)).FirstOrDefault(solution => solution.Norm < from.Norm);

    /// <summary>Tunes the numbers of one form.</summary>
    /// <param name="solution">Where to begin.</param>
    /// <param name="steps">The most steps.</param>
    /// <param name="isFinal">Whether to go on after a step that gained little.</param>
    public Solution Tune(Solution solution, int steps, bool isFinal = false)
    {
        for (int step = 0; step < steps && runner.Left > 0; step++)
        {
            responses.Measure(solution);
            if (ModelAt(solution).Solve(solution.Law.Terms) is not { } proposal)
            {
                break;
            }

            // A start that breaks the constraints gives way to any numbers that obey them.
            bool mustMove = !_forms.ContainsKey(solution.Law.Key);
            double gain = solution.SumOfSquares - proposal.SumOfSquares;
            if (!mustMove && gain <= Negligible(solution))
            {
                break;
            }

            double worthwhile = Tuning.Solving.WorthShortening * solution.SumOfSquares;
            Solution? next = Run([proposal.Law], solution).Find(moved => mustMove || moved.Norm < solution.Norm)
                ?? (gain > worthwhile || runner.HasFailed(proposal.Law) ? Shorten(solution, proposal.Law) : null);
            bool hasStalled = next is null || (!isFinal && !mustMove && solution.SumOfSquares - next.SumOfSquares < worthwhile);
            solution = next ?? solution;
            if (hasStalled)
            {
                break;
            }
        }

        return solution;
    }

    private double Negligible(Solution solution) =>
        Tuning.Solving.LeastChiSquare * solution.SumOfSquares / solution.Residuals.Length
            + Math.Pow(Tuning.Solving.Rounding * responses.Effect(solution), 2);
}
