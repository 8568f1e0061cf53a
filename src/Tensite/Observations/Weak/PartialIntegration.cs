namespace Tensite.Observations.Weak;

/// <summary>A derivative of a product. Under an integral it moves onto the test function.</summary>
/// <param name="Orders">As in <see cref="Jet.Orders"/>.</param>
/// <param name="Product">What is left to be computed from the data.</param>
internal sealed record Integrand(int Orders, JetProduct Product);

/// <summary>
/// Takes derivatives out of products, as in u u' = (u^2)'/2. The highest jet is lowered wherever that raises no other one to its
/// rank, so a sum that is a divergence comes out with no derivative of the data in it.
/// </summary>
internal static class PartialIntegration
{
    public static Dictionary<Integrand, double> Of(JetPolynomial sum, JetExpansion expansion)
    {
        Dictionary<int, JetPolynomial> byOrders = [];
        void Reduce(JetProduct product, double coefficient, int orders)
        {
            if (Lowered(product, expansion) is not var (direction, whole, rest))
            {
                byOrders.TryAdd(orders, new JetPolynomial());
                byOrders[orders].Add(product, coefficient);
                return;
            }

            // r w^k w' = (r w^(k+1))'/(k + 1) - r' w^(k+1)/(k + 1)
            double share = coefficient / whole.Length;
            Reduce(rest.Times(whole), share, orders + Jet.Step(direction));
            foreach ((JetProduct other, double times) in expansion.Derivative(new JetPolynomial().Add(rest, 1), direction).Terms)
            {
                Reduce(other.Times(whole), -share * times, orders);
            }
        }

        foreach ((JetProduct product, double coefficient) in sum.Terms)
        {
            Reduce(product, coefficient, 0);
        }

        return byOrders.SelectMany(part => part.Value.Terms.Select(term => (new Integrand(part.Key, term.Key), term.Value)))
            .ToDictionary();
    }

    private static (int Direction, Jet[] Whole, JetProduct Others)? Lowered(JetProduct product, JetExpansion expansion)
    {
        if (product.Factors is not [.. var others, { Orders: > 0 } highest])
        {
            return null;
        }

        for (int direction = 0; direction < Jet.Directions; direction++)
        {
            if (highest.OrderAlong(direction) == 0)
            {
                continue;
            }

            Jet lower = highest.Along(direction, -1);
            Jet[] rest = Array.FindAll(others, jet => jet != lower);
            if (Array.TrueForAll(rest, jet => expansion[jet.Source].IsUniform || jet.Along(direction).Rank < highest.Rank))
            {
                return (direction, [.. Enumerable.Repeat(lower, others.Length - rest.Length + 1)], new JetProduct(rest));
            }
        }

        return null;
    }
}
