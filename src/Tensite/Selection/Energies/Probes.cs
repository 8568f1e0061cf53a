using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Observations;
using Tensite.Terms.Energies;

namespace Tensite.Selection.Energies;

/// <summary>States of a material that were not measured.</summary>
internal static class Probes
{
    private const int Count = 80;

    // Beyond this size, a random deformation may turn the body inside out.
    private const double LargestChange = 0.3;

    /// <summary>The largest strain of the data along any direction. It is logarithmic for a finite deformation.</summary>
    public static double LargestStrain(Kinematics kinematics, Sample data) => !kinematics.IsFinite
        ? Kernels.Largest(data.Values(kinematics.Argument.Apply(Operator.Norm))[0])
        : new[] { Operator.MinEigenvalue, Operator.MaxEigenvalue }
            .SelectMany(end => data.Values(kinematics.Metric.Apply(end))[0]).Max(square => Math.Abs(Math.Log(square)) / 2);

    /// <summary>Random states in all directions, with strains no larger than the data's.</summary>
    public static InputValues Around(Kinematics kinematics, Sample data)
    {
        RandomStream random = RandomStream.For(0);
        double size = LargestStrain(kinematics, data) / 2;
        size = kinematics.IsFinite ? Math.Min(size, LargestChange) : size;
        Symbol argument = kinematics.Argument;
        double[][] changes = [.. Enumerable.Range(0, argument.Type.ComponentCount).Select(
            _ => Enumerable.Range(0, Count).Select(_ => size * (2 * random.NextDouble() - 1)).ToArray())];
        var change = new Field("change", argument.Rank, changes, null);
        Expression state = argument.Symmetry == Symmetry.Symmetric ? change.Symbol.Apply(Operator.Sym) : change.Symbol;
        state = kinematics.IsFinite ? new Identity(argument.Size) + state : state;
        return kinematics.At(new Evaluator([change], Count).Evaluate(state));
    }
}
