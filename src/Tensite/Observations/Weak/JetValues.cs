using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Observations.Weak;

/// <summary>
/// The jets of one version of a grid, each computed when it is first asked for. A field that stands alone is taken as it
/// is. Products, derivatives and functions are formed after smoothing, since they would multiply noise with noise. Safe to share
/// between threads.
/// </summary>
/// <param name="noisy">The data.</param>
/// <param name="expansion">Knows the functions.</param>
/// <param name="version">Which version of it.</param>
/// <param name="seed">Of the synthetic noise.</param>
/// <param name="spare">Arrays over the nodes that are free to be used again.</param>
internal sealed class JetValues(
    NoisyGrid noisy, JetExpansion expansion, DataVersion version, long seed, ConcurrentStack<double[]> spare)
    : IDisposable
{
    private readonly SampledGrid _grid = noisy.Grid;
    private readonly ConcurrentDictionary<(Jet Jet, bool IsSmooth), Lazy<double[]>> _known = [];
    private readonly ConcurrentStack<double[]> _held = [];

    /// <summary>The values of a product's factors. Do not write to them.</summary>
    public double[][] Factors(JetProduct product) =>
        Array.ConvertAll(product.Factors, jet => Of(jet, isSmooth: product.Factors.Length > 1));

    /// <summary>Computes a jet ahead of the products that need it.</summary>
    public void Prepare(Jet jet) => Of(jet, isSmooth: true);

    public void Dispose() => Array.ForEach(_held.ToArray(), spare.Push);

    private double[] Fresh() => spare.TryPop(out double[]? values) ? values : Columns.Unset(_grid.Count);

    private double[] Held(double[] values)
    {
        _held.Push(values);
        return values;
    }

    private double[] Of(Jet jet, bool isSmooth)
    {
        isSmooth |= jet.Orders > 0 || jet.Source >= _grid.Sources.Length;
        return _known.GetOrAdd((jet, isSmooth), _ => new Lazy<double[]>(() => isSmooth ? Smooth(jet) : Stored(jet.Source))).Value;
    }

    private double[] Smooth(Jet jet)
    {
        int axis = Array.FindIndex(_grid.Axes, one => jet.OrderAlong(one.Direction) > 0);
        if (axis >= 0)
        {
            int direction = _grid.Axes[axis].Direction, order = jet.OrderAlong(direction);
            double[] lower = Of(jet.Along(direction, -order), isSmooth: true);
            return Held(_grid.Axes[axis].Derivative(order, version.IsCoarse)!.Apply(lower, _grid.Stride(axis), Fresh()));
        }

        if (expansion[jet.Source].Function is var (op, first, last))
        {
            (double[] a, double[] b) = (Sum(first), Sum(last));
            for (int node = 0; node < a.Length; node++)
            {
                a[node] = op.Calculate(a[node], b[node]);
            }

            spare.Push(b);
            return Held(a);
        }

        double[] stored = Of(jet, isSmooth: false), smooth = Filtered(stored, noisy.Smoothings[jet.Source]);
        return smooth == stored ? stored : Held(smooth);
    }

    private double[] Sum(JetPolynomial polynomial)
    {
        double[] sum = Fresh(), values = Fresh();
        Array.Clear(sum);
        foreach ((JetProduct product, double coefficient) in polynomial.Terms)
        {
            AxisMap.Multiply(Array.ConvertAll(product.Factors, jet => Of(jet, isSmooth: true)), 0, values);
            Kernels.AddScaled(values, coefficient, sum);
        }

        spare.Push(values);
        return sum;
    }

    // The values themselves, if there is no filter.
    private double[] Filtered(double[] values, AxisMap?[] filters)
    {
        double[] result = values;
        for (int axis = 0; axis < filters.Length; axis++)
        {
            double[] before = result;
            result = filters[axis]?.Apply(before, _grid.Stride(axis), Fresh()) ?? before;
            if (before != values && before != result)
            {
                spare.Push(before);
            }
        }

        return result;
    }

    private double[] Stored(int source)
    {
        double[] values = _grid.Sources[source];
        if (noisy.Statistics[source] is not { } statistics)
        {
            double[] constant = Fresh();
            constant.AsSpan().Fill(values[0]);
            return Held(constant);
        }

        if (!version.IsNoisier)
        {
            return version.IsCoarse ? _grid.Rougher?[source] ?? values : values;
        }

        double[] noise = Noise(source);
        Kernels.Combine(values, 1, noise, Tuning.FieldNoise.Step * (noisy.RowDeviations[source] ?? statistics.Deviation), noise);
        return Held(noise);
    }

    // With a variance of 1 where it arises: at the rows if they were resampled, and otherwise at the nodes.
    private double[] Noise(int source)
    {
        if (noisy.RowDeviations[source] is not null)
        {
            double[] atRows = Columns.Unset(_grid.RowCount);
            noisy.Mixture.Draw(source, seed, version.Number, atRows);
            return _grid.FromRows!.Apply(atRows, 1, Fresh());
        }

        double[] white = Fresh();
        noisy.Mixture.Draw(source, seed, version.Number, white);
        double[] noise = Filtered(white, noisy.Colourings[source]);
        if (noise != white)
        {
            spare.Push(white);
        }

        return noise;
    }
}
