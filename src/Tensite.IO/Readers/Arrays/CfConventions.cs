using System.Globalization;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Arrays;

/// <summary>The numbers of an attribute, with the type in which they were stored.</summary>
internal sealed record AttributeNumbers(NumberType Type, double[] Values)
{
    /// <summary>Some writers store them as text, such as "-999, -888".</summary>
    public static AttributeNumbers? Parse(string? text)
    {
        List<double> values = [];
        foreach (string word in text?.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            if (!double.TryParse(word.TrimEnd('f'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            {
                return null;
            }

            values.Add(value);
        }

        return values.Count > 0 ? new(new(NumberKind.Float, sizeof(double)), [.. values]) : null;
    }
}

/// <summary>NetCDF's attribute conventions: markers for missing values, valid ranges, and packing into small integers.</summary>
/// <param name="type">Of the variable.</param>
/// <param name="attribute">Finds one of the variable's attributes by name.</param>
internal sealed class CfConventions(NumberType type, Func<string, AttributeNumbers?> attribute)
{
    private const double DefaultFloatFill = 9.969209968386869e36;

    private readonly double _scale = attribute("scale_factor")?.Values[0] ?? 1, _offset = attribute("add_offset")?.Values[0] ?? 0;

    /// <summary>In other files, the default fill of an integer is an ordinary number.</summary>
    public bool IsNetCdf { get; init; }

    /// <summary>The attribute <c>_Unsigned</c>, from the time when NetCDF had only signed integers.</summary>
    public bool IsUnsigned { get; init; }

    private bool IsPacked => type.Kind != NumberKind.Float && (_scale != 1 || _offset != 0);

    /// <summary>Unpacks the values in place, and turns the missing ones into NaN.</summary>
    /// <returns>How many are NaN.</returns>
    public long Decode(double[] values, string name, List<string> notices)
    {
        AttributeNumbers? fill = attribute("_FillValue");
        foreach (AttributeNumbers? markers in (AttributeNumbers?[])[fill ?? DefaultFill(values), attribute("missing_value")])
        {
            if (markers is not null)
            {
                Mask(values, markers);
            }
        }

        foreach (ref double value in values.AsSpan())
        {
            value = Unsigned(value);
        }

        if (MaskInvalid(values) is > 0 and var invalid)
        {
            notices.Add($"'{name}' has {Wording.Count(invalid, "value")} outside its valid range, which count as missing.");
        }

        long missing = 0;
        foreach (ref double value in values.AsSpan())
        {
            value = value * _scale + _offset;
            missing += double.IsNaN(value) ? 1 : 0;
        }

        return missing;
    }

    // What the library leaves where nothing was written. Bytes have too few values to spare one. Read as unsigned, it lies
    // in the middle of the range, and so counts only where the variable ends with it.
    private AttributeNumbers? DefaultFill(double[] values)
    {
        double? fill = (type.Kind, type.Size) switch
        {
            (NumberKind.Float, >= 4) => DefaultFloatFill,
            _ when !IsNetCdf || type.Size == 1 => null,
            (NumberKind.Signed, _) => 1 - Math.ScaleB(1, 8 * type.Size - 1),
            (NumberKind.Unsigned, _) => Math.ScaleB(1, 8 * type.Size) - 1,
            _ => null,
        };
        bool isDoubtful = IsUnsigned && type.Kind == NumberKind.Signed && values.LastOrDefault() != fill;
        return fill is { } marker && !isDoubtful ? new(type, [marker]) : null;
    }

    private double Unsigned(double value) =>
        IsUnsigned && type.Kind == NumberKind.Signed && value < 0 ? value + Math.ScaleB(1, 8 * type.Size) : value;

    // -999.9 is another number in 32 bits than in 64, so both sides are rounded to the narrower type.
    private double Rounded(double value, NumberType other)
    {
        int size = type.Kind != NumberKind.Float ? sizeof(double)
            : other.Kind == NumberKind.Float ? Math.Min(type.Size, other.Size)
            : type.Size;
        return size switch
        {
            2 => (double)(Half)value,
            4 => (float)value,
            _ => value,
        };
    }

    private void Mask(double[] values, AttributeNumbers markers)
    {
        HashSet<double> stored = [.. markers.Values.Select(marker => Rounded(Unsigned(marker), markers.Type))];
        if (IsPacked && markers.Type.Kind == NumberKind.Float)
        {
            // Against the convention, some writers give the marker unpacked.
            stored.UnionWith(markers.Values.Select(marker => Math.Round((marker - _offset) / _scale)));
        }

        double? only = stored.Count == 1 ? stored.First() : null;
        foreach (ref double value in values.AsSpan())
        {
            double rounded = Rounded(Unsigned(value), markers.Type);
            value = (only is null ? stored.Contains(rounded) : rounded == only) ? double.NaN : value;
        }
    }

    private int MaskInvalid(double[] values)
    {
        AttributeNumbers? range = attribute("valid_range") is { Values.Length: 2 } both ? both : null;
        AttributeNumbers? lowest = range ?? attribute("valid_min"), highest = range ?? attribute("valid_max");
        if ((lowest ?? highest)?.Type is not { } stated)
        {
            return 0;
        }

        double Limit(double limit) => Rounded(stated.Size == type.Size ? Unsigned(limit) : limit, stated);
        double low = lowest is null ? double.NegativeInfinity : Limit(lowest.Values[0]);
        double high = highest is null ? double.PositiveInfinity : Limit(highest.Values[^1]);
        double halfStep = Math.Abs(_scale) / 2;
        bool StoredIsOutside(double value) => Rounded(value, stated) < low || Rounded(value, stated) > high;
        bool UnpackedIsOutside(double value) =>
            value * _scale + _offset < low - halfStep || value * _scale + _offset > high + halfStep;

        // The range should be that of the stored integers, but one of floats is often that of the unpacked values.
        bool isUnpacked = IsPacked && stated.Kind == NumberKind.Float
            && values.Count(UnpackedIsOutside) < values.Count(StoredIsOutside);
        int invalid = 0;
        foreach (ref double value in values.AsSpan())
        {
            if (isUnpacked ? UnpackedIsOutside(value) : StoredIsOutside(value))
            {
                value = double.NaN;
                invalid++;
            }
        }

        return invalid;
    }
}
