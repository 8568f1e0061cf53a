namespace Tensite;

/// <summary>
/// An equation's potential as people write it: in the invariants and principal stretches. All numbers are in SI.
/// </summary>
/// <param name="Argument">The input by which it is differentiated.</param>
/// <param name="Expression">Such as <c>200000*(I1 - 3)</c>.</param>
public sealed record Energy(string Argument, string Expression)
{
    /// <summary>What each shorthand stands for, after those that it needs.</summary>
    public IReadOnlyList<Shorthand> Definitions { get; init; } = [];

    /// <summary>
    /// For each of the equation's terms, the part of the energy that it is the derivative of, without its coefficient.
    /// </summary>
    public IReadOnlyList<string> Terms { get; init; } = [];

    /// <summary>Whether the argument is a deformation gradient.</summary>
    public bool IsOfDeformationGradient { get; init; }

    /// <summary>Whether the data showed nothing of a change of volume, so that the energy has no term for it.</summary>
    public bool IsIncompressible { get; init; }

    /// <summary>The name of the model, such as <c>Mooney-Rivlin</c>, if it is a known one.</summary>
    public string? Model { get; init; }

    /// <summary>That model's usual parameters.</summary>
    public IReadOnlyList<ModelParameter> Parameters { get; init; } = [];
}

/// <summary>A name in a readable form.</summary>
/// <param name="Name">Such as <c>I1</c>.</param>
/// <param name="Expression">What it stands for.</param>
public sealed record Shorthand(string Name, string Expression);

/// <summary>A parameter of a named model.</summary>
/// <param name="Name">As Abaqus has it, where Abaqus has the model.</param>
/// <param name="Value">In SI.</param>
/// <param name="StressPower">The power of the unit of stress that it has: 1 for a modulus, 0 for a pure number.</param>
public sealed record ModelParameter(string Name, double Value, int StressPower);
