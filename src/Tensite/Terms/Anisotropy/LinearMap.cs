using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fields;

namespace Tensite.Terms.Anisotropy;

/// <summary>Recognises a term that is a constant linear map of one symmetric input, as those of Hooke's law are.</summary>
internal static class LinearMap
{
    private const double Rounding = 1e-9;

    /// <summary>The inputs that may be a strain: symmetric tensors that vary.</summary>
    public static IEnumerable<Field> Arguments(IReadOnlyList<Field> inputs) =>
        inputs.Where(input => input.Symbol.Symmetry == Symmetry.Symmetric && input.Count > 1);

    /// <summary>
    /// For each pair of indices of the input, in Voigt's order, the term where that component and its mirror image are 1. Null if
    /// the term is not linear in this input, or varies with another.
    /// </summary>
    public static double[][]? Of(Expression term, Field argument, IReadOnlyList<Field> inputs)
    {
        Field[] constants = [.. inputs.Where(input => input.Count == 1)];
        if (!term.Nodes().OfType<Symbol>().All(
            symbol => symbol.Name == argument.Name || constants.Any(c => c.Name == symbol.Name)))
        {
            return null;
        }

        // After the unit tensors comes an arbitrary one, which tests the linearity.
        (int Row, int Column)[] pairs = VoigtNotation.Pairs(argument.Size);
        double[] arbitrary = [.. pairs.Select((_, j) => Math.Cos(2 * j + 2))];
        double[] ValuesOf(int component)
        {
            int[] at = argument.Type.Indices(component);
            int own = Array.IndexOf(pairs, (at.Min(), at.Max()));
            return [.. pairs.Select((_, j) => j == own ? 1.0 : 0), arbitrary[own]];
        }

        var probe = new Field(argument.Name, 2, [.. Enumerable.Range(0, argument.Components.Length).Select(ValuesOf)], null);
        double[][] values = new Evaluator([probe, .. constants], pairs.Length + 1).Evaluate(term);
        double size = Columns.Norm(values);
        bool isLinear = Array.TrueForAll(values, row => Math.Abs(Kernels.Dot(arbitrary, row) - row[^1]) < Rounding * size);
        return isLinear
            ? [.. pairs.Select((_, j) => Array.ConvertAll(pairs, pair => values[term.Type.Component(pair.Row, pair.Column)][j]))]
            : null;
    }
}
