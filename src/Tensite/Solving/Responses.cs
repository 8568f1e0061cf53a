using Tensite.Evaluation;
using Tensite.Fitting;

namespace Tensite.Solving;

/// <summary>
/// How the residuals change with each term's coefficient and each inner constant. One run measures one of these.
/// </summary>
internal sealed class Responses(IReadOnlyList<UnknownLaw> laws, ProbeScale?[] scales, TrialRunner runner)
{
    // A response within this many times the solver's noise would only be that noise, magnified.
    private const double Heard = 2;

    private readonly Dictionary<string, Response> _terms = [], _constants = [];
    private readonly HashSet<string> _failing = [], _barred = [], _shunned = [];
    private readonly HashSet<(string Term, int Sign)> _failedProbes = [];

    /// <summary>The norm of what is random or rounded in the residuals.</summary>
    public double Noise { get; } = scales.Select(scale => scale?.Noise).Min() ?? 0;

    /// <summary>The latest, wherever it was measured.</summary>
    public double[]? Of(OwnedTerm term) => _terms.GetValueOrDefault(term.Key)?.Column;

    public double[]? OfConstant(string name) => _constants.GetValueOrDefault(name)?.Column;

    /// <summary>
    /// The norm of the change of the residuals that is ascribed to the laws, or of the residuals if that is greater.
    /// </summary>
    public double Effect(Solution at)
    {
        var sum = new double[at.Residuals.Length];
        foreach ((OwnedTerm term, double coefficient) in at.Law.Terms.Zip(at.Law.Coefficients)
            .Where(part => Of(part.First) is not null))
        {
            Kernels.AddScaled(Of(term), coefficient, sum);
        }

        return Math.Max(Kernels.Norm(sum), at.Norm);
    }

    /// <summary>The candidates whose responses were measured within a share of the effect from a solution.</summary>
    public List<OwnedTerm> Near(Solution at, double share)
    {
        double reach = share * Effect(at);
        return [.. laws.SelectMany(law => law.Candidates).Where(term => IsNear(term, at, reach))];
    }

    public bool CanProbe(OwnedTerm term) =>
        scales[term.Owner] is not null && !_failing.Contains(term.Key) && !_barred.Contains(term.Key);

    /// <summary>Whether a term is kept out of the proposals until the next survey.</summary>
    public bool IsShunned(OwnedTerm term) => _shunned.Contains(term.Key);

    /// <summary>
    /// Blames a failed step on each term that it brought in with a sign at which even a probe had failed. One failure alone may
    /// be an accident.
    /// </summary>
    public void Blame(JointLaw failed, JointLaw from) => _shunned.UnionWith(failed.Terms
        .Where(term => from.IndexOf(term) < 0 && _failedProbes.Contains((term.Key, Math.Sign(failed.CoefficientOf(term)))))
        .Select(term => term.Key));

    /// <summary>Measures all numbers of a solution's own laws, unless they were measured close by.</summary>
    public void Measure(Solution at)
    {
        _barred.ExceptWith(at.Law.Terms.Select(term => term.Key));
        IEnumerable<Probe> constants = at.Law.ConstantNames.Select((name, j) => ProbeOf(at, name, at.Law.Terms.Length + j))
            .OfType<Probe>().Where(probe => _constants.GetValueOrDefault(probe.Key)?.At != at.Residuals);
        Run(at, [.. Due(at, at.Law.Terms), .. constants]);
    }

    /// <summary>Measures the first so many of some terms that were not measured close by.</summary>
    public void Measure(Solution at, IEnumerable<OwnedTerm> terms, int most) => Run(at, [.. Due(at, terms).Take(most)]);

    /// <summary>Forgets what was measured far off, and probes the simplest terms that the rest say nothing about.</summary>
    /// <returns>How many terms it probed.</returns>
    public int Survey(Solution at, int most)
    {
        HashSet<string> kept = [.. Near(at, Tuning.Solving.Stale).Concat(at.Law.Terms).Select(term => term.Key)];
        _terms.Keys.Where(key => !kept.Contains(key)).ToList().ForEach(key => _terms.Remove(key));
        _barred.Clear();
        _shunned.Clear();
        List<Probe> probes = [.. laws.SelectMany(law => Unexplored(law, at).Take(most).Index())
            .OrderBy(probe => probe.Index).Take(most).Select(probe => probe.Item)];
        Run(at, probes);
        return probes.Count;
    }

    /// <summary>
    /// Every candidate with its response. That of a term which was never probed is predicted: the response is linear in the term,
    /// so it is the same combination of the measured ones as the term is of theirs on the data.
    /// </summary>
    public IEnumerable<(OwnedTerm Term, double[] Column)> Predicted(int residuals) => laws.SelectMany(law =>
    {
        OwnedTerm[] basis =
            [.. law.Candidates.Where(term => Of(term) is not null && double.IsNormal(Kernels.Norm(law.Shape(term))))];
        double[] norms = Array.ConvertAll(basis, term => Kernels.Norm(law.Shape(term)));
        double[][] shapes = [.. basis.Select((term, k) => Columns.Scaled(law.Shape(term), 1 / norms[k]))];
        var equations = new NormalEquations(NormalEquations.Gram(shapes), Tuning.Solving.Ridge);
        double[] Predict(OwnedTerm term)
        {
            double[] shape = law.Shape(term), column = new double[residuals];
            double[] weights = equations.Solve(Array.ConvertAll(shapes, other => Kernels.Dot(other, shape)));
            for (int k = 0; k < basis.Length; k++)
            {
                Kernels.AddScaled(Of(basis[k]), weights[k] / norms[k], column);
            }

            return column;
        }

        int room = basis.Length == 0 ? 0 : Tuning.Solving.MostPredictedValues / residuals / laws.Count;
        return law.Candidates.Where((term, rank) => Of(term) is not null || (rank < room && CanProbe(term)))
            .Select(term => (term, Of(term) ?? Predict(term)));
    });

