using Tensite.Expressions;

namespace Tensite.Terms.Energies;

/// <summary>A named scalar that an energy may depend on. Its gradient is derived from its definition.</summary>
/// <param name="Name">As the readable form has it, such as <c>I1</c>.</param>
/// <param name="Definition">In the inputs and the shorthands <c>C</c> and <c>J</c>.</param>
internal sealed record Invariant(string Name, Expression Definition)
{
    /// <summary>Of an invariant of a small strain: its degree in that strain.</summary>
    public int Degree { get; init; }

    /// <summary>Of a principal stretch: its number, from 0. Its definition holds the projector on its axis.</summary>
    public int? Axis { get; init; }
}

/// <summary>What the argument of an energy is.</summary>
internal enum ArgumentKind
{
    /// <summary>F, of which the energy sees only <c>C = transpose(F)@F</c>.</summary>
    DeformationGradient,

    /// <summary>C itself.</summary>
    CauchyGreen,

    /// <summary>Anything that is zero when unloaded, such as a small strain. The energy is isotropic in it.</summary>
    Strain,
}

/// <summary>The names of the invariants of one family of fibres.</summary>
/// <param name="Stretch">The square of their stretch, <c>I4</c>.</param>
/// <param name="Shear">The same of <c>C@C</c>, <c>I5</c>.</param>
/// <param name="Area">The square of the change of the area across them, <c>K4</c>.</param>
internal sealed record Fibre(string Stretch, string Shear, string Area)
{
    public static Fibre Numbered(int index) => index < 2
        ? new($"I{4 + 2 * index}", $"I{5 + 2 * index}", $"K{4 + 2 * index}")
        : new($"I4_{index + 1}", $"I5_{index + 1}", $"K4_{index + 1}");

    public static string Between(int one, int other) => other == 1 ? "I8" : $"I8_{one + 1}{other + 1}";
}
