using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;
using Tensite.Numerics;
using Tensite.Observations;
using Tensite.Observations.Weak;
using static Tensite.Tuning.WeakFits;

namespace Tensite.Fitting.Weak;

/// <summary>The fit of some terms. All sums of squares are shares of the target's.</summary>
/// <param name="Terms">Their places in the system, ascending.</param>
/// <param name="Scaled">The coefficients of the columns at length 1.</param>
/// <param name="Squares">Of the residual.</param>
/// <param name="Noise">What the noise of the data would leave.</param>
/// <param name="Correction">The multiple of the noise that was corrected for.</param>
internal sealed record WeakFit(int[] Terms, double[] Scaled, double Squares, double Noise, double Correction)
{
    /// <summary>About 1 for the right terms.</summary>
    public double Misfit => (Squares + Floor * Floor) / (Noise + Floor * Floor);

    /// <summary>Whether the residual is that of the noise, or as small as a solver leaves in clean data.</summary>
    public bool IsBalanced => Misfit < BeyondNoise || Squares < SolverError * SolverError;

    /// <summary>The part of the residual that is not noise.</summary>
    public double Excess => Math.Max(0, Squares - NoiseMargin * Noise) + Floor * Floor;

    /// <summary>How many independent values that part is worth.</summary>
    public double ExcessValues => Excess < SolverError * SolverError ? SolverValues : SystematicValues;
}

/// <summary>
/// Least squares with noisy columns. With the synthetic errors E of the columns A and e of the target y, it solves
/// (A'A - E'E) c = A'y - E'e, which is free of the bias towards zero of the plain fit.
/// </summary>
internal sealed class WeakSystem
{
    // What the normal equations resolve of a column's square.
    private const double Dependent = 1e-11;

    // By size. A search fits some hundred thousand sets.
    [ThreadStatic]
    private static Dictionary<int, Cholesky>? _factors;

    private readonly FieldObservation _observation;
    private readonly (double Coefficient, Expression Term)[] _known;
    private readonly double[] _weights, _norms;
    private readonly double[][] _data, _noise, _truncation;

    /// <param name="observation">The target.</param>
    /// <param name="terms">Those whose coefficients are free.</param>
    /// <param name="known">Those with given coefficients.</param>
    /// <param name="context">The threads, for many terms.</param>
    public WeakSystem(
        FieldObservation observation, IReadOnlyList<Expression> terms, IEnumerable<(double, Expression)> known,
        RunContext? context = null)
    {
        observation = observation.WithTraceApart();
        (_observation, Terms, _known, _weights) = (observation, terms, [.. known], Weights(observation));
        Values = observation.Measured.Length - observation.Measured.AsSpan().Count(0);
        int[] columns = [.. Enumerable.Range(0, terms.Count + 1)];
        T[] Each<T>(Func<int, T> work) => context?.Map(columns, work) ?? [.. columns.Select(work)];
        _norms = Each(j => Kernels.Norm(Raw(j, DataVersion.Given)));
        double[][] Gram(DataVersion version)
        {
            double[][] values = Each(j => Column(j, version));
            double[][] lower = Each(i => Array.ConvertAll(values[..(i + 1)], other => Kernels.Dot(values[i], other)));
            return Array.ConvertAll(columns, i => Array.ConvertAll(columns, j => lower[Math.Max(i, j)][Math.Min(i, j)]));
        }

        (_data, _truncation) = (Gram(DataVersion.Given), Gram(DataVersion.Coarse));
        _noise = Array.ConvertAll(_data, row => new double[row.Length]);
        int copies = CopiesFor(observation);
        foreach (double[][] copy in DataVersion.Noisier(copies).Select(Gram))
        {
            copy.Zip(_noise).ToList().ForEach(rows => Kernels.AddScaled(rows.First, 1.0 / copies, rows.Second));
        }
    }

    public IReadOnlyList<Expression> Terms { get; }

    /// <summary>How many values of a column carry information.</summary>
    public int Values { get; }

    private int Target => Terms.Count;

