namespace Tensite;

/// <summary>
/// The part of a law that is linear between two symmetric tensors, as engineers state it. All numbers are in SI.
/// </summary>
/// <param name="Stress">The name of the tensor that the matrix gives.</param>
/// <param name="Strain">The name of the tensor that it multiplies.</param>
/// <param name="Voigt">
/// The rows, in the order xx yy zz yz xz xy, or xx yy xy in a plane. C_IJ is C_ijkl, so it multiplies engineering shear strains.
/// </param>
public sealed record Stiffness(string Stress, string Strain, IReadOnlyList<IReadOnlyList<double>> Voigt)
{
    /// <summary>The unit of the matrix, or null for pure numbers.</summary>
    public string? Unit { get; init; }

    /// <summary>Its independent entries, such as <c>C12</c>, and then the moduli and Poisson's ratios.</summary>
    public IReadOnlyList<ElasticConstant> Constants { get; init; } = [];
}

/// <summary>A number that follows from the coefficients of a linear law.</summary>
/// <param name="Name">Such as <c>C44</c>, <c>E_x</c>, <c>G_xy</c> or <c>nu_xy</c>.</param>
/// <param name="Value">Its value.</param>
public sealed record ElasticConstant(string Name, double Value)
{
    /// <summary>Its SI unit, or null for a pure number.</summary>
    public string? Unit { get; init; }

    /// <summary>Null where it was not fitted, or the data is too small to tell.</summary>
    public Uncertainty? Uncertainty { get; init; }
}
