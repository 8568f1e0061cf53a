namespace Tensite.IO.Readers.Vtk;

/// <summary>Decides what the components of a VTK array are, by their names where they have any, and else by custom.</summary>
internal static class VtkComponents
{
    private const string VtkOrder = "xx yy zz xy yz xz", FoamOrder = "xx xy xz yy yz zz";

    // Allows for values in single precision or with six digits.
    private const double Rounding = 1e-4;

    /// <summary>The names of six components in VTK's order.</summary>
    public static IReadOnlyList<string> Symmetric { get; } = ["XX", "YY", "ZZ", "XY", "YZ", "XZ"];

    /// <param name="name">Of the array.</param>
    /// <param name="columns">As stored.</param>
    /// <param name="names">Of the components; null or missing where they have none.</param>
    /// <param name="isFoamSample">Whether OpenFOAM's sampling wrote the file. It keeps its own order, unlike foamToVTK.</param>
    public static DataArray Arrange(string name, double[][] columns, IReadOnlyList<string?> names, bool isFoamSample)
    {
        ComponentLayout usual = columns.Length switch
        {
            1 => ComponentLayout.Scalar,
            2 or 3 => ComponentLayout.Vector,
            4 => ComponentLayout.VtkPlane,
            6 => ComponentLayout.VtkSymmetric,
            9 or 27 or 81 => ComponentLayout.RowByRow,
            _ => ComponentLayout.Unknown,
        };
        List<string> indices = IndexPairs(names);
        if (indices.Count != columns.Length || usual is ComponentLayout.Scalar)
        {
            return columns.Length == 6 ? Unnamed(name, columns, isFoamSample) : new(name, columns, usual);
        }

        string[] order = columns.Length switch
        {
            // Plane stress, as Abaqus has it: S11, S22 and S12.
            3 => ["XX", "XY", "XY", "YY"],
            4 when !indices.Contains("ZZ") => ["XX", "XY", "YX", "YY"],
            4 or 6 => [.. Symmetric.Take(columns.Length)],
            _ => ["XX", "XY", "XZ", "YX", "YY", "YZ", "ZX", "ZY", "ZZ"],
        };
        ComponentLayout layout = order.Contains("ZZ") ? usual : ComponentLayout.RowByRow;
        bool isSymmetric = layout != ComponentLayout.RowByRow || columns.Length == 3;
        int[] sources = Array.ConvertAll(
            order, pair => indices.IndexOf(!isSymmetric || indices.Contains(pair) ? pair : $"{pair[1]}{pair[0]}"));
        return sources.Contains(-1) || sources.Distinct().Count() != columns.Length
            ? new(name, columns, ComponentLayout.Unknown)
            : new(name, Array.ConvertAll(sources, source => columns[source]), layout);
    }

    // "S12", "sigma_xy", "01" and "(0,1)" all give "XY". Beside such names, "SX" is "XX".
    private static List<string> IndexPairs(IReadOnlyList<string?> names)
    {
        string[] plain = [.. names.Select(name => string.Concat((name ?? "").Where(char.IsLetterOrDigit)).ToUpperInvariant())];
        string digits = plain.Any(name => name is [.., '0', '0']) ? "012" : "123";
        char Axis(char index) => digits.IndexOf(index, StringComparison.Ordinal) is >= 0 and int axis ? "XYZ"[axis] : index;
        string? Pair(string name) =>
            string.Concat(name.Select(Axis)) is [.., >= 'X' and <= 'Z' and var row, >= 'X' and <= 'Z' and var column]
                ? $"{row}{column}"
                : null;
        bool hasPairs = plain.Any(name => Pair(name) is not null);
        string? Diagonal(string name) => hasPairs && name is [.., >= 'X' and <= 'Z' and var axis] ? $"{axis}{axis}" : null;
        return [.. plain.Select(name => Pair(name) ?? Diagonal(name)).OfType<string>()];
    }

    // Some versions of OpenFOAM's sampling do use VTK's order, so there the values may overrule the custom.
    private static DataArray Unnamed(string name, double[][] columns, bool isFoamSample)
    {
        bool fitsVtk = LooksPhysical(columns);
        bool fitsFoam = LooksPhysical([columns[0], columns[3], columns[5], columns[1], columns[4], columns[2]]);
        bool isFoam = isFoamSample && (fitsFoam || !fitsVtk);
        string reading = isFoam ? $"the order of OpenFOAM's sampled surfaces, {FoamOrder}" : $"VTK's order, {VtkOrder}";
        string doubt = !isFoam && fitsFoam && !fitsVtk
            ? $" In the order {FoamOrder} it would be traceless or definite at every point, which suggests that one."
            : "";
        return new(name, columns, isFoam ? ComponentLayout.FoamSymmetric : ComponentLayout.VtkSymmetric)
        {
            AssumedOrder = $"has six components without names, which are read in {reading}.{doubt}",
        };
    }

    // Whether six columns in VTK's order are traceless everywhere, as a deviator is, or definite, as a Reynolds stress is.
    private static bool LooksPhysical(double[][] columns)
    {
        bool traceless = true, definite = true;
        for (int row = 0; row < columns[0].Length && (traceless || definite); row++)
        {
            double xx = columns[0][row], yy = columns[1][row], zz = columns[2][row];
            double size = Math.Abs(xx) + Math.Abs(yy) + Math.Abs(zz), slack = Rounding * size * size;
            bool Bounds(double first, double second, int shear) => Math.Pow(columns[shear][row], 2) <= first * second + slack;
            traceless &= Math.Abs(xx + yy + zz) <= Rounding * size;
            definite &= Bounds(xx, yy, 3) && Bounds(yy, zz, 4) && Bounds(xx, zz, 5);
        }

        return traceless || definite;
    }
}
