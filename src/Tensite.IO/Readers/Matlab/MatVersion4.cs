using System.Text;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Matlab;

/// <summary>Reads a level 4 MAT file: matrices one after another, each with five integers and a name before it.</summary>
internal static class MatVersion4
{
    private const int HeaderLength = 20, LongestName = 256;
    private const int TextKind = 1, SparseKind = 2;

    private static readonly (NumberKind Kind, int Size)[] Precisions =
    [
        (NumberKind.Float, 8), (NumberKind.Float, 4), (NumberKind.Signed, 4),
        (NumberKind.Signed, 2), (NumberKind.Unsigned, 2), (NumberKind.Unsigned, 1),
    ];

    /// <summary>It has no signature, so the first header has to make sense.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length > HeaderLength + 1 && Parse(head) is not null && char.IsAsciiLetter((char)head[HeaderLength]);

    public static DataFile Read(DataSource source)
    {
        var file = new ArrayFile(source.Path, "MAT 4") { IsMatlab = true };
        for (var bytes = new ByteScanner(source.ReadAllBytes(), source.Path); !bytes.Rest.IsEmpty;)
        {
            Header header = Parse(bytes.Take(HeaderLength)) ?? throw Damage.At(source.Path, "a variable's header is not valid");
            string name = Encoding.UTF8.GetString(bytes.Take(header.NameLength)).Split('\0')[0];
            double[] real = bytes.Numbers(Columns.Product(header.Extents), header.Type);
            double[]? imaginary = header.IsComplex && header.Kind != SparseKind ? bytes.Numbers(real.Length, header.Type) : null;
            if (header.Kind is TextKind or SparseKind)
            {
                file.Skipped.Add(name, header.Kind == TextKind ? ArrayFile.NotNumbers : MatReader.Sparse);
            }
            else
            {
                file.Add(new(name, header.Extents, real, ColumnMajor: true), imaginary);
            }
        }

        return file.ToDataFile();
    }

    private static Header? Parse(ReadOnlySpan<byte> bytes) => Parse(bytes, bigEndian: false) ?? Parse(bytes, bigEndian: true);

    // The decimal digits of the first integer are the byte order, a zero, the precision and the kind of matrix.
    private static Header? Parse(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        double[] words = new NumberType(NumberKind.Signed, 4, bigEndian).ReadAll(bytes[..HeaderLength]);
        (long precision, long kind) = Math.DivRem((long)words[0] - (bigEndian ? 1000 : 0), 10);
        bool isKnown = precision >= 0 && precision < Precisions.Length && kind is >= 0 and <= SparseKind;
        if (!isKnown || words is not [_, >= 0 and var rows, >= 0 and var columns, 0 or 1, > 1 and <= LongestName])
        {
            return null;
        }

        var type = new NumberType(Precisions[precision].Kind, Precisions[precision].Size, bigEndian);
        return new(type, (int)kind, [(int)rows, (int)columns], IsComplex: words[3] == 1, NameLength: (int)words[4]);
    }

    private sealed record Header(NumberType Type, int Kind, int[] Extents, bool IsComplex, int NameLength);
}
