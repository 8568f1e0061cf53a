using System.Collections.Concurrent;
using Tensite.Evaluation;
using Tensite.Execution;
using Tensite.Expressions;

namespace Tensite.Observations.Weak;

/// <summary>
/// The weak form on one case: each expression's integrals against the test functions, free of the bias of noise.
/// </summary>
internal sealed class WeakIntegrals(NoisyGrid grid, TestFunctions boxes, JetExpansion expansion, long seed) : IFieldMeasure
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, Dictionary<Integrand, double>[]> _sums = [];
    private readonly Dictionary<(DataVersion, Integrand), double[]> _integrals = [];

    public int Count => boxes.Count;

    public JetExpansion Expansion => expansion;

    public double[][] Of(Expression expression, DataVersion version)
    {
        lock (_lock)
        {
            Dictionary<Integrand, double>[] sums = SumsOf(expression);
            Integrate(sums.SelectMany(sum => sum.Keys), version, [], null);
            return Array.ConvertAll(sums, sum =>
            {
                var values = new double[Count];
                foreach ((Integrand integrand, double coefficient) in sum)
                {
                    Kernels.AddScaled(_integrals[(version, integrand)], coefficient, values);
                }

                return values;
            });
        }
    }

    public void Prepare(IReadOnlyList<Expression> expressions, IEnumerable<DataVersion> versions, RunContext context)
    {
        lock (_lock)
        {
            Integrand[] wanted = [.. expressions.SelectMany(SumsOf).SelectMany(sum => sum.Keys).Distinct()];
            ConcurrentStack<double[]> spare = [];
            foreach (DataVersion version in versions.TakeWhile(_ => !context.MustStop))
            {
                Integrate(wanted, version, spare, context);
            }
        }
    }

    private Dictionary<Integrand, double>[] SumsOf(Expression expression)
    {
        if (_sums.TryGetValue(expression.Text, out Dictionary<Integrand, double>[]? known))
        {
            return known;
        }

        return _sums[expression.Text] = Array.ConvertAll(expansion.Of(expression), component =>
        {
            Dictionary<Integrand, double> sum = [];
            foreach ((Integrand whole, double coefficient) in PartialIntegration.Of(component, expansion))
            {
                foreach ((JetProduct product, double share) in grid.Unbiased(whole.Product).Terms)
                {
                    Integrand part = whole with { Product = product };
                    sum[part] = sum.GetValueOrDefault(part) + coefficient * share;
                }
            }

            return sum;
        });
    }

    private void Integrate(
        IEnumerable<Integrand> wanted, DataVersion version, ConcurrentStack<double[]> spare, RunContext? context)
    {
        var missing = wanted.Where(one => !_integrals.ContainsKey((version, one))).Distinct()
            .GroupBy(one => one.Product, (product, alike) =>
            (Product: product, Orders: alike.Select(one => one.Orders).ToArray())).ToList();
        if (missing.Count == 0)
        {
            return;
        }

        using var jets = new JetValues(grid, expansion, version, seed, spare);
        var results = new double[missing.Count][][];
        void Work(int i) => results[i] = context?.MustStop == true
            ? []
            : jets.With(missing[i].Product, values => boxes.Integrate(values, missing[i].Orders, version.IsCoarse));
        if (context is null)
        {
            Enumerable.Range(0, missing.Count).ToList().ForEach(Work);
        }
        else
        {
            context.ForEach(missing.Count, Work);
        }

        foreach (((JetProduct product, int[] derivatives), double[][] integrals) in missing.Zip(results))
        {
            foreach ((int orders, double[] values) in derivatives.Zip(integrals))
            {
                _integrals[(version, new Integrand(orders, product))] = values;
            }
        }
    }
}
