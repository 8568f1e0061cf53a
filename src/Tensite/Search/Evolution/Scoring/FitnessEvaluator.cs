using Tensite.Evaluation;
using Tensite.Search.Evolution.Genetics;

namespace Tensite.Search.Evolution.Scoring;

/// <summary>
/// The unit check, tensor linear regression and the loss. One for each thread. Earlier hosts never affect a fitness.
/// </summary>
internal sealed class FitnessEvaluator
{
    // What a term costs beside its symbols: its coefficient.
    private const int TermCost = PrimitiveCodes.NumberCost;

    // A prime, so that keys spread evenly over the slots. Few problems have more tensors worth keeping.
    private const int MostKeptTensors = 61;

    // Below this share of the squared size of the terms, the normal equations' residual has few right digits.
    private const double TrustedResidual = 1e-9;

    // Of the target's sum of squares: the rounding of the normal equations, and that of a residual computed directly.
    private const double NormalEquationRounding = 1e-14;
    private const double ResidualRounding = 1e-30;

    // The last 24 bits of a residual are rounding, which must not rank equal equations.
    private const ulong RoundingBits = 0xFF_FFFF;

    private readonly EvolutionSettings _settings;
    private readonly double[] _target;
    private readonly double _total;
    private readonly ColumnCache _cache;
    private readonly SweepRegression _equations;
    private readonly Column[] _columns;
    private readonly double[][] _values;
    private readonly double[] _residual;
    private readonly int[] _genes;

    /// <param name="setup">The evolution's.</param>
    /// <param name="cachedColumns">At least twice the genes of a host.</param>
    public FitnessEvaluator(EvolutionSetup setup, int cachedColumns)
    {
        int genes = setup.Host.Genes;
        (_settings, _target) = (setup.Settings, setup.Task.Weighting.Target);
        _total = setup.Task.TargetSquares;
        Decoder = new Decoder(setup);
        Interpreter = new GeneInterpreter(setup, Decoder);
        Columns = new ColumnBuilder(setup.Task, Decoder, Interpreter, Math.Min(cachedColumns / 2, MostKeptTensors));
        Parsimony = _settings.Parsimony;
        _cache = new ColumnCache(Columns, _target, cachedColumns);
        _equations = new SweepRegression(genes);
        (_columns, _values, _genes, Roots) = (new Column[genes], new double[genes][], new int[genes], new int[genes]);
        _residual = new double[_target.Length];
    }

    public Decoder Decoder { get; }

    public GeneInterpreter Interpreter { get; }

    public ColumnBuilder Columns { get; }

    /// <summary>The charge for each symbol, which each island sets for its own hosts.</summary>
    public double Parsimony { get; set; }

    /// <summary>The root of each gene of the last host that passed.</summary>
    public int[] Roots { get; }

    /// <summary>The coefficient of every gene of the last host, where regression is off.</summary>
    public double Scale { get; private set; }

    public Fitness Score(ReadOnlySpan<byte> host)
    {
        // The paper fails a host for any one gene. The default strategy only does without that gene.
        Decoder.Clear();
        for (int g = 0; g < Roots.Length; g++)
        {
            Roots[g] = Decoder.Decode(host, g);
            if (Roots[g] == Decoder.Invalid && !_settings.IsGuided)
            {
                return Fitness.Invalid;
            }
        }

        _cache.NextIndividual();
        int count = 0;
        for (int g = 0; g < Roots.Length; g++)
        {
            Column? column = Roots[g] == Decoder.Invalid ? null : _cache.Get(Decoder.Nodes[Roots[g]].Key, Roots[g]);
            if (column is { IsUsable: true })
            {
                Insert(column, g, count++);
            }
            else if (!_settings.IsGuided && column!.Norm != 0)
            {
                return Fitness.Invalid;
            }
        }

        double residual = _settings.Ablation.Coefficients == Coefficients.Regression ? Regress(count) : AddGenes(count);
        return Rate(_settings.Ablation.Conventional ? MeanRelativeError() : residual, count);
    }

