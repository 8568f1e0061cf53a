using Tensite.Expressions;
using Tensite.Fields;

namespace Tensite.IO;

/// <summary>A stiffness as the terminal and the report show it, in the unit that makes its numbers short.</summary>
internal sealed class VoigtTable(Stiffness stiffness)
{
    private static readonly string[] Pressures = ["Pa", "kPa", "MPa", "GPa"];

    private readonly int _thousands = stiffness.Unit != Pressures[0] ? 0
        : (int)Math.Clamp(Math.Log10(stiffness.Voigt.Max(row => row.Max(Math.Abs))) / 3, 0, Pressures.Length - 1);

    /// <summary>The components that the rows and columns stand for.</summary>
    public string[] Components { get; } = Array.ConvertAll(
        VoigtNotation.Pairs(stiffness.Voigt.Count == 6 ? 3 : 2),
        pair => $"{TensorType.AxisNames[pair.Row]}{TensorType.AxisNames[pair.Column]}");

    public string Title => $"Voigt matrix{(Unit is null ? "" : $" in {Unit}")}: {stiffness.Stress} from {stiffness.Strain}, "
        + "with engineering shear strains";

    public IEnumerable<double[]> Rows => stiffness.Voigt.Select(row => row.Select(Scaled).ToArray());

    public IEnumerable<ElasticConstant> Constants => stiffness.Constants.Select(
        constant => constant.Unit is null ? constant : new(
        constant.Name, Scaled(constant.Value))
        {
            Unit = Unit,
            Uncertainty = constant.Uncertainty is var (error, low, high) ? new(Scaled(error), Scaled(low), Scaled(high)) : null,
        });

    private string? Unit => _thousands == 0 ? stiffness.Unit : Pressures[_thousands];

    private double Scaled(double value) => value / Math.Pow(1000, _thousands);
}
