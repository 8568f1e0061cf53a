using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Fitting;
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

    /// <summary>The rows that were left out, from 0.</summary>
    public IReadOnlyList<int> Outliers { get; init; } = [];

    /// <param name="sum">The equation.</param>
    /// <param name="terms">Its terms.</param>
    /// <param name="sample">The rows.</param>
    /// <param name="context">The threads.</param>
    /// <param name="judge">The fit whose noise model says which rows are outliers. Without one, all rows count.</param>
    public static Errors Of(
        Expression sum, IReadOnlyList<Expression> terms, Sample sample, RunContext context, Candidate? judge = null)
    {
        Expression[] divisors = [.. Divisors.In(sum).Where(divisor => !divisor.IsNonNegative && !divisor.HasDerivative)];
        IReadOnlyList<Channel> channels = sample.Reported.Channels;
        int count = channels.Count;
        Sample summed = sample.Only((judge?.Law.Terms ?? []).Select(term => term.WithValues()).Concat(terms).Append(sum));
        (double[] norms, Signs[] signs, List<int> outliers) =
            Chunks.Sum(summed, context, chunk => Measure(chunk, sum, terms, divisors, judge));
        channels = sample.Whole is { } whole ? [.. channels.Select(channel => channel with { Length = whole.Count })] : channels;
        string[] poles = [.. divisors.Where((_, i) => signs[i] == Signs.Both).Select(divisor => divisor.Text)];
        return new Errors(channels, norms[..count], norms[count..(2 * count)], norms[(2 * count)..], poles)
        {
            Outliers = outliers,
        };
    }

    private static Part Measure(
        Sample chunk, Expression sum, IReadOnlyList<Expression> terms, Expression[] divisors, Candidate? judge)
    {
        double[]? kept = judge is { Noise.SetsAside: true }
            ? judge.Noise.Kept(chunk, Candidate.Predict(chunk, judge.Law, judge.Coefficients))
            : null;
        Signs SignsOf(Expression divisor)
        {
            (double[] values, Signs seen) = (chunk.Values(divisor)[0], Signs.None);
            for (int row = 0; row < values.Length; row++)
            {
                seen |= kept?[row] == 0 ? Signs.None : values[row] > 0 ? Signs.Positive : Signs.NotPositive;
            }

            return seen;
        }

        Sample reported = chunk.Reported;
        double[] norms = kept is null && reported.Observation is ComponentObservation { Target: var target }
            ? NormsOfComponents(reported, target.Components, sum, terms)
            : NormsOfColumns(reported, kept, sum, terms);
        IEnumerable<int> outliers = (kept ?? []).Index().Where(row => row.Item == 0)
            .Select(row => chunk.SourceRows?[row.Index] ?? row.Index);
        return new Part(norms, Array.ConvertAll(divisors, SignsOf), [.. outliers]);
    }

    private static double[] NormsOfColumns(Sample reported, double[]? kept, Expression sum, IReadOnlyList<Expression> terms)
    {
        double[] Norms(double[] column) => reported.Norms(kept is null ? column : Columns.Product(column, kept));
        return
        [
            .. Norms(Columns.Difference(reported.Observed, reported.Column(sum))),
            .. Norms(reported.Observed),
            .. terms.Select(term => Kernels.Norm(Norms(reported.Column(term)))),
        ];
    }

    // The same where each channel is a component, without copying them into columns. That halves a pass over large data.
    private static double[] NormsOfComponents(Sample reported, double[][] data, Expression sum, IReadOnlyList<Expression> terms)
    {
        double[] residual = Columns.Unset(reported.Count);
        double Distance(double[] measured, double[] predicted)
        {
            Kernels.Combine(measured, 1, predicted, -1, residual);
            return Kernels.Norm(residual);
        }

        return
        [
            .. data.Zip(reported.Values(sum), Distance),
            .. data.Select(component => Kernels.Norm(component)),
            .. terms.Select(term => Columns.Norm(reported.Values(term))),
        ];
    }

    private sealed record Part(double[] Norms, Signs[] Signs, List<int> Outliers) : ISum<Part>
    {
        public static Part Read(BinaryReader reader) =>
            new(reader.ReadArray<double>(), reader.ReadArray<Signs>(), [.. reader.ReadArray<int>()]);

        public void Write(BinaryWriter writer)
        {
            writer.WriteArray(Norms);
            writer.WriteArray(Signs);
            writer.WriteArray(Outliers.ToArray());
        }

        public Part Plus(Part later)
        {
            Outliers.AddRange(later.Outliers);
            return new([.. Norms.Zip(later.Norms, double.Hypot)], [.. Signs.Zip(later.Signs, (a, b) => a | b)], Outliers);
        }
    }
}