    /// <summary>The cached column of a gene of the last host.</summary>
    public Column ColumnOf(int gene) => _columns[Array.IndexOf(_genes, gene)];

    public double Product(Column a, Column b) => _cache.Product(a, b);

    // Simplest first, so that of genes that depend on each other the simplest is kept.
    private void Insert(Column column, int gene, int at)
    {
        for (; at > 0 && CostOf(_genes[at - 1]) > CostOf(gene); at--)
        {
            (_columns[at], _values[at], _genes[at]) = (_columns[at - 1], _values[at - 1], _genes[at - 1]);
        }

        (_columns[at], _values[at], _genes[at]) = (column, column.Values, gene);
    }

    private int CostOf(int gene) => Decoder.Nodes[Roots[gene]].Cost + TermCost;

    private double Regress(int count)
    {
        _equations.Reset(count);
        _equations[count, count] = _total;
        for (int i = 0; i < count; i++)
        {
            (_equations[i, i], _equations[i, count]) = (1, _columns[i].OnTarget);
            for (int j = 0; j < i; j++)
            {
                _equations[i, j] = _cache.Product(_columns[i], _columns[j]);
            }
        }

        _equations.Solve();
        while (Parsimony > 0 && GeneToDrop() is { } weakest)
        {
            _equations.Sweep(weakest);
        }

        // Near an exact fit, or where large terms cancel, the normal equations give a residual that is mostly rounding.
        double size = 0;
        for (int i = 0; i < count; i++)
        {
            size += Math.Abs(_equations.Coefficient(i));
        }

        bool isTrusted = _equations.Residual > TrustedResidual * size * size;
        bool needsEachResidual = _settings.Ablation.Conventional;
        return isTrusted && !needsEachResidual ? _equations.Residual : _equations.Refine(_values, _target, _residual);
    }

    // The gene that falls furthest short of earning its symbols. The last gene always stays.
    private int? GeneToDrop()
    {
        if (ulong.PopCount(_equations.Used) <= 1)
        {
            return null;
        }

        double least = Parsimony * Math.Max(_equations.Residual, Math.Max(_settings.Threshold, NormalEquationRounding * _total));
        int? weakest = null;
        for (int i = 0; i < _equations.Count; i++)
        {
            if (_equations.IsUsed(i) && _equations.Worth(i) / CostOf(_genes[i]) is var worth && worth < least)
            {
                (least, weakest) = (worth, i);
            }
        }

        return weakest;
    }

    private double AddGenes(int count)
    {
        Array.Clear(_residual);
        for (int i = 0; i < count; i++)
        {
            Kernels.AddScaled(_values[i], _columns[i].Norm, _residual);
        }

        bool isScaled = _settings.Ablation.Coefficients == Coefficients.GlobalScale;
        Scale = isScaled ? Kernels.Dot(_residual, _target) / Kernels.Dot(_residual, _residual) : 1;
        Kernels.Combine(_target, 1, _residual, -Scale, _residual);
        return Kernels.Dot(_residual, _residual);
    }

    // Equation 2.1, in which the weights cancel. Points where the target is zero add nothing.
    private double MeanRelativeError()
    {
        double sum = 0;
        for (int i = 0; i < _target.Length; i++)
        {
            sum += _target[i] == 0 ? 0 : Math.Abs(_residual[i] / _target[i]);
        }

        return sum / _target.Length;
    }

    private Fitness Rate(double residual, int count)
    {
        (int complexity, ulong used) = (0, 0);
        for (int i = 0; i < count; i++)
        {
            if (_settings.Ablation.Coefficients != Coefficients.Regression || _equations.IsUsed(i))
            {
                (complexity, used) = (complexity + CostOf(_genes[i]), used | 1UL << _genes[i]);
            }
        }

        double coarse = BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(residual) & ~RoundingBits);
        double exact = Math.Max(_settings.Threshold, ResidualRounding * _total);
        double score = _settings.IsGuided ? Math.Log(Math.Max(coarse, exact)) + Parsimony * complexity : coarse;
        return used != 0 && double.IsFinite(score) ? new Fitness(score, residual, complexity, used) : Fitness.Invalid;
    }
}
