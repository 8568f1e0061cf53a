using Tensite.Units;

namespace Tensite.IO.Readers;

/// <summary>One column of a table, or one array of a format that keeps the components together.</summary>
/// <param name="Name">As the file has it, less any unit. Nested names are joined with '/'.</param>
/// <param name="Columns">One array per stored component, all of one length. A cell that is no number holds NaN.</param>
/// <param name="Layout">What the columns mean.</param>
internal sealed record DataArray(string Name, double[][] Columns, ComponentLayout Layout = ComponentLayout.Scalar)
{
    public int Count => Columns[0].Length;

    /// <summary>The unit that the file states. The values are not yet converted.</summary>
    public Unit? Unit { get; init; }

    /// <summary>Text that stood where a unit would, but is none that we know.</summary>
    public string? UnknownUnit { get; init; }

    /// <summary>A second unit that the file states, and that differs from <see cref="Unit"/>.</summary>
    public Unit? RivalUnit { get; init; }

    /// <summary>A column's whole heading, such as <c>p [Pa]</c>, where that is more than the name.</summary>
    public string? Heading { get; init; }

    /// <summary>The order of components that the reader took by custom, as a clause that follows the name.</summary>
    public string? AssumedOrder { get; init; }

    /// <summary>Whether it was an engineering shear strain, and now holds the tensor's component.</summary>
    public bool IsHalved { get; init; }

    public Location Location { get; init; }

    /// <summary>One value stands for every row, and the file does not say how many rows there are.</summary>
    public bool IsUniform { get; init; }

    /// <summary>The stored extents, slowest first, of an array whose meaning the format leaves open.</summary>
    public IReadOnlyList<int> Shape { get; init; } = [];

    /// <summary>Of a coordinate that has been repeated over a grid: its values as stored.</summary>
    public double[][]? StoredColumns { get; init; }

    /// <summary>Of a profile along some axes of a grid: repeats it over the others.</summary>
    public Func<double[][]>? GridColumns { get; init; }

    /// <summary>Sentences on why it has fewer rows than the arrays that it seems to belong to.</summary>
    public string? WhyShort { get; init; }

    /// <summary>Names a zero-based row for a message, such as "line 42". Without it, rows are counted from 1.</summary>
    public Func<int, string>? PlaceOf { get; init; }

    /// <summary>Whether each row comes from a table that has this column. Null if all do. The others hold NaN.</summary>
    public bool[]? Given { get; init; }

    /// <summary>The row and the text of the first cell that is no finite number.</summary>
    public (int Row, string Text)? FirstBadCell { get; init; }
}

/// <summary>The meaning and order of an array's columns.</summary>
internal enum ComponentLayout
{
    Scalar,

    /// <summary>x, y, z, or the first one or two of them.</summary>
    Vector,

    /// <summary>All the components of a tensor of rank 2 to 4, row by row.</summary>
    RowByRow,

    /// <summary>xx yy zz xy yz xz.</summary>
    VtkSymmetric,

    /// <summary>xx yy zz xy of a 3 x 3 tensor.</summary>
    VtkPlane,

    /// <summary>xx xy xz yy yz zz.</summary>
    FoamSymmetric,

    /// <summary>One number that multiplies the identity.</summary>
    Spherical,

    /// <summary>The format gives no order, so the user has to.</summary>
    Unknown,
}

/// <summary>Where on a mesh the values of an array lie.</summary>
internal enum Location
{
    Points,
    Cells,
}