    private bool IsNear(OwnedTerm term, Solution at, double reach) =>
        _terms.TryGetValue(term.Key, out Response? known) && (known.At == at.Residuals
            || (term.Term.Curves.Length == 0 && Kernels.Norm(Columns.Difference(known.At, at.Residuals)) <= reach));

    private IEnumerable<Probe> Due(Solution at, IEnumerable<OwnedTerm> terms)
    {
        double reach = Tuning.Solving.Fresh * Effect(at);
        return terms.DistinctBy(term => term.Key).Where(term => !IsNear(term, at, reach)).Select(term => ProbeOf(at, term))
            .OfType<Probe>();
    }

    private IEnumerable<Probe> Unexplored(UnknownLaw law, Solution at)
    {
        var span = new QrFactorization(law.Candidates.Where(term => Of(term) is not null).Select(law.Shape));
        foreach (OwnedTerm term in law.Candidates.Where(term => Of(term) is null))
        {
            // On few rows, any terms would span the others.
            double[] shape = law.Shape(term);
            bool canTell = law.Listed is null && 2 * span.Basis.Count < shape.Length;
            bool isSpanned = canTell && Kernels.Norm(span.Remainder(shape)) < Tuning.Solving.Spanned * Kernels.Norm(shape);
            if (!isSpanned && ProbeOf(at, term) is { } probe)
            {
                span.Add(shape);
                yield return probe;
            }
        }
    }

    private Probe? ProbeOf(Solution at, OwnedTerm term)
    {
        UnknownLaw law = laws[term.Owner];
        if (!CanProbe(term) || !double.IsNormal(law.Size(term)))
        {
            return null;
        }

        double step = scales[term.Owner]!.Amplitude(law.Size(at.Law.Of(term.Owner)), at) / law.Size(term);
        Probe? probe = Allowed(at, new Probe(_terms, term.Key, term.Owner, by => at.Law.Plus(term, by), [step]));
        if (probe is null)
        {
            _barred.Add(term.Key);
        }

        return probe;
    }

    private Probe? ProbeOf(Solution at, string constant, int place)
    {
        int owner = at.Law.Terms.First(term => term.Term.Curves.Any(curve => curve.Names.Contains(constant))).Owner;
        double[] values = at.Law.Values;
        JointLaw Moved(double by) => at.Law.WithValues([.. values.Select((value, j) => j == place ? value + by : value)]);
        return scales[owner] is { } scale
            ? Allowed(at, new Probe(_constants, constant, owner, Moved, [scale.Share * (values[place] == 0 ? 1 : values[place])]))
            : null;
    }

    // Keeps the steps, one each way, that the constraints allow.
    private Probe? Allowed(Solution at, Probe probe)
    {
        bool IsAllowed(double step) => laws[probe.Owner].MayBeProbed(probe.Moved(step).Of(probe.Owner), at.Law.Of(probe.Owner));
        double[] steps = Array.FindAll([probe.Steps[0], -Tuning.Solving.RetriedProbe * probe.Steps[0]], IsAllowed);
        return steps.Length > 0 ? probe with { Steps = steps } : null;
    }

    private void Run(Solution at, List<Probe> probes)
    {
        if (probes.Count == 0)
        {
            return;
        }

        double expected = probes.Select(probe => probe.Owner).Distinct()
            .Max(owner => scales[owner]!.Gain * scales[owner]!.Amplitude(laws[owner].Size(at.Law.Of(owner)), at));
        JointLaw[] moved = [.. probes.Select(probe => probe.Moved(probe.Steps[0]))];
        Solution?[] solutions = runner.Run("probe", moved, 2 * at.Norm + Tuning.Solving.Diverged * expected);
        List<Probe> again = [];
        foreach ((Probe probe, JointLaw law, Solution? solution) in probes.Zip(moved, solutions))
        {
            if (runner.HasFailed(law))
            {
                _failedProbes.Add((probe.Key, Math.Sign(probe.Steps[0])));
            }

            if (solution is not null)
            {
                double[] change = Columns.Difference(solution.Residuals, at.Residuals);
                double factor = Kernels.Norm(change) > Heard * Noise ? 1 / probe.Steps[0] : 0;
                probe.Store[probe.Key] = new Response(Columns.Scaled(change, factor), at.Residuals);
            }
            else if (probe.Steps.Length > 1)
            {
                again.Add(probe with { Steps = probe.Steps[1..] });
            }
            else if (runner.HasFailed(law) && !at.Law.Terms.Any(term => term.Key == probe.Key))
            {
                _failing.Add(probe.Key);
                probe.Store.Remove(probe.Key);
            }
        }

        Run(at, again);
    }

    // At is the residuals of the solution where it was measured.
    private sealed record Response(double[] Column, double[] At);

    private sealed record Probe(
        Dictionary<string, Response> Store, string Key, int Owner, Func<double, JointLaw> Moved, double[] Steps);
}
