using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Fitting;
using Tensite.Fitting.Constrained;
using Tensite.Observations;
using Tensite.Search.Formulas;
using Tensite.Units;

namespace Tensite.Solving;

/// <summary>A law, and the sum of squares that the linear model expects of it.</summary>
internal sealed record Proposal(JointLaw Law, double SumOfSquares);

/// <summary>The residuals near one solution, as a linear function of the coefficients and the inner constants.</summary>
internal sealed class LinearModel(Solution at, Responses responses, IReadOnlyList<UnknownLaw> laws, RunContext context)
{
    /// <summary>The best sets of each size, from the solution's own terms and some others. Their numbers are not set.</summary>
    /// <param name="offered">The other terms, with their responses.</param>
    /// <param name="scoring">The price of a term.</param>
    /// <param name="mostTerms">Of a set.</param>
    /// <param name="keepsCurves">Whether all sets have the terms that have inner constants.</param>
    public List<Proposal> Sets(List<(OwnedTerm Term, double[] Column)> offered, Scoring scoring, int mostTerms, bool keepsCurves)
    {
        double[] target = Target(at.Law.Terms.Select(Column), at.Law.Coefficients, at.Residuals);
        IEnumerable<Proposal> Search(OwnedTerm[] given, double[][] moving)
        {
            var parts = at.Law.Terms.Select(term => (Term: term, Column: Column(term)))
                .Concat(offered.Where(part => !responses.IsShunned(part.Term)))
                .ExceptBy(given.Select(term => term.Key), part => part.Term.Key);
            return TermSubsets
                .Search(parts, [.. given.Select(Column), .. moving], target, at.Law, scoring, mostTerms - given.Length, context)
                .Select(set => new Proposal(at.Law.WithTerms([.. given, .. set.Terms]), set.SumOfSquares));
        }

        // The inner constants can move only in the sets that keep their terms.
        OwnedTerm[] required = Array.FindAll(at.Law.Terms, term => laws[term.Owner].Required.Contains(term.Key));
        OwnedTerm[] curved = [.. at.Law.Terms.Where(term => term.Term.Curves.Length > 0).Union(required)];
        bool mayDropCurves = !keepsCurves && curved.Length > required.Length;
        return [.. Search(curved, Sensitivities(at.Law)), .. mayDropCurves ? Search(required, []) : []];
    }

    /// <summary>
    /// Shorter forms that have nearly the same values on the data, the best first. A series that imitates one term fits so
    /// closely that no predicted response is accurate enough to show that term.
    /// </summary>
    /// <param name="tolerance">The share of a law by which the values may differ for free.</param>
    public IEnumerable<JointLaw> Simplifications(double tolerance) => laws.SelectMany((law, owner) =>
    {
        JointLaw own = at.Law.Of(owner);
        OwnedTerm[] given = Array.FindAll(own.Terms, term => term.Term.Curves.Length > 0 || law.Required.Contains(term.Key));
        if (own.Terms.Length <= given.Length + 1)
        {
            return [];
        }

        double[][] shapes = Array.ConvertAll(own.Terms, law.Shape);
        double[] values = Target(shapes, own.Coefficients, new double[shapes[0].Length]);
        var scoring = new Scoring(values.Length, Math.Pow(tolerance * Kernels.Norm(values), 2), 1, law.Growth);
        var parts = law.Candidates.Select(term => (term, law.Shape(term)));
        OwnedTerm[] kept = [.. at.Law.Terms.Where(term => term.Owner != owner), .. given];
        return TermSubsets.Search(
            parts, given.Select(law.Shape), values, own, scoring, own.Terms.Length - given.Length, context)
            .Select(set => new Proposal(at.Law.WithTerms([.. kept, .. set.Terms]), set.SumOfSquares))
            .Where(set => scoring.Of(set) < scoring.Of(new Proposal(at.Law, 0)))
            .OrderBy(scoring.Of).Take(1).Select(set => set.Law);
    });

