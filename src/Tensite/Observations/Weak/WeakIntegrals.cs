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
    private readonly ConcurrentDictionary<string, Dictionary<Integrand, double>[]> _sums = [];
    private readonly ConcurrentDictionary<(DataVersion, Integrand), double[]> _integrals = [];

    public int Count => boxes.Count;

    public JetExpansion Expansion => expansion;

    /// <summary>Variances add up, so a box is worth as little as its poorest points make it.</summary>
    public double[]? Weights { get; } = grid.Grid.Variances switch
    {
        null => null,
        [double only] => Columns.Filled(boxes.Count, 1 / only),
        var variances => Array.ConvertAll(boxes.Means(variances), mean => 1 / mean),
    };

    public double[][] Of(Expression expression, DataVersion version)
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

    public void Prepare(IReadOnlyList<Expression> expressions, IEnumerable<DataVersion> versions, RunContext context)
    {
        // Functions are numbered as they are first met, which must not depend on the threads.
        foreach (Expression expression in expressions)
        {
            expansion.Of(expression);
        }

        Integrand[] wanted =
            [.. context.Map(expressions, SumsOf).SelectMany(sums => sums).SelectMany(sum => sum.Keys).Distinct()];
        DataVersion[] all = [.. versions];
        ConcurrentStack<double[]> spare = [];

        // Each version holds all its jets. Threads take whole versions if that fits in memory, and else share each one.
        long nodes = (long)grid.Grid.Count * Math.Min(context.Threads, all.Length);
        bool isSmall = nodes <= Math.Min(Tuning.Boxes.MostPoints, grid.MostNodes);
        context.ForEach(all.Length, i => Integrate(wanted, all[i], spare, context, isShared: !isSmall), worthThreads: isSmall);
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
        IEnumerable<Integrand> wanted, DataVersion version, ConcurrentStack<double[]> spare, RunContext? context,
        bool isShared = false)
    {
        IGrouping<JetProduct, int>[] missing = [.. wanted.Where(one => !_integrals.ContainsKey((version, one))).Distinct()
            .GroupBy(one => one.Product, one => one.Orders)];
        if (missing.Length == 0)
        {
            return;
        }

        void ForEach<T>(T[] items, Action<T> work)
        {
            if (context is null)
            {
                Array.ForEach(items, work);
                return;
            }

            void Unless(int i)
            {
                if (!context.MustStop)
                {
                    work(items[i]);
                }
            }

            context.ForEach(items.Length, Unless, worthThreads: isShared);
        }

        // The smoothed fields go first and their derivatives next, so that threads seldom wait for each other's.
        using var jets = new JetValues(grid, expansion, version, seed, spare);
        Jet[] factors =
            [.. missing.Select(alike => alike.Key.Factors).Where(all => all.Length > 1).SelectMany(all => all).Distinct()];
        ForEach([.. factors.Select(jet => jet with { Orders = 0 }).Distinct()], jets.Prepare);
        ForEach(factors, jets.Prepare);
        ForEach(missing, alike =>
        {
            int[] derivatives = [.. alike];
            double[][] integrals = boxes.Integrate(jets.Factors(alike.Key), derivatives, version.IsCoarse);
            foreach ((int orders, double[] values) in derivatives.Zip(integrals))
            {
                _integrals[(version, new Integrand(orders, alike.Key))] = values;
            }
        });
    }
}
