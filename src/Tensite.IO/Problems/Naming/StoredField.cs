using Tensite.IO.Readers;
using Tensite.Units;

namespace Tensite.IO.Problems.Naming;

/// <summary>One column of one array of a file.</summary>
internal sealed class Column(DataFile file, DataArray array, int index)
{
    private Column? _halved;

    public DataFile File => file;

    public DataArray Array => array;

    public double[] Values => array.Columns[index];

    /// <summary>As <c>from</c> would name it.</summary>
    public string Name => array.Columns.Length == 1 ? array.Name : $"{array.Name}:{index}";

    /// <summary>An engineering shear strain as a tensor's component. One that was halved already stays as it is.</summary>
    public Column Halved() => array.IsHalved ? this : _halved ??= new(
        file, array with { Name = Name, Columns = [System.Array.ConvertAll(Values, value => value / 2)], IsHalved = true }, 0);

    public string PlaceOf(int row) => array.PlaceOf?.Invoke(row) ?? $"row {row + 1}";
}

/// <summary>Why columns cannot be used as they are.</summary>
/// <param name="Cause">A clause that follows their name.</param>
/// <param name="Mend">A sentence on what to write in the problem.</param>
internal sealed record Fault(string Cause, string Mend)
{
    public override string ToString() => $"{Cause}. {Mend}";
}

/// <summary>Columns that make up a scalar, a vector or a tensor.</summary>
/// <param name="Source">Its name as the file has it; for a group of columns, what their names share.</param>
/// <param name="Rank">0 to 4.</param>
/// <param name="Components">Row by row; null where a component is zero.</param>
/// <param name="Columns">In the order in which they are stored.</param>
internal sealed record StoredField(string Source, int Rank, Column?[] Components, IReadOnlyList<Column> Columns)
{
    public string Name { get; init; } = FieldNames.Sanitise(Source);

    /// <summary>The component that each column was taken for, such as "xx yy zz xy yz xz".</summary>
    public string Order { get; init; } = "";

    /// <summary>What was assumed, as a clause that follows the name.</summary>
    public string? Assumption { get; init; }

    public Fault? Fault { get; init; }

    /// <summary>Whether columns such as x1, x2 and x3 were grouped, which may as well be unrelated scalars.</summary>
    public bool IsNumbered { get; init; }

    /// <summary>Whether it is a mesh's coordinate or time, whose unit goes without saying.</summary>
    public bool IsOfMesh { get; init; }

    /// <summary>The line of [fields] that covers this column, where the column has no line of its own.</summary>
    public string? PartOf { get; init; }

    public int Size => Rank == 0 ? 0 : (int)Math.Round(Math.Pow(Components.Length, 1.0 / Rank));

    public int Count => Columns.Max(column => column.Values.Length);

    public Unit? Unit => Columns.Select(column => column.Array.Unit).FirstOrDefault(unit => unit is not null);

    public bool IsSymmetric => Rank == 2 && Size > 1
        && Enumerable.Range(0, Components.Length).All(k => Components[k] == Components[k % Size * Size + k / Size]);

    /// <summary>Labels or dates: not one cell of it is a number.</summary>
    public bool IsText => Columns.All(column => column.Array.FirstBadCell is not null && column.Values.All(double.IsNaN));

    public static StoredField Scalar(Column column) => new(column.Name, 0, [column], [column]);

    /// <summary>The scalar that a name such as <c>U_x</c> or <c>R_xy</c> picks from one of these fields.</summary>
    public static StoredField? Component(string name, IEnumerable<StoredField> fields)
    {
        foreach (int rank in (int[])[4, 3, 2, 1])
        {
            if (ComponentName.Parse(name, rank) is { IsNumbered: false } part
                && fields.FirstOrDefault(field => field.Name == part.Stem && field.Rank == rank) is { Fault: null } whole
                && part.Index.Max() - 'x' < whole.Size
                && whole.Components[part.Index.Aggregate(0, (k, axis) => k * whole.Size + axis - 'x')] is { } column)
            {
                return Scalar(column) with { Source = name, Name = name };
            }
        }

        return null;
    }
}
