using Tensite.Evaluation;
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

    private readonly FieldObservation _observation;
    private readonly (double Coefficient, Expression Term)[] _known;
    private readonly double[] _weights, _norms;
    private readonly double[][] _data, _noise, _truncation;

    /// <param name="observation">The target.</param>
    /// <param name="terms">Those whose coefficients are free.</param>
    /// <param name="known">Those with given coefficients.</param>
    public WeakSystem(FieldObservation observation, IReadOnlyList<Expression> terms, IEnumerable<(double, Expression)> known)
    {
        (_observation, Terms, _known, _weights) = (observation, terms, [.. known], Weights(observation));
        _norms = [.. Enumerable.Range(0, terms.Count + 1).Select(j => Kernels.Norm(Raw(j, DataVersion.Given)))];
        double[][] Gram(DataVersion version) => NormalEquations.Gram([.. _norms.Select((_, j) => Column(j, version))]);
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
    public int Values => _observation.Channels.Where(channel => channel.In(_observation.Measured).ContainsAnyExcept(0))
        .Sum(channel => channel.Length);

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
    public bool StandsOut(int[] terms, double multiple) =>
        Factor(terms, (i, j) => _data[i][j] - multiple * (_noise[i][j] + _truncation[i][j])) is not null;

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
        Cholesky factor = Factor(fit.Terms, (i, j) => _data[i][j] - fit.Correction * _noise[i][j])!;
        double[][] columns = Array.ConvertAll(fit.Terms, term => Column(term, DataVersion.Given));
        double[] Shift(DataVersion version)
        {
            double[] error = Column(Target, version);
            for (int k = 0; k < columns.Length; k++)
            {
                Kernels.AddScaled(Column(fit.Terms[k], version), -fit.Scaled[k], error);
            }

            return Solved(factor, Array.ConvertAll(columns, column => Kernels.Dot(column, error)));
        }

        double[][] shifts = [.. DataVersion.Noisier(FinalCopies).Select(Shift)];
        double[] truncation = Shift(DataVersion.Coarse);
        double level = Math.Clamp(fit.Misfit, 1, NoiseMargin);
        return [.. fit.Terms.Select((term, k) =>
        {
            double leverage = Solved(factor, [.. fit.Terms.Select(other => other == term ? 1.0 : 0)])[k];
            double variance = level * shifts.Average(shift => shift[k] * shift[k]) + truncation[k] * truncation[k]
                + leverage * fit.Excess / fit.ExcessValues;
            return Math.Sqrt(variance) * _norms[Target] / _norms[term];
        })];
    }

    // A component counts less the noisier it is, but never much more than the others.
    private static double[] Weights(FieldObservation observation)
    {
        const double Evenness = 0.1;
        double[] noise = observation.Error(observation.Target, new DataVersion(1)), weights = new double[noise.Length];
        double least = Evenness * Kernels.Norm(noise) + Floor * Kernels.Norm(observation.Measured);
        foreach (Channel channel in observation.Channels)
        {
            channel.In(weights).Fill(least > 0 ? 1 / double.Hypot(Kernels.Norm(channel.In(noise)), least) : 1);
        }

        return weights;
    }

    private static Cholesky? Factor(int[] terms, Func<int, int, double> entry)
    {
        var factor = new Cholesky(terms.Length, Dependent);
        for (int i = 0; i < terms.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                factor.Row(i)[j] = entry(terms[i], terms[j]);
            }

            if (!(factor.Row(i)[i] > 0))
            {
                return null;
            }
        }

        factor.Factor();
        return factor.Independent == terms.Length ? factor : null;
    }

    private static double[] Solved(Cholesky factor, double[] right)
    {
        factor.SolveLower(right);
        factor.SolveUpper(right);
        return right;
    }

    private WeakFit? Solve(int[] terms, double correction)
    {
        if (Factor(terms, (i, j) => _data[i][j] - correction * _noise[i][j]) is not { } factor)
        {
            return null;
        }

        double[] scaled =
            Solved(factor, Array.ConvertAll(terms, term => _data[Target][term] - correction * _noise[Target][term]));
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
