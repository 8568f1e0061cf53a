using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Arrays;

/// <summary>NetCDF-4 stores a variable only as far along an unlimited dimension as it was written. The rest is missing.</summary>
internal static class RecordDimensions
{
    public static List<NdArray> Pad(List<NdArray> arrays, string path)
    {
        var lengths = arrays.SelectMany(array => (array.AxisNames ?? []).Zip(array.Extents))
            .Where(axis => axis.First is not null)
            .GroupBy(axis => axis.First!, axis => axis.Second).ToDictionary(axis => axis.Key, axis => axis.Max());
        long total = 0;
        return arrays.ConvertAll(array =>
        {
            int[] full = [.. array.Extents.Select((own, axis) => array.AxisNames?[axis] is { } name ? lengths[name] : own)];
            Limits.CheckValues(total += Columns.Product(full), path);
            return full.AsSpan().SequenceEqual(array.Extents) ? array : Padded(array, full, path);
        });
    }

    private static NdArray Padded(NdArray array, int[] extents, string path)
    {
        double[] values = Columns.Repeat(double.NaN, Limits.CheckCount(Columns.Product(extents), 1, Limits.Rows, path));
        for (int from = 0; from < array.Values.Length; from++)
        {
            int to = 0;
            for (int axis = extents.Length - 1, rest = from, stride = 1; axis >= 0; stride *= extents[axis--])
            {
                (rest, int index) = Math.DivRem(rest, array.Extents[axis]);
                to += index * stride;
            }

            values[to] = array.Values[from];
        }

        return array with { Extents = extents, Values = values };
    }
}
