using System.Xml.Linq;

namespace Tensite.IO.Readers.Xdmf;

/// <summary>
/// FEniCSx 0.11 writes a plane or symmetric tensor as its own components and then zeros up to nine, although XDMF takes nine
/// for a tensor row by row. The file does not say so, and only the zeros show it.
/// </summary>
internal static class FenicsTensors
{
    private const int Zero = 8;

    // For each component of the 3 x 3 tensor, the column that holds it.
    private static readonly Packing Plane = new("xx xy yx yy", [0, 1, Zero, 2, 3, Zero, Zero, Zero, Zero]);
    private static readonly Packing PlaneSymmetric = new("xx xy yy", [0, 1, Zero, 1, 2, Zero, Zero, Zero, Zero]);
    private static readonly Packing Symmetric = new("xx xy yy xz yz zz", [0, 1, 3, 1, 2, 4, 3, 4, 5]);

    /// <summary>By the way in which it points to its mesh, or names its datasets.</summary>
    public static bool Wrote(XElement grid) => grid.Descendants().Any(element =>
        XdmfDocument.Property(element, "xpointer")?.Contains("[@GridType='Uniform'][1]", StringComparison.Ordinal) == true
        || (XdmfDocument.Keyword(element, "Format") == "HDF" && element.Value.Contains(":/Function/", StringComparison.Ordinal)));

    /// <param name="array">With the rows of all snapshots, since the first may be all zeros.</param>
    /// <param name="isPlane">Whether its mesh is.</param>
    /// <param name="notices">Told what was assumed.</param>
    public static DataArray Unpacked(DataArray array, bool isPlane, List<string> notices)
    {
        if (array is not { Layout: ComponentLayout.RowByRow, Columns.Length: 9 }
            || PackingOf(array.Columns, isPlane) is not { } packing)
        {
            return array;
        }

        notices.Add($"The nine components of '{array.Name}' are read as {packing.Order} and then zeros, as FEniCSx writes them.");
        return array with { Columns = Array.ConvertAll(packing.Sources, source => array.Columns[source]) };
    }

    private static Packing? PackingOf(double[][] columns, bool isPlane)
    {
        bool[] isZero = Array.ConvertAll(columns, column => column.All(value => value == 0 || double.IsNaN(value)));
        int used = 1 + Array.LastIndexOf(isZero, false);
        bool Equal(int a, int b) => columns[a].AsSpan().SequenceEqual(columns[b]);

        // Row by row, a tensor that has no z components has zeros in the third and sixth place.
        bool isSoundPlane = isZero[2] && isZero[5] && (used != 4 || Equal(1, 3));
        return used switch
        {
            > 6 => null,
            _ when isSoundPlane => null,
            3 when isPlane && !Equal(1, 2) => PlaneSymmetric,
            3 or 4 when isPlane => Plane,
            _ => isPlane ? null : Symmetric,
        };
    }

    private sealed record Packing(string Order, int[] Sources);
}
