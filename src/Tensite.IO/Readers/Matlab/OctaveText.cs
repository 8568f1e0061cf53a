using System.Text;
using Tensite.IO.Readers.Arrays;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Readers.Matlab;

/// <summary>Reads what Octave's <c>save</c> writes by default: each variable as <c># key: value</c> lines and numbers.</summary>
internal sealed class OctaveText(ByteScanner text, ArrayFile file)
{
    public const string Struct = "scalar struct";

    // A range takes no room in the file, so nothing else bounds it.
    private const int LongestRange = 1 << 24;

    public static bool Recognises(DataSource source) => source.Head.StartsWith("# Created by Octave"u8);

    public static DataFile Read(DataSource source)
    {
        var file = new ArrayFile(source.Path, "Octave text") { IsMatlab = true };
        var reader = new OctaveText(new ByteScanner(source.ReadAllBytes(), source.Path), file);
        while (reader.NextName() is { } name)
        {
            reader.ReadVariable(name, depth: 0);
        }

        return file.ToDataFile();
    }

    /// <summary>Whether a type, such as "int32 matrix" or "bool", is stored as all of its numbers.</summary>
    public static bool IsDense(string type) => type.Split(' ') is (["bool"] or [.., "scalar" or "matrix"])
        and not ([.., "diagonal" or "permutation", _] or ["sparse", ..]);

    public static string ReasonFor(string type) =>
        type.Contains("string", StringComparison.Ordinal) ? ArrayFile.NotNumbers
        : type == "struct" ? "an array of structs; save it with save -v7"
        : type.EndsWith("matrix", StringComparison.Ordinal) ? $"a {type}; convert with full()"
        : $"Octave's type '{type}'; save plain arrays";

    private string? NextName()
    {
        int at = text.Rest.IndexOf("# name:"u8);
        text.Position += Math.Max(at, 0);
        return at < 0 ? null : Entry("name");
    }

    // A variable without a name is passed over.
    private void ReadVariable(string? name, int depth)
    {
        Limits.CheckNesting(depth, file.Path);
        string type = Entry("type").Replace("global ", "", StringComparison.Ordinal);
        if (type == "struct" && name is not null)
        {
            ReadStructs(name, depth);
            return;
        }

        if (type is Struct or "struct" or "cell")
        {
            long elements = Columns.Product(Extents(out _));
            for (long left = type == "cell" ? elements : Count("length"); left > 0; left--)
            {
                string member = NextName() ?? throw text.Error($"a {type} lacks some of its parts");
                ReadVariable(type == Struct && name is not null ? $"{name}/{member}" : null, depth + 1);
            }
        }

        if (name is null || type == Struct)
        {
            return;
        }

        if (type is "range" or "double_range")
        {
            file.Add(Range(name));
        }
        else if (IsDense(type))
        {
            bool isColumnMajor = false, isComplex = type.Contains("complex", StringComparison.Ordinal);
            int[] extents = type.EndsWith("matrix", StringComparison.Ordinal) ? Extents(out isColumnMajor) : [];
            double[][] parts = isComplex ? ComplexNumbers(Columns.Product(extents)) : [Numbers(Columns.Product(extents))];
            file.Add(new(name, extents, parts[0], isColumnMajor), parts.ElementAtOrDefault(1));
        }
        else
        {
            file.Skipped.Add(name, ReasonFor(type));
        }
    }

    // Each field is a cell array, with one cell for each element.
    private void ReadStructs(string name, int depth)
    {
        int[] extents = Extents(out _);
        var structs = new StructArray(file, name, extents);
        for (int left = Count("length"); left > 0; left--)
        {
            string field = NextName() ?? throw text.Error("a struct lacks some of its fields");
            if (Entry("type") != "cell" || Columns.Product(Extents(out _)) != Columns.Product(extents))
            {
                throw text.Error($"'{field}' does not have one value for each struct");
            }

            for (int element = 0; element < Columns.Product(extents); element++)
            {
                _ = NextName() ?? throw text.Error($"'{field}' lacks some of its values");
                new OctaveText(text, structs.Element(element)).ReadVariable($"{name}/{field}", depth + 1);
            }
        }

        structs.Gather();
    }

    // Rows and columns are written as they look, and anything with "ndims" in the order of A(:).
    private int[] Extents(out bool isColumnMajor)
    {
        isColumnMajor = text.Peek() == '#' && text.Rest.StartsWith("# ndims:"u8);
        int axes = isColumnMajor ? Count("ndims") : 0;
        Limits.CheckNesting(axes, file.Path);
        return isColumnMajor ? [.. Enumerable.Range(0, axes).Select(_ => text.Count())] : [Count("rows"), Count("columns")];
    }

    private NdArray Range(string name)
    {
        _ = text.Line();
        (double first, double limit, double step) = (text.Number(), text.Number(), text.Number());

        // The limit belongs to the range even if rounding leaves it a little short of the last step.
        double steps = Math.Floor((limit - first) / step * (1 + 1e-14));
        int count = steps < LongestRange ? (int)Math.Max(steps + 1, 0) : throw text.Error($"the range '{name}' is too long");
        return new(name, [count], [.. Enumerable.Range(0, count).Select(i => first + i * step)]);
    }

    private double[] Numbers(long count)
    {
        double[] values = new double[Limits.CheckCount(count, 1, text.Rest.Length, text.Place)];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = text.Accept("NA") ? double.NaN : text.Number();
        }

        return values;
    }

    // Each is written as (1.5,-2).
    private double[][] ComplexNumbers(long count)
    {
        double[][] parts = Columns.Allocate(2, Limits.CheckCount(count, 1, text.Rest.Length, text.Place));
        for (int i = 0; i < count; i++)
        {
            text.Expect('(');
            (parts[0][i], parts[1][i]) = (Part(','), Part(')'));
        }

        return parts;

        double Part(char end) => text.Until(end) is var word && word == "NA" ? double.NaN
            : NumberParser.TryParse(Encoding.UTF8.GetBytes(word), out double value) ? value
            : throw text.Error("a complex number is not valid");
    }

    private int Count(string key)
    {
        Expect(key);
        return text.Count();
    }

    private string Entry(string key)
    {
        Expect(key);
        return text.Line();
    }

    private void Expect(string key)
    {
        if (!text.Accept('#') || !text.Accept(key + ":"))
        {
            throw text.Unexpected($"'# {key}:'");
        }
    }
}