    /// <summary>The noisy copies that a system asks for.</summary>
    public static int CopiesFor(FieldObservation observation) =>
        Math.Clamp(CopiedValues / observation.Measured.Length, FewestCopies, MostCopies);

    /// <summary>The system of a law's own terms.</summary>
    public static WeakSystem Of(FieldObservation observation, Law law) => new(
        observation,
        [.. law.Terms.Where(term => term.Coefficient is null).Select(term => term.Base)],
        law.Terms.Where(term => term.Coefficient is not null).Select(term => (term.Coefficient!.Value, term.Base)));

    /// <summary>Whether every combination of these terms has more than a multiple of the power of its errors.</summary>
    public bool StandsOut(ReadOnlySpan<int> terms, double multiple) => Factor(terms, multiple, multiple) is not null;

    /// <summary>Null if the terms depend on each other.</summary>
    public WeakFit? Fit(int[] terms)
    {
        WeakFit? fit = Solve(terms, 1) ?? Solve(terms, 0);
        return fit is { Correction: > 0 } ? Solve(terms, Math.Min(fit.Misfit, LargestCorrection)) ?? fit : fit;
    }

    public double[] Coefficients(WeakFit fit) =>
        [.. fit.Terms.Select((term, k) => fit.Scaled[k] * _norms[Target] / _norms[term])];

    /// <summary>The sum of squares that the error of the differences may leave.</summary>
    public double Truncation(WeakFit fit) => Residual(_truncation, fit.Terms, fit.Scaled);

    /// <summary>
    /// The standard errors of the coefficients. Their scatter over noisy copies holds however the boxes overlap and the noise is
    /// correlated. To it come the shift under coarser differences, and what a residual beyond the noise could do.
    /// </summary>
    public double[] StandardErrors(WeakFit fit)
    {
        Cholesky factor = Factor(fit.Terms, fit.Correction, 0)!;
        double[][] columns = Array.ConvertAll(fit.Terms, term => Column(term, DataVersion.Given));
        double[] Rest(DataVersion version)
        {
            double[] rest = Column(Target, version);
            for (int k = 0; k < columns.Length; k++)
            {
                Kernels.AddScaled(Column(fit.Terms[k], version), -fit.Scaled[k], rest);
            }

            return rest;
        }

        double[][] noises = [.. DataVersion.Noisier(FinalCopies).Select(Rest)];
        double[] truncation = Rest(DataVersion.Coarse), excess = ExcessByChannel(fit, Rest(DataVersion.Given), noises);
        double level = Math.Clamp(fit.Misfit, 1, NoiseMargin);
        return [.. fit.Terms.Select(term =>
        {
            // An error of the residual shifts the coefficient by its product with this column.
            var influence = new double[_weights.Length];
            foreach ((double share, double[] column) in
                Solved(factor, Array.ConvertAll(fit.Terms, other => other == term ? 1.0 : 0)).Zip(columns))
            {
                Kernels.AddScaled(column, share, influence);
            }

            double SquaredShift(double[] error) => Math.Pow(Kernels.Dot(influence, error), 2);
            double variance = level * noises.Average(SquaredShift) + SquaredShift(truncation)
                + Sums.Dot(ChannelSquares(influence), excess) / fit.ExcessValues;
            return Math.Sqrt(variance) * _norms[Target] / _norms[term];
        })];
    }

    // A component, and a case, counts less the noisier it is, but never much more than the others.
    private static double[] Weights(FieldObservation observation)
    {
        const double Evenness = 0.1;
        double[] noise = observation.Error(observation.Target, new DataVersion(1)), weights = new double[noise.Length];
        double least =
            (Evenness * Kernels.Norm(noise) + Floor * Kernels.Norm(observation.Measured)) / Math.Sqrt(observation.RowCount);
        int[] cases = observation.CaseOfRow;
        for (int start = 0, length; start < cases.Length; start += length)
        {
            length = cases.AsSpan(start).Count(cases[start]);
            foreach (Channel channel in observation.Channels)
            {
                double level = Kernels.Norm(channel.In(noise).Slice(start, length)) / Math.Sqrt(length);
                channel.In(weights).Slice(start, length).Fill(least > 0 ? 1 / double.Hypot(level, least) : 1);
            }
        }

        return observation.Weights is { } own ? Columns.Product(weights, Array.ConvertAll(own, Math.Sqrt)) : weights;
    }

