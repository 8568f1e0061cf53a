using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Hdf5;

/// <summary>Types and attributes of HDF5 objects.</summary>
internal static class Hdf5Details
{
    public static NumberType? NumberOf(IH5DataType type)
    {
        if (type.Class == H5DataTypeClass.Enumerated)
        {
            return NumberOf(type.Enumeration.BaseType);
        }

        if (type.Class is not (H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint))
        {
            return null;
        }

        NumberKind kind = type.Class == H5DataTypeClass.FloatingPoint ? NumberKind.Float
            : type.FixedPoint.IsSigned ? NumberKind.Signed
            : NumberKind.Unsigned;
        var number = new NumberType(kind, type.Size, Hdf5Internals.IsBigEndian(type));
        return number.IsSupported ? number : null;
    }

    public static int[] ExtentsOf(IH5Dataset dataset) =>
        Array.ConvertAll(dataset.Space.Dimensions, extent => (int)Math.Min(extent, int.MaxValue));

    public static long CountOf(IH5Dataspace space) => space.Type == H5DataspaceType.Null
        ? 0
        : Columns.Product(space.Dimensions.Select(extent => (int)Math.Min(extent, int.MaxValue)));

    public static string? Text(IH5Attribute? attribute) => Texts(attribute) is [var text] ? text : null;

    public static string?[] Texts(IH5Attribute? attribute) =>
        attribute is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } && CountOf(attribute.Space) > 0
            ? [.. attribute.Read<string?[]>().Select(text => text?.TrimEnd('\0'))]
            : [];

    // PureHDF itself refuses big-endian attributes.
    public static AttributeNumbers? Numbers(IH5Attribute? attribute) =>
        attribute is null || CountOf(attribute.Space) == 0 ? null
        : NumberOf(attribute.Type) is { } type
            ? new(type, type.ReadAll(Hdf5Internals.BytesOf(attribute).Span[..checked((int)CountOf(attribute.Space) * type.Size)]))
            : AttributeNumbers.Parse(Text(attribute));

    /// <summary>For each axis, the address of its first dimension scale.</summary>
    public static long?[] Scales(IH5Attribute dimensionList) => [.. dimensionList.Read<NativeObjectReference1[]?[]>()
        .Select(scales => scales is [var scale, ..] ? Unsafe.BitCast<NativeObjectReference1, long>(scale) : (long?)null)];
}
