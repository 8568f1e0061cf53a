using System.Globalization;
using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Numerics;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Terms.Energies;

namespace Tensite.Selection.Energies;

/// <summary>
/// Finds a usual term that the tests cannot rule out although it would change another test, and names that test.
/// </summary>
internal sealed class Identifiability(EnergyTerms terms) : IDiagnostic
{
    private const int Points = 20;

    private readonly Kinematics _kinematics = terms.Kinematics;

    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        if (_kinematics is not { Kind: ArgumentKind.DeformationGradient, Size: 3 } || chosen.State.Context.MustStop)
        {
            return [];
        }

        Candidate law = chosen.Candidate;
        var fit = new LawFit(law.Weighted, law.Law);
        double deviation = Math.Sqrt(
            chosen.Pool.Neighbours.Inflation(law) * (fit.SumOfSquares + fit.Weighted.Floor)
            / Math.Max(1, fit.Weighted.Observations - law.Law.Unknowns));
        var span = new QrFactorization(fit.Jacobian(law.Coefficients));
        List<Trial> trials = [.. Trials(law)];
        var effects =
            from term in terms.Plain.Where(
                term => term.Cost <= Tuning.Energies.UsualCost && law.Law.Terms.All(own => own.Key != term.Key))
            let column = fit.Weighted.Base(term)
            let split = span.Solve(column)

            // Two standard errors of its coefficient, but no more than would make it as large as the data.
            let amount = Math.Min(
                2 * deviation / Kernels.Norm(split.Residual), Kernels.Norm(fit.Weighted.Target) / Kernels.Norm(column))
            from trial in trials
            select (Term: term, Trial: trial, Share: amount * trial.Change(term, split.Coefficients));
        var undecided = effects.Where(effect => effect.Share > Tuning.Energies.Undecided && double.IsFinite(effect.Share))
            .ToList();
        if (undecided.Count == 0)
        {
            return [];
        }

        // The cheapest term is the likeliest to be missing.
        var worst = undecided.OrderBy(effect => effect.Term.Cost).ThenByDescending(effect => effect.Share).First();
        string share = worst.Share > 1
            ? "more than 100%"
            : string.Create(CultureInfo.InvariantCulture, $"{100 * worst.Share:F0}%");
        return [new Finding(
            Severity.Warning,
            $"These tests cannot tell whether the energy has a term in {EnergyWriter.Readable(worst.Term)}. It would change "
            + $"the stress in {worst.Trial.Name} by {share}, so that test would decide it.")];
    }

    // Each standard test, up to the stretch at which it distorts the body as much as the data does.
    private IEnumerable<Trial> Trials(Candidate law)
    {
        Symbol first = new("I1" + (_kinematics.IsIncompressible ? "" : Invariants.Isochoric), TensorType.Scalar());
        double distortion = law.Sample.Values(first)[0].Max();
        (string Name, int[] Axes, double[] Strains)[] paths =
        [
            ("an equibiaxial test", [0, 2], [1, 1, -2]), ("a uniaxial test", [0, 2], [1, -0.5, -0.5]),
            ("a pure-shear test", [0, 2], [1, 0, -1]),
            .. _kinematics.Directions.Count == 0
                ? []
                : new[] { ("a uniaxial test along y", new[] { 1, 2 }, new[] { -0.5, 1, -0.5 }) },
        ];
        foreach ((string name, int[] axes, double[] strains) in paths)
        {
            double end = Roots.Bisect(strain => strains.Sum(along => Math.Exp(2 * along * strain)) - distortion, 0, 10);
            double[][] deformation = _kinematics.Stretched(
                [.. Enumerable.Range(1, Points).Select(point => Columns.Scaled(strains, end * point / Points))]);
            InputValues inputs = _kinematics.At(deformation);
            (char pulled, string f) = (TensorType.AxisNames[axes[0]], _kinematics.Argument.Name);
            string stress = $"P{f}", read = $"{stress}_{pulled}{pulled} - {stress}_zz*{f}_zz/{f}_{pulled}{pulled}";
            var force = new Measurement(new Field("force", 0, [new double[Points]], null), read);
            var observation = PartialObservation.Of(Field.Declared(stress, null, rank: 2), inputs.Fields, [force]);
            var sample = new Sample(law.Sample.Target, new GradientObservation(observation, _kinematics), inputs.Fields, null, 0);
            yield return new Trial(
                string.Create(CultureInfo.InvariantCulture, $"{name} up to a stretch of {Math.Exp(end):G3}"), sample, law);
        }
    }

    private sealed class Trial(string name, Sample sample, Candidate law)
    {
        private readonly double[][] _jacobian = new LawFit(WeightedSample.Of(sample, Columns.Filled(Points, 1)), law.Law)
            .Jacobian(law.Coefficients);
        private readonly double _size = Kernels.Norm(Candidate.Predict(sample, law.Law, law.Coefficients));

        public string Name => name;

        // Over the test's stress: what a unit of the term adds, once the law's own numbers have made up for it in the data.
        public double Change(LawTerm term, double[] compensation)
        {
            double[] change = sample.Column(term.Base);
            foreach ((double[] column, double amount) in _jacobian.Zip(compensation))
            {
                Kernels.AddScaled(column, -amount, change);
            }

            return Kernels.Norm(change) / _size;
        }
    }
}
