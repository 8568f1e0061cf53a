using Tensite.Search;
using Tensite.Terms.Anisotropy;
using Tensite.Terms.Energies;

namespace Tensite.Selection.Energies;

/// <summary>Says what the argument of an energy was taken for, and what the deformations of the data leave open.</summary>
internal sealed class EnergyAssumptions(Kinematics kinematics) : IDiagnostic
{
    // A stretch that is this near to 1 was held.
    private const double Held = 1e-6;

    public IEnumerable<Finding> Examine(ChosenLaw chosen) => Notices(chosen).Select(text => new Finding(Severity.Notice, text));

    private IEnumerable<string> Notices(ChosenLaw chosen)
    {
        string name = kinematics.Argument.Name;
        string symmetry = SymmetryClass.Describe(chosen.State.Task.Options.Symmetry);
        yield return kinematics.Kind switch
        {
            ArgumentKind.DeformationGradient => $"{name} is taken for a deformation gradient, so no rotation changes the energy.",
            ArgumentKind.CauchyGreen => $"{name} is taken for a Cauchy-Green tensor, which is the identity when unloaded.",
            _ => $"{name} is taken to be zero when unloaded, and the energy to be {symmetry} in the inputs.",
        };
        if (!kinematics.IsFinite)
        {
            yield break;
        }

        if (kinematics.IsIncompressible)
        {
            yield return "The measurements see neither a change of volume nor the pressure, so the material is taken to be "
                + "incompressible and the pressure is left out. A solver needs a bulk modulus besides.";
        }

        bool IsHeld(int axis) => Array.TrueForAll(
            chosen.Pool.Sample.Values(kinematics.Metric)[axis * 4], square => Math.Abs(square - 1) < Held);
        if (kinematics.Size == 2 || IsHeld(2))
        {
            yield return $"The data is {(kinematics.Size == 2 ? "taken to be " : "")}in plane strain, where I2 = I1 + J^2 - 1. "
                + "Energies that differ only by that identity cannot be told apart; a test that stretches all three axes would.";
        }
    }
}
