using System.Numerics;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Parquet;

/// <summary>Decodes the numbers in the pages of one column chunk.</summary>
internal sealed class PageValues(ParquetField field)
{
    private readonly NumberType _type = field.Type switch
    {
        StoredType.Float or StoredType.Double => new(NumberKind.Float, field.Type == StoredType.Float ? 4 : 8),
        _ when field.IsHalf => new(NumberKind.Float, 2),
        _ => new(field.IsUnsigned ? NumberKind.Unsigned : NumberKind.Signed, field.Type == StoredType.Int32 ? 4 : 8),
    };

    // A decimal is stored as an integer.
    private readonly double _divisor = Math.Pow(10, field.Scale);
    private double[] _dictionary = [];

    public void ReadDictionary(ByteScanner page, int count) => _dictionary = Plain(page, count);

    /// <exception cref="NotSupportedException">The encoding is one that is meant for text.</exception>
    public double[] Read(ByteScanner page, PageEncoding encoding, int count) => count == 0 ? [] : Scaled(encoding switch
    {
        PageEncoding.Plain => Plain(page, count),
        PageEncoding.PlainDictionary or PageEncoding.RleDictionary => LookUp(page, count),
        PageEncoding.Rle => Array.ConvertAll(PackedIntegers.Runs(Counted(page), 1, count), flag => (double)flag),
        PageEncoding.DeltaBinaryPacked => Array.ConvertAll(PackedIntegers.Differences(page, count), Wrapped),
        PageEncoding.ByteStreamSplit => Plain(Interleaved(page, count), count),
        _ => throw ParquetTable.NotRead($"the encoding {encoding}"),
    });

    /// <summary>The bytes that follow their own count.</summary>
    public static ByteScanner Counted(ByteScanner page) =>
        new(page.Take((long)page.Numbers(1, new(NumberKind.Unsigned, 4))[0]).ToArray(), page.Place);

    // The first bytes of all values are stored together, then the second bytes, and so on.
    private static ByteScanner Interleaved(ByteScanner page, int count)
    {
        ReadOnlySpan<byte> split = page.Rest;
        int size = split.Length / count;
        byte[] bytes = new byte[size * count];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = split[i % size * count + i / size];
        }

        return new(bytes, page.Place);
    }

    private double[] Scaled(double[] values) => _divisor == 1 ? values : Array.ConvertAll(values, value => value / _divisor);

    // Differences overflow on purpose, in the width of the column.
    private double Wrapped(long bits) => (_type.Size, field.IsUnsigned) switch
    {
        (4, true) => (uint)bits,
        (4, false) => (int)bits,
        (_, true) => (double)(ulong)bits,
        _ => bits,
    };

    private double[] LookUp(ByteScanner page, int count) => Array.ConvertAll(
        PackedIntegers.Runs(page, page.Take(1)[0], count),
        index => (uint)index < _dictionary.Length ? _dictionary[index] : throw Damage.At(page.Place, "an index is too large"));

    private double[] Plain(ByteScanner page, int count)
    {
        if (field.IsHalf || field.Type is not (StoredType.Boolean or StoredType.ByteArray or StoredType.FixedLenByteArray))
        {
            return page.Numbers(count, _type);
        }

        double[] values = new double[Limits.CheckCount(count, 1, 8L * page.Rest.Length, page.Place)];
        for (int i = 0; i < count; i++)
        {
            values[i] = field.Type == StoredType.Boolean ? PackedIntegers.At(page.Rest, i, 1) : (double)new BigInteger(
                field.Type == StoredType.ByteArray ? Counted(page).Rest : page.Take(field.Length),
                isBigEndian: true);
        }

        return values;
    }
}
