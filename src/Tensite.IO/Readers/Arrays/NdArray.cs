using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Arrays;

/// <summary>An array of any number of axes, from a format that does not say which of them are components.</summary>
/// <param name="Name">Nested names are joined with '/'.</param>
/// <param name="Extents">In the order in which the writing program indexes the array.</param>
/// <param name="Values">As many as the product of the extents.</param>
/// <param name="ColumnMajor">The first index runs fastest, as in MATLAB and Fortran.</param>
internal sealed record NdArray(string Name, int[] Extents, double[] Values, bool ColumnMajor = false)
{
    public string? UnitText { get; init; }

    /// <summary>For each axis, the dimension that the file gives it. Arrays that share one have the same name for it.</summary>
    public string?[]? AxisNames { get; init; }

    /// <summary>Whether the file says that this list holds the coordinates of its dimension.</summary>
    public bool IsScale { get; init; }

    /// <summary>The axes that count the rows, where the file tells them from the components.</summary>
    public Range? RowAxes { get; init; }

    /// <summary>The extents as stored, axes of length 1 included.</summary>
    public int[] StoredExtents { get; private init; } = Extents;

    /// <summary>The name without its groups.</summary>
    public string OwnName => Name[(Name.LastIndexOf('/') + 1)..];

    /// <summary>The same array without its axes of length 1.</summary>
    public NdArray Squeezed() => this with
    {
        Extents = [.. Extents.Where(extent => extent != 1)],
        AxisNames = AxisNames?.Where((_, axis) => Extents[axis] != 1).ToArray(),
    };

    /// <summary>Where in <see cref="Values"/> each combination of indices on these axes lies; the last runs fastest.</summary>
    public int[] Offsets(IEnumerable<int> axes)
    {
        int[] offsets = [0];
        foreach (int axis in axes)
        {
            int stride = (int)Columns.Product(ColumnMajor ? Extents[..axis] : Extents[(axis + 1)..]), extent = Extents[axis];
            int[] finer = new int[offsets.Length * extent];
            for (int outer = 0, at = 0; outer < offsets.Length; outer++)
            {
                for (int inner = 0; inner < extent; inner++)
                {
                    finer[at++] = offsets[outer] + inner * stride;
                }
            }

            offsets = finer;
        }

        return offsets;
    }
}