    /// <summary>One Gauss-Newton step to the best numbers for some terms. Null if none obey the constraints.</summary>
    public Proposal? Solve(IEnumerable<OwnedTerm> terms)
    {
        JointLaw form = at.Law.WithTerms(terms);
        double[] left = [.. at.Residuals], values = form.Values;
        foreach (OwnedTerm dropped in at.Law.Terms.Where(term => form.IndexOf(term) < 0))
        {
            Kernels.AddScaled(Column(dropped), -at.Law.CoefficientOf(dropped), left);
        }

        int count = form.Terms.Length;
        double[][] jacobian = Jacobian(form);
        double[] step = new QrFactorization(jacobian).Solve(Columns.Scaled(left, -1)).Coefficients;
        double change = step.Zip(values, (move, value) => Math.Abs(move / value)).Skip(count).Where(double.IsFinite).Append(0)
            .Max();
        for (int j = count; j < values.Length; j++)
        {
            Move(j, step[j] * Math.Min(1, Tuning.Solving.TrustedChange / change));
        }

        void Move(int place, double by)
        {
            values[place] += by;
            Kernels.AddScaled(jacobian[place], by, left);
        }

        // Each law in turn is held to its constraints, with those after it still free to make up for that.
        for (int owner = 0; owner < laws.Count; owner++)
        {
            int[] free = [.. Enumerable.Range(0, count).Where(k => form.Terms[k].Owner >= owner)];
            double[] moves = new QrFactorization(free.Select(k => jacobian[k])).Solve(Columns.Scaled(left, -1)).Coefficients;
            free.Zip(moves).ToList().ForEach(move => Move(move.First, move.Second));
            int[] own = Array.FindAll(free, k => form.Terms[k].Owner == owner);
            if (!Array.TrueForAll(values, double.IsFinite)
                || Constrained(form.WithValues(values), owner, left) is not { } obeying)
            {
                return null;
            }

            own.Zip(obeying).ToList().ForEach(move => Move(move.First, move.Second - values[move.First]));
        }

        return new Proposal(form.WithValues(values), Kernels.Dot(left, left));
    }

    /// <summary>The interval of each of the solution's numbers.</summary>
    public Uncertainty?[] Intervals(double inflation)
    {
        double[][] jacobian = Jacobian(at.Law);
        double[] values = at.Law.Values;
        if (values.Length == 0 || values.Length >= at.Residuals.Length)
        {
            return new Uncertainty?[values.Length];
        }

        Sample sample = new ResponseObservation(Target(jacobian, values, at.Residuals), jacobian).Sample;
        var law = new Law(values.Select((_, j) => new LawTerm(1, ResponseObservation.Term(j), [])));
        return Estimate.Of(new LeastSquaresFitter().Score(sample, law, values), sample, inflation, context).Uncertainties;
    }

    /// <summary>Whether some terms together explain more of the residuals than chance would, by Fisher's test.</summary>
    public bool ShowsPattern(IEnumerable<OwnedTerm> probed, double floor)
    {
        var span = new QrFactorization(Jacobian(at.Law));
        (int own, double before) = (span.Basis.Count, Math.Pow(Kernels.Norm(span.Remainder(at.Residuals)), 2));
        foreach (OwnedTerm term in probed.Where(term => at.Law.IndexOf(term) < 0)
            .TakeWhile(_ => 2 * span.Basis.Count < at.Residuals.Length))
        {
            span.Add(Column(term));
        }

        double after = Math.Pow(Kernels.Norm(span.Remainder(at.Residuals)), 2);
        (double added, double freedom) = (span.Basis.Count - own, at.Residuals.Length - span.Basis.Count);
        double ratio = (before - after) / added / ((after + floor) / freedom);
        return added > 0 && Math.Log(ratio) > Tuning.Solving.Pattern * Math.Sqrt(2 / added + 2 / freedom);
    }

    public double[] Column(OwnedTerm term) => responses.Of(term) ?? new double[at.Residuals.Length];

    // What the columns must add up to for the residuals to vanish.
    private static double[] Target(IEnumerable<double[]> columns, double[] coefficients, double[] residuals)
    {
        double[] target = Columns.Scaled(residuals, -1);
        columns.Zip(coefficients).ToList().ForEach(part => Kernels.AddScaled(part.First, part.Second, target));
        return target;
    }

    private double[][] Sensitivities(JointLaw law) =>
        Array.ConvertAll(law.ConstantNames, name => responses.OfConstant(name) ?? new double[at.Residuals.Length]);

    private double[][] Jacobian(JointLaw law) => [.. law.Terms.Select(Column), .. Sensitivities(law)];

    // The coefficients of one law under its constraints. Its inner constants stay as they are.
    private double[]? Constrained(JointLaw joint, int owner, double[] residuals)
    {
        JointLaw own = joint.Of(owner);
        if (laws[owner].Checker is not { } checker || own.Terms.Length == 0)
        {
            return laws[owner].Obeys(own) ? own.Coefficients : null;
        }

        var later = new QrFactorization(joint.Terms.Where(term => term.Owner > owner).Select(Column));
        var frozen = new Law(own.Law.Terms.Select(term => new LawTerm(1, term.WithValues(), [])));
        Dictionary<string, double[]> columns =
            frozen.Terms.Zip(own.Terms).ToDictionary(pair => pair.First.Base.Text, pair => later.Remainder(Column(pair.Second)));
        double[] target = later.Remainder(Target(own.Terms.Select(Column), own.Coefficients, residuals));
        var weighted =
            new WeightedSample(new ResponseObservation(target, []).Sample, target, term => columns[term.Text], 0, target.Length);
        return new CuttingPlanes(checker).Solve(weighted, frozen, own.Coefficients, thoroughly: true)?.Coefficients;
    }
}