    private static double[] Solved(Cholesky factor, double[] right)
    {
        factor.SolveLower(right);
        factor.SolveUpper(right);
        return right;
    }

    private double[] ChannelSquares(double[] column) =>
        [.. _observation.Channels.Select(channel => Sums.OfSquares(channel.In(column)))];

    // The residual beyond the noise, as if all channels had as much of it as each. A poor deviator leaves the trace well known.
    private double[] ExcessByChannel(WeakFit fit, double[] residual, double[][] noises)
    {
        double[][] ofNoise = Array.ConvertAll(noises, ChannelSquares);
        double[] beyond = [.. ChannelSquares(residual).Select(
            (squares, c) => Math.Max(0, squares - NoiseMargin * ofNoise.Average(copy => copy[c]))
                + Floor * Floor / ofNoise[0].Length)];
        return Columns.Scaled(beyond, fit.Excess / beyond.Average());
    }

    // Of the data less multiples of its errors. It holds until this thread's next call.
    private Cholesky? Factor(ReadOnlySpan<int> terms, double ofNoise, double ofTruncation)
    {
        if (!(_factors ??= []).TryGetValue(terms.Length, out Cholesky? factor))
        {
            _factors[terms.Length] = factor = new Cholesky(terms.Length, Dependent);
        }

        for (int i = 0; i < terms.Length; i++)
        {
            Span<double> row = factor.Row(i);
            (double[] data, double[] noise, double[] truncation) = (_data[terms[i]], _noise[terms[i]], _truncation[terms[i]]);
            for (int j = 0; j <= i; j++)
            {
                row[j] = data[terms[j]] - ofNoise * noise[terms[j]]
                    - (ofTruncation > 0 ? ofTruncation * truncation[terms[j]] : 0);
            }

            if (!(row[i] > 0))
            {
                return null;
            }
        }

        factor.Factor();
        return factor.Independent == terms.Length ? factor : null;
    }

    private WeakFit? Solve(int[] terms, double correction)
    {
        if (Factor(terms, correction, 0) is not { } factor)
        {
            return null;
        }

        var scaled = new double[terms.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            scaled[k] = _data[Target][terms[k]] - correction * _noise[Target][terms[k]];
        }

        Solved(factor, scaled);
        return new WeakFit(terms, scaled, Residual(_data, terms, scaled), Residual(_noise, terms, scaled), correction);
    }

    private double Residual(double[][] gram, int[] terms, double[] scaled)
    {
        double sum = gram[Target][Target];
        for (int i = 0; i < terms.Length; i++)
        {
            sum -= 2 * scaled[i] * gram[Target][terms[i]];
            for (int j = 0; j < terms.Length; j++)
            {
                sum += scaled[i] * scaled[j] * gram[terms[i]][terms[j]];
            }
        }

        return Math.Max(0, sum);
    }

    // A term that is zero or not finite gets a column of zeros.
    private double[] Column(int index, DataVersion version) =>
        double.IsNormal(_norms[index]) ? Columns.Scaled(Raw(index, version), 1 / _norms[index]) : new double[_weights.Length];

    // For any version but the given one, the error that it shows.
    private double[] Raw(int index, DataVersion version)
    {
        double[] Of(Expression term) =>
            version == DataVersion.Given ? _observation.Column(term) : _observation.Error(term, version);
        double[] column = Of(index == Target ? _observation.Target : Terms[index]);
        foreach ((double coefficient, Expression term) in _known.Where(_ => index == Target))
        {
            Kernels.AddScaled(Of(term), -coefficient, column);
        }

        return Columns.Product(column, _weights);
    }
}
