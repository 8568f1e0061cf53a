using PureHDF;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;
using Attributes = System.Collections.Generic.Dictionary<string, PureHDF.IH5Attribute>;

namespace Tensite.IO.Readers.Hdf5;

/// <summary>Turns datasets into arrays. Each member of a compound type becomes one.</summary>
internal sealed class Hdf5Datasets(Hdf5Values stored, ArrayFile file)
{
    public byte[] ReadBytes(IH5Dataset dataset) => stored.Read(dataset, out _);

    public void Add(IH5Dataset dataset, string name, Attributes attributes)
    {
        List<Member> members = [.. Members(dataset.Type, name, 0, [], depth: 0)];
        if (members.Count == 0)
        {
            return;
        }

        // Before version 4.4.1, NetCDF left its mark only on variables.
        file.IsNetCdf |= attributes.ContainsKey("_Netcdf4Dimid") || attributes.ContainsKey("_Netcdf4Coordinates");
        byte[] bytes = stored.Read(dataset, out long unwritten);
        int[] extents = Hdf5Details.ExtentsOf(dataset);
        string? Text(string attribute) => Hdf5Details.Text(attributes.GetValueOrDefault(attribute));
        string? scale = Text("CLASS") == "DIMENSION_SCALE" ? AxisName(Hdf5Internals.AddressOf(dataset)) : null;
        string?[] axes = scale is not null && extents.Length == 1 ? [scale] : AxisNames(attributes);
        foreach (Member member in members)
        {
            int width = Limits.CheckCount(Columns.Product(member.Extents), member.Type.Size, dataset.Type.Size, file.Path);
            double[] values = member.Type.ReadRecords(bytes, dataset.Type.Size, member.Offset, width);
            var conventions = new CfConventions(member.Type, key => Hdf5Details.Numbers(attributes.GetValueOrDefault(key)))
            {
                IsNetCdf = file.IsNetCdf,
                IsUnsigned = "true".Equals(Text("_Unsigned"), StringComparison.OrdinalIgnoreCase),
            };
            long missing = conventions.Decode(values, name, file.Notices);
            if (missing < unwritten)
            {
                file.Notices.Add($"{unwritten} values of '{name}' were never written, and are read as its fill value.");
            }

            // MATLAB stores its column-major arrays with the extents reversed.
            NdArray array = file.IsMatlab
                ? new(member.Name, [.. Enumerable.Reverse(extents)], values, ColumnMajor: true)
                : new(member.Name, [.. extents, .. member.Extents], values)
                {
                    UnitText = members.Count == 1 ? Text("units") ?? Text("unit") : null,
                    AxisNames = axes.Length == extents.Length + member.Extents.Length ? axes : null,
                    IsScale = scale is not null,
                };
            file.Add(array, member.Imaginary is { } at ? member.Type.ReadRecords(bytes, dataset.Type.Size, at, 1) : null);
        }
    }

    // A scale may lie in any group, and NetCDF has dimensions without values, so it is known by its address.
    private static string? AxisName(long? scale) => scale is null ? null : $"/{scale}";

    private static string?[] AxisNames(Attributes attributes) => attributes.GetValueOrDefault("DIMENSION_LIST") is { } list
        ? Array.ConvertAll(Hdf5Details.Scales(list), AxisName)
        : [.. Hdf5Details.Texts(attributes.GetValueOrDefault("DIMENSION_LABELS")).Select(label => label is "" ? null : label)];

    private static bool AreComplexParts(CompoundMember real, CompoundMember imaginary) =>
        (real.Name.ToUpperInvariant(), imaginary.Name.ToUpperInvariant()) is ("R", "I") or ("RE", "IM")
            or ("REAL", "IMAG" or "IMAGINARY");

    private IEnumerable<Member> Members(IH5DataType type, string name, int offset, int[] extents, int depth)
    {
        Limits.CheckNesting(depth, file.Path);
        CompoundMember[] parts = type.Class == H5DataTypeClass.Compound ? [.. type.Compound.Members] : [];
        if (Hdf5Details.NumberOf(type) is { } number)
        {
            return [new(name, number, offset, extents)];
        }

        if (type.Class == H5DataTypeClass.Array)
        {
            return Members(type.Array.BaseType, name, offset, [.. extents, .. Hdf5Internals.ExtentsOf(type.Array)], depth + 1);
        }

        if (parts is [var real, var imaginary] && AreComplexParts(real, imaginary) && extents.Length == 0
            && Hdf5Details.NumberOf(real.Type) is { Kind: NumberKind.Float } half && half == Hdf5Details.NumberOf(imaginary.Type))
        {
            return [new(name, half, offset + real.Offset, [], offset + imaginary.Offset)];
        }

        if (parts.Length == 0 || extents.Length > 0)
        {
            file.Skipped.Add(name, ArrayFile.NotNumbers);
            return [];
        }

        return parts.SelectMany(part => Members(part.Type, $"{name}/{part.Name}", offset + part.Offset, [], depth + 1));
    }

    private sealed record Member(string Name, NumberType Type, int Offset, int[] Extents, int? Imaginary = null);
}
