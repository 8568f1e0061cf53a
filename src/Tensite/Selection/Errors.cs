using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Observations;

namespace Tensite.Selection;

/// <summary>What an equation, exactly as printed, does at all the points.</summary>
/// <param name="Channels">Those in which errors are reported.</param>
/// <param name="Residuals">The norm of each channel's residual.</param>
/// <param name="Sizes">The norm of each channel's data.</param>
/// <param name="TermSizes">The norm of each term.</param>
/// <param name="Poles">Divisors that change sign.</param>
internal sealed record Errors(
    IReadOnlyList<Channel> Channels, double[] Residuals, double[] Sizes, double[] TermSizes, IReadOnlyList<string> Poles)
{
    [Flags]
    private enum Signs
    {
        None = 0,
        Positive = 1,
        NotPositive = 2,
        Both = Positive | NotPositive,
    }

    public bool IsFinite => Array.TrueForAll(Residuals, double.IsFinite);

    /// <summary>The norm of all the data.</summary>
    public double Size => Kernels.Norm(Sizes);

    public double Relative => Kernels.Norm(Residuals) / Size;

    public double Loss => PaperLoss.OfNorms(Residuals, Sizes);

    public IEnumerable<ComponentError> ByChannel => Channels.Zip(Residuals, PaperLoss.Divisors(Sizes))
        .Where(one => !one.First.IsRepeat)
        .Select(one => new ComponentError(one.First.Name, one.Second / Math.Sqrt(one.First.Length), one.Second / one.Third));

    public static Errors Of(Expression sum, IReadOnlyList<Expression> terms, Sample sample, RunContext context)
    {
        Sample reported = sample.Reported;
        Expression[] divisors =
            [.. sum.Nodes().SelectMany(Divisors).Where(divisor => !divisor.IsNonNegative).DistinctBy(divisor => divisor.Text)];
        int channels = reported.Channels.Count;
        var norms = new double[2 * channels + terms.Count];
        var signs = new Signs[divisors.Length];
        foreach ((double[] chunkNorms, Signs[] chunkSigns) in Chunks.Map(reported, context, chunk => Measure(chunk, sum, terms, divisors)))
        {
            norms = [.. norms.Zip(chunkNorms, double.Hypot)];
            signs = [.. signs.Zip(chunkSigns, (a, b) => a | b)];
        }

        string[] poles = [.. divisors.Where((_, i) => signs[i] == Signs.Both).Select(divisor => divisor.Text)];
        return new Errors(reported.Channels, norms[..channels], norms[channels..(2 * channels)], norms[(2 * channels)..], poles);
    }

    private static (double[] Norms, Signs[] Signs) Measure(
        Sample chunk, Expression sum, IReadOnlyList<Expression> terms, Expression[] divisors)
    {
        Signs SignsOf(Expression divisor) => chunk.Values(divisor)[0]
            .Aggregate(Signs.None, (seen, value) => seen | (value > 0 ? Signs.Positive : Signs.NotPositive));

        double[] norms =
        [
            .. chunk.Norms(Columns.Difference(chunk.Observed, chunk.Column(sum))),
            .. chunk.Norms(chunk.Observed),
            .. terms.Select(term => Kernels.Norm(chunk.Norms(chunk.Column(term)))),
        ];
        return (norms, Array.ConvertAll(divisors, SignsOf));
    }

    private static IEnumerable<Expression> Divisors(Expression node) => node switch
    {
        Operation { Operator: Operator.Divide } => Factors(node.Arguments[1]),
        Operation { Operator: Operator.Power, Arguments: [{ Rank: 0 } power, { ConstantValue: < 0 }] } => Factors(power),
        Operation { Operator: Operator.Inverse } => [node.Arguments[0].Apply(Operator.Determinant)],
        _ => [],
    };

    // A square keeps its sign, but vanishes where its base changes sign.
    private static IEnumerable<Expression> Factors(Expression divisor) => divisor switch
    {
        Operation { Operator: Operator.Multiply } => divisor.Arguments.SelectMany(Factors),
        Operation { Operator: Operator.Power } => Factors(divisor.Arguments[0]),
        _ => [divisor],
    };
}
