using System.Text;
using PureHDF;
using PureHDF.VOL.Native;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Matlab;

namespace Tensite.IO.Readers.Hdf5;

/// <summary>Walks the groups of an HDF5 file, also of one that MATLAB, Octave, pandas or NetCDF 4 wrote.</summary>
/// <param name="stored">The file's datasets.</param>
/// <param name="referenced">By address, what MATLAB keeps apart: the contents of cells and of arrays of structs.</param>
/// <param name="file">Receives the arrays.</param>
internal sealed class Hdf5Tree(Hdf5Values stored, Lazy<Dictionary<long, IH5Object>> referenced, ArrayFile file)
{
    private const string OctaveMark = "OCTAVE_NEW_FORMAT", MatlabStore = "#refs#", MatlabClass = "MATLAB_class";

    private readonly Hdf5Datasets _datasets = new(stored, file);

    private HashSet<long> VisitedGroups { get; init; } = [];

    public static void Read(Stream stream, ArrayFile file)
    {
        using NativeFile root = H5File.Open(stream, leaveOpen: true);
        if (root.LinkExists("CGNSLibraryVersion"))
        {
            throw new InputException($"{file.Path}: CGNS files are not read. Open it in ParaView and save it as .vtm or .vtu.");
        }

        file.IsNetCdf = root.AttributeExists("_NCProperties") || root.AttributeExists("_nc3_strict");
        var referenced = new Lazy<Dictionary<long, IH5Object>>(() =>
            root.Group(MatlabStore).Children().DistinctBy(Hdf5Internals.AddressOf).ToDictionary(Hdf5Internals.AddressOf));
        new Hdf5Tree(new(Hdf5Internals.BlocksOf(root, stream), file.Path), referenced, file).Walk(root, "", depth: 0);
    }

    /// <summary>The numbers of one dataset, as they are stored.</summary>
    public static double[] ReadDataset(Stream stream, string path, string name)
    {
        using NativeFile root = H5File.Open(stream, leaveOpen: true);
        return root.LinkExists(name) && root.Get(name) is IH5Dataset dataset && Hdf5Details.NumberOf(dataset.Type) is { } type
            ? type.ReadAll(new Hdf5Values(Hdf5Internals.BlocksOf(root, stream), path).Read(dataset, out _))
            : throw new InputException($"{path} has no dataset of numbers '{name}'. If it is still being written, try again.");
    }

    // Each field of an array of structs is a dataset of references. Unlike a cell array, it has no class.
    private static bool IsFieldOfStructs(IH5Object item) =>
        item is IH5Dataset { Type.Class: H5DataTypeClass.Reference } && !item.AttributeExists(MatlabClass);

    private static string? MatlabReason(Dictionary<string, IH5Attribute> attributes) =>
        attributes.ContainsKey("MATLAB_sparse") ? MatReader.Sparse
        : attributes.ContainsKey("MATLAB_empty") || attributes.ContainsKey("OCTAVE_EMPTY_MATRIX") ? "empty"
        : Hdf5Details.Text(attributes.GetValueOrDefault(MatlabClass)) switch
        {
            null => null,
            "char" => ArrayFile.NotNumbers,
            "struct" or "double" or "single" or "logical" or "int8" or "int16" or "int32" or "int64"
                or "uint8" or "uint16" or "uint32" or "uint64" => null,
            _ => MatReader.Objects,
        };

    private void Walk(IH5Group group, string prefix, int depth)
    {
        Limits.CheckNesting(depth, file.Path);
        if (!VisitedGroups.Add(Hdf5Internals.AddressOf(group)))
        {
            file.Skipped.Add(prefix.TrimEnd('/'), "a second name for a group");
            return;
        }

        // MATLAB keeps the contents of cells and objects in groups such as #refs#.
        foreach ((string name, Func<IH5Object> open) in Hdf5Internals.Links(group))
        {
            if (!(file.IsMatlab && name.StartsWith('#')))
            {
                file.Skipped.Try(prefix + name, () => Visit(open(), prefix + name, depth));
            }
        }
    }

    private void Visit(IH5Object item, string name, int depth)
    {
        Limits.CheckNesting(depth, file.Path);
        if (item is IH5UnresolvedLink)
        {
            file.Skipped.Add(name, "a link to nothing, or to another file; name that file too");
            return;
        }

        var attributes = item.Attributes().DistinctBy(attribute => attribute.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(attribute => attribute.Name, StringComparer.OrdinalIgnoreCase);
        string? Text(string attribute) => Hdf5Details.Text(attributes.GetValueOrDefault(attribute));
        if (MatlabReason(attributes) is { } reason)
        {
            file.Skipped.Add(name, reason);
        }
        else if (item is IH5Group variable && attributes.ContainsKey(OctaveMark))
        {
            VisitOctave(variable, name, depth);
        }
        else if (item is IH5Group structs && Text(MatlabClass) == "struct" && structs.Children().Any(IsFieldOfStructs))
        {
            VisitStructs([.. structs.Children().Cast<IH5Dataset>()], name, depth);
        }
        else if (item is IH5Group frame && Text("pandas_type") is { } layout)
        {
            PandasFrame.Read(frame, name, layout, _datasets, file);
        }
        else if (item is IH5Group inner)
        {
            Walk(inner, name + "/", depth + 1);
        }
        else if (item is IH5Dataset dataset
            && Text("NAME")?.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal) != true)
        {
            _datasets.Add(dataset, name, attributes);
        }
    }

    private void VisitStructs(IH5Dataset[] fields, string name, int depth)
    {
        var address = new NumberType(NumberKind.Unsigned, stored.AddressSize);
        double[][] targets = Array.ConvertAll(fields, field => address.ReadAll(_datasets.ReadBytes(field)));
        var structs = new StructArray(file, name, [.. Enumerable.Reverse(Hdf5Details.ExtentsOf(fields[0]))]);
        for (int element = 0; element < targets[0].Length; element++)
        {
            var tree = new Hdf5Tree(stored, referenced, structs.Element(element)) { VisitedGroups = VisitedGroups };
            foreach ((IH5Dataset field, double[] addresses) in fields.Zip(targets))
            {
                tree.Visit(referenced.Value[(long)addresses[element]], $"{name}/{field.Name}", depth + 1);
            }
        }

        structs.Gather();
    }

    // Each variable is a group of its type and its value.
    private void VisitOctave(IH5Group variable, string name, int depth)
    {
        file.IsMatlab = true;
        string type = Encoding.ASCII.GetString(_datasets.ReadBytes(variable.Dataset("type"))).TrimEnd('\0');
        if (type == OctaveText.Struct || OctaveText.IsDense(type))
        {
            Visit(variable.Get("value"), name, depth + 1);
        }
        else
        {
            file.Skipped.Add(name, OctaveText.ReasonFor(type));
        }
    }
}
