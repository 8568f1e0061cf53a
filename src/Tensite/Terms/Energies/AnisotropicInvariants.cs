using Tensite.Expressions;
using Tensite.Terms.Anisotropy;

namespace Tensite.Terms.Energies;

/// <summary>The invariants that a class of material symmetry gives an energy.</summary>
internal static class AnisotropicInvariants
{
    /// <summary>Those of an argument that is zero when unloaded.</summary>
    /// <param name="symmetry">The class.</param>
    /// <param name="argument">A vector or a tensor.</param>
    /// <param name="isotropic">Its other invariants.</param>
    public static List<Invariant> OfStrain(SymmetryClass symmetry, Symbol argument, List<Invariant> isotropic)
    {
        // The orthotropic invariants hold the argument's own, which would only tie together constants that happen to be close.
        bool isSymmetric = argument.Rank < 2 || argument.Symmetry == Symmetry.Symmetric;
        bool IsOwn(Invariant invariant) =>
            invariant.Definition.Nodes().OfType<Symbol>().All(symbol => symbol.Name == argument.Name);
        bool IsImplied(Invariant invariant) => symmetry.Kind == MaterialSymmetry.Orthotropic && isSymmetric && IsOwn(invariant);
        return
        [
            .. isotropic.Where(invariant => !IsImplied(invariant)),
            .. Named(symmetry, isSymmetric ? argument : argument.Apply(Operator.Sym)),
        ];
    }

    /// <summary>Those of Green's strain. A transverse material has none, since its axis is a family of fibres.</summary>
    public static IEnumerable<Invariant> OfDeformation(SymmetryClass symmetry, int size, bool isIncompressible)
    {
        Expression metric = Invariants.Metric(size);
        Expression shape = isIncompressible ? Invariants.Volume.Pow((Expression)(-2) / 3) * metric : metric;
        return symmetry.Kind == MaterialSymmetry.Transverse ? [] : Named(symmetry, 0.5 * (shape - new Identity(size)));
    }

    private static IEnumerable<Invariant> Named(SymmetryClass symmetry, Expression strain) =>
        symmetry.Invariants(strain).Select((one, index) => new Invariant($"L{index + 1}", one.Invariant) { Degree = one.Degree });
}
