using System.Globalization;
using Tensite.Expressions;
using Tensite.Numerics;
using Tensite.Observations;
using Tensite.Search;
using Tensite.Terms.Energies;

namespace Tensite.Selection.Energies;

/// <summary>
/// Drucker's test along the standard paths: the energy must be convex in the logarithmic strains, or else a further strain lowers
/// the stress and a solver fails.
/// </summary>
internal sealed class Stability(Kinematics kinematics) : IDiagnostic
{
    // Of the path's step: a difference that is far from both the curvature's change and the rounding.
    private const double Difference = 0.05;

    private static readonly Path[] Isochoric =
    [
        new("uniaxial tension", [1, -0.5, -0.5]), new("uniaxial compression", [-1, 0.5, 0.5]),
        new("equibiaxial tension", [1, 1, -2]), new("pure shear", [1, 0, -1]),
    ];

    private static readonly Path[] OfVolume =
        [new("hydrostatic tension", [1, 1, 1]), new("hydrostatic compression", [-1, -1, -1])];

    public IEnumerable<Finding> Examine(ChosenLaw chosen)
    {
        if (kinematics.Argument.Rank != 2 || kinematics.Size < 2)
        {
            yield break;
        }

        Expression energy = chosen.State.Task.Scope.Parse(chosen.Equation.Energy!.Expression);
        double measured = Probes.LargestStrain(kinematics, chosen.Pool.Sample);
        double reach = kinematics.IsFinite ? Math.Log(Tuning.Energies.LargestStretch) : 2 * measured;
        List<(Path Path, double Strain)> limits = [.. Isochoric.Concat(kinematics.IsIncompressible ? [] : OfVolume)
            .Select(path => (Path: path, Strain: FirstUnstable(energy, path, reach)))
            .Where(limit => double.IsFinite(limit.Strain))];
        if (limits.Count == 0)
        {
            yield return new Finding(
                Severity.Notice, $"The material is stable in the standard tests, wherever it is finite up to {Amount(reach)}.");
            yield break;
        }

        // A path's own strain is that along x, and another direction may have more.
        double[] volumes = kinematics.IsFinite
            ? [.. chosen.Pool.Sample.Values(Invariants.Volume)[0].Select(volume => Math.Log(volume))]
            : [];
        bool IsMeasured(Path path, double strain) => OfVolume.Contains(path) && kinematics.IsFinite
            ? volumes.Any(volume => volume * path.Strains[0] >= kinematics.Size * strain)
            : strain * path.Strains.Max(Math.Abs) <= measured;
        bool isWithinData = limits.Exists(limit => IsMeasured(limit.Path, limit.Strain));
        IEnumerable<string> places =
            limits.Select(limit => $"in {limit.Path.Name} beyond {Amount(limit.Strain * limit.Path.Strains[0])}");
        yield return new Finding(
            isWithinData ? Severity.Warning : Severity.Notice,
            $"By Drucker's test the material is unstable {string.Join("; ", places)}. "
            + (isWithinData ? "Such strains are no larger than the data's, and a solver may fail there."
                : "That is outside the data."));
    }

    private string Amount(double strain) => kinematics.IsFinite
        ? string.Create(CultureInfo.InvariantCulture, $"a stretch of {Math.Exp(strain):G3}")
        : $"a strain of {ExpressionPrinter.Format(strain, 3)}";

    private double FirstUnstable(Expression energy, Path path, double reach)
    {
        double[][] axes = kinematics.IsIncompressible ? [[1, 0, -1], [0, 1, -1]] : [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
        axes = kinematics.Size == 3 ? axes : kinematics.IsIncompressible ? [[1, -1, 0]] : axes[..2];
        int n = axes.Length, steps = (int)Tuning.Energies.StabilitySteps;
        double step = reach / steps, h = Difference * step;
        IEnumerable<double[]> corners =
            from point in Enumerable.Range(1, steps)
            from entry in Enumerable.Range(0, n * n)
            from signs in new[] { (1, 1), (1, -1), (-1, 1), (-1, -1) }
            select path.Strains.Select(
                (along, k) => point * step * along + h * (signs.Item1 * axes[entry / n][k] + signs.Item2 * axes[entry % n][k]))
                    .ToArray();
        InputValues states = kinematics.At(kinematics.Stretched([.. corners]));
        double[] curvatures = [.. states.Of(energy)[0].Chunk(4).Select(w => w[0] - w[1] - w[2] + w[3])];
        foreach ((int point, double[] hessian) in curvatures.Chunk(n * n).Index().TakeWhile(one => one.Item.All(double.IsFinite)))
        {
            if (IsIndefinite(hessian, n))
            {
                return (point + 1) * step;
            }
        }

        return double.PositiveInfinity;
    }

    // A stiff direction leaves only its rounding in a soft one, which must not pass for a negative curvature.
    private static bool IsIndefinite(double[] hessian, int size)
    {
        const double Rounding = 1e-5;
        var factor = new Cholesky(size, 0);
        for (int row = 0; row < size; row++)
        {
            hessian.AsSpan(row * size, row + 1).CopyTo(factor.Row(row));
            factor.Row(row)[row] += Rounding * hessian.Max(Math.Abs) + double.Epsilon;
        }

        factor.Factor();
        return factor.Independent < size;
    }

    private sealed record Path(string Name, double[] Strains);
}
