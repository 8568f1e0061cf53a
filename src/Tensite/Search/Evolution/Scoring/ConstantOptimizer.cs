using System.Runtime.InteropServices;
using Tensite.Evaluation;
using Tensite.Search.Evolution.Genetics;

namespace Tensite.Search.Evolution.Scoring;

/// <summary>
/// A few Levenberg-Marquardt steps on a host's inner constants, with the linear ones solved at each step. A right form with
/// random constants seldom beats a tuned wrong one, so without this selection would lose it. One for each thread.
/// It works on the host's bytes and cached columns, and gives up early: the winners get their full fit later, as laws.
/// </summary>
internal sealed class ConstantOptimizer(EvolutionSetup setup, FitnessEvaluator evaluator)
{
    /// <summary>Each constant costs a column at each step, and a mutation changes few.</summary>
    public const int MostConstants = 8;

    // A right form converges within these. A wrong one is given up sooner.
    private const int MostSteps = 12;

    // The step of the finite differences. A slope that is smaller than their rounding is dropped.
    private const double Nudge = 1e-6;
    private const double LeastSlope = 1e-13;

    // The linear model is not trusted beyond a factor of e^2 in a scale, and the bound keeps a constant finite.
    private const double LongestStep = 2;
    private const double LargestConstant = 1e12;

    // Marquardt's schedule: nearly Gauss-Newton at first, and after a failed step a shorter one with more damping.
    private const double FirstDamping = 1e-4;
    private const double DampingRise = 100;
    private const double DampingFall = 10;
    private const double ShortStep = 0.25;

    // Of the logarithm of the residual: a step that promises less is not taken.
    private const double LeastGain = 0.02;

    // Later steps add to what the next one promises, but no step is believed to leave less than this share of the residual.
    private const double Optimism = 1.8;
    private const double LeastPromisedShare = 1e-6;

    private readonly double[] _target = setup.Task.Weighting.Target;
    private readonly double _total = setup.Task.TargetSquares;
    private readonly SweepRegression _equations = new(SweepRegression.MostColumns);
    private readonly Column[] _genes = new Column[SweepRegression.MostColumns];
    private readonly double[]?[] _slopes = new double[MostConstants][];
    private readonly Tuned[] _constants = new Tuned[MostConstants];

    /// <summary>
    /// Tunes the host that the evaluator saw last, for as long as the steps promise to bring it up to a rival's score.
    /// </summary>
    /// <param name="host">Receives the better constants.</param>
    /// <param name="fitness">What the evaluator gave it.</param>
    /// <param name="first">The gene whose constants come first, if there are too many to tune.</param>
    /// <param name="rival">The score to beat.</param>
    public Fitness Optimize(Span<byte> host, Fitness fitness, int first, double rival)
    {
        double damping = FirstDamping;
        for (int step = 0; step < MostSteps && fitness.IsValid && fitness.Residual > setup.Settings.Threshold; step++)
        {
            int count = Linearise(fitness, first, damping, out double promise);
            bool isWorthAStep = count > 0 && promise > LeastGain;
            bool cannotCatchUp = fitness.Score - Optimism * promise > rival;
            if (!isWorthAStep || cannotCatchUp)
            {
                break;
            }

            Fitness tried = Try(host, count, 1);
            if (!(tried.Score < fitness.Score))
            {
                (tried, damping) = (Try(host, count, ShortStep), damping * DampingRise);
            }

            if (!(tried.Score < fitness.Score))
            {
                return Try(host, count, 0);
            }

            (fitness, damping) = (tried, damping / DampingFall);
        }

        return fitness;
    }

    // A scale moves by factors, which keeps its sign and suits data over many decades.
    private static double Moved(double value, bool isExponent, double step) =>
        Math.Clamp(isExponent ? value + step : value * Math.Exp(step), -LargestConstant, LargestConstant);

    private Fitness Try(Span<byte> host, int count, double share)
    {
        foreach ((int address, double value, bool isExponent, double step) in _constants.AsSpan(0, count))
        {
            MemoryMarshal.Write(host[address..], Moved(value, isExponent, share * step));
        }

        return evaluator.Score(host);
    }

    // Regresses the target on the genes and on their slopes. A slope's coefficient over its gene's is the constant's step.
    private int Linearise(Fitness fitness, int first, double damping, out double promise)
    {
        Span<(int Gene, double Norm)> owners = stackalloc (int, double)[MostConstants];
        (int genes, int count, promise) = (0, 0, 0);
        for (int k = 0; k < evaluator.Roots.Length; k++)
        {
            int gene = (first + k) % evaluator.Roots.Length;
            if (fitness.Uses(gene))
            {
                _genes[genes] = evaluator.ColumnOf(gene);
                AddSlopes(evaluator.Roots[gene], evaluator.Roots[gene], genes++, owners, ref count);
            }
        }

        if (count == 0 || genes + count > _genes.Length)
        {
            return 0;
        }

        Solve(genes, count, damping);
        for (int i = 0; i < count; i++)
        {
            double step = _equations.Coefficient(genes + i) / (owners[i].Norm * _equations.Coefficient(owners[i].Gene));
            _constants[i].Step = double.IsFinite(step) ? Math.Clamp(step, -LongestStep, LongestStep) : 0;
        }

        promise = Math.Log(fitness.Residual / Math.Max(_equations.Residual, LeastPromisedShare * fitness.Residual));
        return count;
    }

    private void Solve(int genes, int slopes, double damping)
    {
        int count = genes + slopes;
        double[] Values(int i) => i < genes ? _genes[i].Values : _slopes[i - genes]!;
        _equations.Reset(count);
        _equations[count, count] = _total;
        for (int i = 0; i < count; i++)
        {
            _equations[i, i] = i < genes ? 1 : 1 + damping;
            _equations[i, count] = i < genes ? _genes[i].OnTarget : Kernels.Dot(Values(i), _target);
            for (int j = 0; j < i; j++)
            {
                _equations[i, j] = i < genes ? evaluator.Product(_genes[i], _genes[j]) : Kernels.Dot(Values(i), Values(j));
            }
        }

        _equations.Solve();
    }

    private void AddSlopes(int root, int index, int gene, Span<(int Gene, double Norm)> owners, ref int count)
    {
        bool isLeaf = index == Decoder.Invalid || evaluator.Decoder.Nodes[index].Primitive == Primitive.Terminal;
        if (isLeaf || count == MostConstants)
        {
            return;
        }

        ref GeneNode node = ref evaluator.Decoder.Nodes[index];
        if (node.Primitive.HasConstant())
        {
            double[] slope = _slopes[count] ??= new double[_target.Length];
            _constants[count] = new Tuned(node.Address, node.Constant, node.Primitive == Primitive.Power, 0);
            node.Constant = Moved(node.Constant, node.Primitive == Primitive.Power, Nudge);
            evaluator.Columns.Build(root, slope);
            node.Constant = _constants[count].Value;
            Kernels.AddScaled(_genes[gene].Values, -1, slope);
            double norm = Math.Sqrt(Kernels.Dot(slope, slope));
            if (norm > LeastSlope)
            {
                Kernels.Scale(slope, 1 / norm, slope);
                owners[count++] = (gene, norm / Nudge);
            }
        }

        AddSlopes(root, node.A, gene, owners, ref count);
        AddSlopes(root, node.B, gene, owners, ref count);
    }

    // A constant, by its place in the host, with its present value and the step that is proposed for it.
    private record struct Tuned(int Address, double Value, bool IsExponent, double Step);
}
