using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Search.Evolution.Genetics;
using Tensite.Search.Evolution.Terminals;

namespace Tensite.Search.Evolution.Scoring;

/// <summary>Writes a host as typed expressions, with coefficients to full precision.</summary>
internal sealed class ExpressionBuilder(EvolutionSetup setup, FitnessEvaluator evaluator)
{
    // A gene that explains less than this share of the target's sum of squares holds only rounding.
    private const double RoundingShare = 1e-26;

    // An exact fit's residual is rounding too, and a gene that gains a tenth of it is no term of the law.
    private const double ShareOfExactResidual = 0.1;

    private readonly double[] _target = setup.Task.Weighting.Target;
    private readonly Dictionary<int, double> _factors = [];

    /// <summary>Null for a host that is not valid, or whose genes are too large to expand.</summary>
    public EvolvedModel? ToModel(ReadOnlySpan<byte> host)
    {
        evaluator.Parsimony = setup.Settings.Parsimony;
        Fitness fitness = evaluator.Score(host);
        try
        {
            Expression[] genes =
                [.. Enumerable.Range(0, evaluator.Roots.Length).Where(fitness.Uses).Select(Gene)];
            if (genes.Length == 0)
            {
                return null;
            }

            if (setup.Settings.Ablation.Coefficients != Coefficients.Regression)
            {
                return new EvolvedModel([.. genes.Select(gene => (evaluator.Scale, gene))], fitness.Residual);
            }

            // Genes may hold terms that cancel between them, and only an exact fit can tell what is left from rounding.
            bool isExact = fitness.Residual < setup.Settings.Threshold && !setup.Settings.Ablation.Conventional;
            EvolvedModel? model = Fit(genes, isExact);

            // Under either strategy this throws for genes that are too large to expand.
            Polynomial? sum = model is null ? null : Polynomial.Of(Polynomial.Sum(model.Genes));

            // The guided evolution's caller expands the genes itself.
            bool mustExpand = isExact && !setup.Settings.IsGuided;
            return mustExpand && sum is not null ? Expand(sum) ?? model : model;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A gene's tree, after <see cref="FitnessEvaluator.Score"/>.</summary>
    public Expression Gene(int gene)
    {
        evaluator.Interpreter.Factors = _factors;
        evaluator.Interpreter.Evaluate(evaluator.Roots[gene]);
        evaluator.Interpreter.Factors = null;
        return Tree(evaluator.Roots[gene]);
    }

    private EvolvedModel? Expand(Polynomial sum)
    {
        Expression[] terms = [.. sum.Terms.Select(term => term.Monomial.Expression)];
        EvolvedModel? expanded = terms.Length <= SweepRegression.MostColumns ? Fit(terms, isExact: true) : null;
        return expanded?.Residual < setup.Settings.Threshold ? expanded : null;
    }

    private EvolvedModel? Fit(Expression[] genes, bool isExact)
    {
        double[][] columns = Array.ConvertAll(genes, _ => new double[_target.Length]);
        double[] norms =
            [.. genes.Select((gene, i) => evaluator.Columns.Build(Terminal.Of(gene, setup.Task.Evaluator).Values, columns[i]))];
        var equations = new SweepRegression(genes.Length);
        equations.Fill(columns, _target);
        double rounding = RoundingShare * equations.Residual;
        equations.Solve();
        var residual = new double[_target.Length];
        while (equations.Used != 0)
        {
            equations.Refine(columns, _target, residual);
            equations.Refine(columns, _target, residual);
            int[] used = [.. Enumerable.Range(0, genes.Length).Where(equations.IsUsed)];
            int weakest = used.MinBy(equations.Worth);
            if (equations.Worth(weakest) > rounding + (isExact ? ShareOfExactResidual * equations.Residual : 0))
            {
                return new([.. used.Select(i => (equations.Coefficient(i) / norms[i], genes[i]))], equations.Residual);
            }

            equations.Sweep(weakest);
        }

        return null;
    }

    private Expression Tree(int index)
    {
        GeneNode node = evaluator.Decoder.Nodes[index];
        if (node.Primitive.Arity() == 0)
        {
            return node.Primitive == Primitive.Constant ? node.Constant : setup.Primitives.Terminals[node.A].Expression;
        }

        Expression a = Tree(node.A), b = node.B == Decoder.Invalid ? a : Tree(node.B);
        return node.Primitive switch
        {
            Primitive.Add => a + b,
            Primitive.Subtract => a - b,
            Primitive.Multiply => b * a,
            Primitive.Divide => a / b,
            Primitive.Dot => a.Dot(b),
            Primitive.AddScaled => a + b.ScaledBy(_factors[index]),
            Primitive.Reciprocal => 1 / a,
            Primitive.Square => a.Pow(2),
            Primitive.Sqrt => a.Apply(Operator.Sqrt),
            Primitive.Log => a.Apply(Operator.Log),
            Primitive.OnePlus => 1 + a.ScaledBy(_factors[index]),
            Primitive.Exp => a.ScaledBy(_factors[index]).Apply(Operator.Exp),
            Primitive.Tanh => a.ScaledBy(_factors[index]).Apply(Operator.Tanh),
            _ => a.Pow(node.Constant),
        };
    }
}
