using System.Text;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Matlab;

/// <summary>Reads the data elements of a level 5 MAT file, which MATLAB writes for -v6 and -v7.</summary>
internal sealed class MatElements(ArrayFile file, bool isBigEndian)
{
    private const int Matrix = 14, Compressed = 15;
    private const int StructClass = 2, CharClass = 4, SparseClass = 5, OpaqueClass = 17;
    private const int FirstNumberClass = 6, LastNumberClass = 15;
    private const int ComplexFlag = 0x800;

    private readonly NumberType _word = new(NumberKind.Unsigned, 4, isBigEndian);

    public void Read(ReadOnlyMemory<byte> rest)
    {
        for (int number = 1; !rest.IsEmpty; number++)
        {
            (int type, ReadOnlyMemory<byte> body) = Next(ref rest);
            if (type is not (Matrix or Compressed))
            {
                throw Damage.At(file.Path, $"an element of type {type} is no variable");
            }

            file.Skipped.Try($"variable {number}", () => ReadMatrix(type == Matrix ? body : Unpack(body), null, 0));
        }
    }

    private static string Name(ReadOnlySpan<byte> bytes) => Encoding.UTF8.GetString(bytes).Split('\0')[0];

    private (int Type, ReadOnlyMemory<byte> Body) Next(ref ReadOnlyMemory<byte> rest)
    {
        if (rest.Length < 8)
        {
            throw Damage.At(file.Path, "a variable ends too soon");
        }

        // Up to four bytes of data share one word with their type and length.
        uint tag = (uint)_word.Read(rest.Span);
        (int start, long stated) = tag >> 16 != 0 ? (4, tag >> 16) : (8, (long)_word.Read(rest.Span[4..]));
        int type = (int)(tag & 0xFFFF), length = Limits.CheckCount(stated, 1, start == 4 ? 4 : rest.Length - start, file.Path);
        ReadOnlyMemory<byte> body = rest.Slice(start, length);
        rest = rest[Math.Min(type == Compressed ? start + length : (start + length + 7) & ~7, rest.Length)..];
        return (type, body);
    }

    private ReadOnlyMemory<byte> Unpack(ReadOnlyMemory<byte> packed)
    {
        ReadOnlyMemory<byte> unpacked = Inflation.Zlib(packed, file.Path);
        return Next(ref unpacked) is (Matrix, var body) ? body : throw Damage.At(file.Path, "it holds no variable");
    }

    // The stored type may be narrower than the class: MATLAB keeps whole doubles as small integers.
    private double[] NextNumbers(ref ReadOnlyMemory<byte> rest)
    {
        (int type, ReadOnlyMemory<byte> body) = Next(ref rest);
        (NumberKind kind, int size) = type switch
        {
            1 or 3 or 5 => (NumberKind.Signed, 1 << (type / 2)),
            2 or 4 or 6 => (NumberKind.Unsigned, 1 << (type / 2 - 1)),
            7 => (NumberKind.Float, 4),
            9 => (NumberKind.Float, 8),
            12 => (NumberKind.Signed, 8),
            13 => (NumberKind.Unsigned, 8),
            _ => throw Damage.At(file.Path, $"expected numbers but found an element of type {type}"),
        };
        return new NumberType(kind, size, isBigEndian).ReadAll(body.Span);
    }

    private void ReadMatrix(ReadOnlyMemory<byte> rest, string? fieldName, int depth)
    {
        Limits.CheckNesting(depth, file.Path);
        if (rest.IsEmpty)
        {
            file.Skipped.Add(fieldName ?? "", "empty");
            return;
        }

        long flags = (long)NextNumbers(ref rest).FirstOrDefault(), kind = flags & 0xFF;
        int[] extents = kind == OpaqueClass ? [] : Damage.CheckIndices(NextNumbers(ref rest), int.MaxValue, file.Path, "a size");
        Limits.CheckNesting(extents.Length, file.Path);
        string ownName = Name(Next(ref rest).Body.Span), name = fieldName ?? ownName;
        long count = Columns.Product(extents);
        string? reason = kind switch
        {
            StructClass => count == 0 ? "empty" : null,
            >= FirstNumberClass and <= LastNumberClass => null,
            CharClass => ArrayFile.NotNumbers,
            SparseClass => MatReader.Sparse,
            _ => MatReader.Objects,
        };

        // The variable without a name is MATLAB's private store of objects.
        if (name.Length == 0)
        {
            return;
        }

        if (reason is not null)
        {
            file.Skipped.Add(name, reason);
        }
        else if (kind == StructClass)
        {
            ReadStructs(rest, name, extents, depth);
        }
        else
        {
            double[] values = count == 0 ? [] : NextNumbers(ref rest);
            if (values.Length != count)
            {
                throw Damage.At(file.Path, $"'{name}' has {values.Length} values but is {AxisSplit.Key(extents)}");
            }

            bool isComplex = count > 0 && (flags & ComplexFlag) != 0;
            file.Add(new(name, extents, values, ColumnMajor: true), isComplex ? NextNumbers(ref rest) : null);
        }
    }

    // The names of the fields come once, and then the fields of each element in turn.
    private void ReadStructs(ReadOnlyMemory<byte> rest, string name, int[] extents, int depth)
    {
        int width = (int)NextNumbers(ref rest).FirstOrDefault();
        ReadOnlyMemory<byte> packed = Next(ref rest).Body;
        string[] fields = width > 0 ? [.. packed.ToArray().Chunk(width).Select(field => $"{name}/{Name(field)}")] : [];
        var structs = new StructArray(file, name, extents);
        for (int element = 0; fields.Length > 0 && element < Columns.Product(extents); element++)
        {
            var reader = new MatElements(structs.Element(element), isBigEndian);
            foreach (string field in fields)
            {
                reader.ReadMatrix(Next(ref rest).Body, field, depth + 1);
            }
        }

        structs.Gather();
    }
}
