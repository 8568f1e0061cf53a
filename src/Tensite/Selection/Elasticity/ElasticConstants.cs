using Tensite.Fitting;

namespace Tensite.Selection.Elasticity;

/// <summary>The numbers by which engineers know a linear material, from its Voigt matrix.</summary>
internal static class ElasticConstants
{
    /// <summary>The inverse of a matrix, or null if it has none.</summary>
    public static double[][]? Inverse(double[][] matrix)
    {
        var rows = new QrFactorization(matrix);
        return rows.HasFullRank
            ? [.. matrix.Select((_, i) => rows.Solve([.. matrix.Select((_, j) => i == j ? 1.0 : 0)]).Item1)]
            : null;
    }

    /// <summary>Whether every strain takes work.</summary>
    public static bool IsStable(double[][] stiffness)
    {
        double scale = stiffness.Max(row => row.Max(Math.Abs));
        return new NormalEquations(
            [.. stiffness.Select((row, i) => row.Select((c, j) => (c + stiffness[j][i]) / scale).ToArray())])
            .HasFullRank;
    }

    /// <summary>The entries that are independent in the class. In a plane, the shear keeps its number 6.</summary>
    public static IEnumerable<(string Name, double Value)> Entries(double[][] stiffness, MaterialSymmetry symmetry)
    {
        string[] names = (stiffness.Length == 6, symmetry) switch
        {
            (true, MaterialSymmetry.Cubic) => ["11", "12", "44"],
            (true, MaterialSymmetry.Transverse) => ["11", "33", "12", "13", "44"],
            (true, _) => ["11", "22", "33", "12", "13", "23", "44", "55", "66"],
            (false, MaterialSymmetry.Cubic) => ["11", "12", "66"],
            (false, _) => ["11", "22", "12", "66"],
        };
        int Place(char number) => Math.Min(number - '1', stiffness.Length - 1);
        return names.Select(name => ("C" + name, stiffness[Place(name[0])][Place(name[1])]));
    }

    /// <summary>Young's and shear moduli, and Poisson's ratios. A pull along i contracts j by nu_ij times as much.</summary>
    public static IEnumerable<(string Name, double Value)> Engineering(double[][] compliance, MaterialSymmetry symmetry)
    {
        string[] names = symmetry switch
        {
            MaterialSymmetry.Cubic => ["E_x", "G_xy", "nu_xy"],
            MaterialSymmetry.Transverse => ["E_x", "E_z", "G_xz", "G_xy", "nu_xy", "nu_xz", "nu_zx"],
            _ => ["E_x", "E_y", "E_z", "G_yz", "G_xz", "G_xy", "nu_xy", "nu_xz", "nu_yz"],
        };
        double Value(string name)
        {
            int i = name[name.IndexOf('_', StringComparison.Ordinal) + 1] - 'x', j = name[^1] - 'x';
            int place = Fields.VoigtNotation.IndexOf(i, j);
            return name[0] == 'n' ? -compliance[j][i] / compliance[i][i] : 1 / compliance[place][place];
        }

        return names.Select(name => (name, Value(name)));
    }
}
