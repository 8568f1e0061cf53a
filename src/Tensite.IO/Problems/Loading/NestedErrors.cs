using Tensite.Derivatives;
using Tensite.Expressions;

namespace Tensite.IO.Problems.Loading;

/// <summary>
/// Follows the errors of derivatives through further ones. Smoothing leaves an error that is itself smooth, so the next
/// derivative takes it for signal, and its own estimate says far too little.
/// </summary>
internal sealed class NestedErrors
{
    // What is left after smoothing has about twice the field's own wavenumber, and each derivative multiplies by that.
    private const double GrowthPerDerivative = 2;

    // A smaller error is that of the differences on clean data.
    private const double Negligible = 1e-3;

    private readonly Dictionary<string, double> _known = [];

    /// <summary>The definitions whose inherited error biases a fit, and those that use them, each with that error.</summary>
    public Dictionary<string, double> Biased { get; } = [];

    /// <summary>Raises the error of a definition by what it inherits, and gives a notice if that matters.</summary>
    /// <param name="name">It comes after those that it needs.</param>
    /// <param name="tree">Its definition.</param>
    /// <param name="errors">The relative error of each definition that takes a derivative.</param>
    public string? Follow(string name, Expression tree, Dictionary<string, double> errors)
    {
        double own = errors.GetValueOrDefault(name), inherited = 0;
        double ErrorOf(Expression node)
        {
            if (node is not Operation operation || !operation.Operator.IsDerivative())
            {
                return node is Symbol ? _known.GetValueOrDefault(node.Text)
                    : node.Arguments.Select(ErrorOf).DefaultIfEmpty().Max();
            }

            int order = operation.Operator.Row().SpaceOrder + operation.Operator.Row().TimeOrder;
            double passedOn = Math.Pow(GrowthPerDerivative, order) * ErrorOf(node.Arguments[^1]);
            inherited = Math.Max(inherited, passedOn);

            // A derivative that an earlier definition took keeps the error that it had there.
            _known.TryAdd(node.Text, double.Hypot(own, passedOn));
            return _known[node.Text];
        }

        _known[name] = ErrorOf(tree);
        double bias =
            tree.Nodes().OfType<Symbol>().Select(symbol => Biased.GetValueOrDefault(symbol.Name)).Append(inherited).Max();
        if (bias > Tuning.WeakFits.NestedError)
        {
            Biased[name] = bias;
        }

        if (!(inherited > Negligible))
        {
            return null;
        }

        errors[name] = _known[name];
        return $"{name} is a derivative of a derivative, and the noise that the first one left passes for signal. "
            + $"With it, the error of {name} is at least {DerivativeReport.Percent(_known[name])}.";
    }
}
