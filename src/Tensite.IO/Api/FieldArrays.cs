using Tensite.IO.Readers;
using Tensite.IO.Readers.Decoding;
using Tensite.Units;

namespace Tensite.IO;

/// <summary>Dresses fields in memory as a file that was read, so that every key of a problem works on them.</summary>
internal static class FieldArrays
{
    public static DataFile AsFile(string title, IReadOnlyList<Field> fields)
    {
        if (fields.CountBy(field => field.Name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
        {
            throw new InputException($"Two fields are called '{repeated}'. Rename one.");
        }

        int count = fields.Count > 0 ? fields.Max(field => field.Count) : throw new InputException("No field is given.");
        if (fields.FirstOrDefault(field => field.Count != count && field.Count != 1) is { } odd)
        {
            throw new InputException($"'{odd.Name}' has {odd.Count} points, but another field has {count}.");
        }

        return new(title, "fields in memory", [.. fields.Select(field => AsArray(field, count))]);
    }

    private static DataArray AsArray(Field field, int count) => new(field.Name, field.Components)
    {
        Layout = field.Rank switch { 0 => ComponentLayout.Scalar, 1 => ComponentLayout.Vector, _ => ComponentLayout.RowByRow },
        Unit = field.DeclaredUnit is null ? null : Unit.SI(field.Dimension),
        IsUniform = field.Count < count,
        FirstBadCell = Columns.FirstBadCell(field.Components),
    };
}
