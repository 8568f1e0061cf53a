using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;

namespace Tensite.IO.Readers.Matlab;

/// <summary>
/// Gathers each field of an array of structs into one array. An element that holds single values, vectors and tensors is a
/// row. One that holds longer arrays is a run or a snapshot, and their rows are stacked.
/// </summary>
/// <param name="file">Receives the arrays.</param>
/// <param name="name">Of the array, with which the names of its fields start.</param>
/// <param name="extents">Of the array.</param>
internal sealed class StructArray(ArrayFile file, string name, int[] extents)
{
    private const int MostComponents = 9;

    private readonly List<ArrayFile> _elements = [];

    /// <summary>Receives the fields of one element. They are first asked for in the order of <c>s(:)</c>.</summary>
    public ArrayFile Element(int index)
    {
        if (Columns.Product(extents) == 1)
        {
            return file;
        }

        if (index == _elements.Count)
        {
            _elements.Add(new(file.Path, "MAT") { IsMatlab = true, Skipped = file.Skipped, Notices = file.Notices });
        }

        return _elements[index];
    }

    public void Gather()
    {
        if (_elements.Exists(HoldsRows))
        {
            Stack();
            return;
        }

        IEnumerable<IGrouping<string, (int Row, NdArray Value)>> fields = _elements
            .SelectMany((element, row) => element.Arrays.Select(value => (Row: row, Value: value.Squeezed())))
            .GroupBy(cell => cell.Value.Name);
        foreach (IGrouping<string, (int Row, NdArray Value)> field in fields)
        {
            AddField(field.Key, [.. field]);
        }
    }

    private static bool HoldsRows(ArrayFile element) =>
        element.HasTables || element.Arrays.Any(array => array.RowAxes is not null || array.Extents.Any(n => n > MostComponents));

    // An element in which the field is empty is a missing row.
    private void AddField(string field, List<(int Row, NdArray Value)> cells)
    {
        int[] shape = cells[0].Value.Extents;
        if (cells.Exists(cell => !cell.Value.Extents.AsSpan().SequenceEqual(shape)))
        {
            file.Skipped.Add(field, "its size differs from one struct to the next");
            return;
        }

        int width = cells[0].Value.Values.Length;
        long count = (long)width * _elements.Count;
        Limits.CheckValues(count, file.Path);
        double[] values = Columns.Repeat(double.NaN, Limits.CheckCount(count, 1, Limits.Rows, file.Path));
        foreach ((int row, NdArray value) in cells)
        {
            int[] offsets = value.Offsets(Enumerable.Range(0, shape.Length).Reverse());
            for (int i = 0; i < width; i++)
            {
                values[row * width + i] = value.Values[offsets[i]];
            }
        }

        file.Add(new NdArray(field, [.. shape, .. extents], values, ColumnMajor: true) { RowAxes = shape.Length.. });
    }

    private void Stack()
    {
        try
        {
            Part[] parts = [.. _elements.Select((element, i) => new Part($"{name}({i + 1})", element.Table()))];
            file.AddTable(Stacking.Stack(file.Path, parts));
            file.Notices.Add($"The rows of the {parts.Length} structs of '{name}' are stacked.");
        }
        catch (InputException)
        {
            foreach ((int i, ArrayFile element) in _elements.Index())
            {
                file.AddRenamed(element, field => $"{name}({i + 1}){field[name.Length..]}");
            }

            file.Notices.Add($"The arrays in '{name}' differ in their rows, so each struct stands alone, as '{name}(1)'.");
        }
    }
}
