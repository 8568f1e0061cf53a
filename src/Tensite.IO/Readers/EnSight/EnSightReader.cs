using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;
using Tensite.IO.Readers.Vtk;

namespace Tensite.IO.Readers.EnSight;

/// <summary>Reads an EnSight Gold case: the case file, and the geometry and variables that it names.</summary>
internal sealed class EnSightReader
{
    private const string Format = "EnSight Gold";

    // For each kind of variable, which stored component each of ours is. A symmetric tensor is stored 11 22 33 12 13 23.
    private static readonly Dictionary<string, (ComponentLayout Layout, int[] Order)> Kinds = new()
    {
        ["scalar"] = (ComponentLayout.Scalar, [0]),
        ["vector"] = (ComponentLayout.Vector, [0, 1, 2]),
        ["tensor symm"] = (ComponentLayout.VtkSymmetric, [0, 1, 2, 3, 5, 4]),
        ["tensor asym"] = (ComponentLayout.RowByRow, [0, 1, 2, 3, 4, 5, 6, 7, 8]),
    };

    private readonly string _path;
    private readonly string? _zone;
    private readonly CaseFile _case;
    private readonly CaseEntry _model;
    private readonly Dictionary<int, List<EnSightPart>> _geometries = [];
    private readonly SkippedItems _skipped = new();
    private readonly List<string> _notices = [];
    private bool _isBinary;

    private EnSightReader(DataSource source, string? zone)
    {
        (_path, _zone, _case) = (source.Path, zone, new CaseFile(source));
        _model = _case.Model ?? throw Damage.At(_path, "it names no 'model' under GEOMETRY");
    }

    public static bool Recognises(DataSource source)
    {
        if (source.Head.IndexOf("FORMAT"u8) < 0)
        {
            return false;
        }

        var text = new ByteScanner(source.Head.ToArray(), "");
        while (text.Peek() == '#')
        {
            _ = text.Line();
        }

        return text.Accept("FORMAT") && text.Until('\0', required: false).Contains("type:", StringComparison.Ordinal);
    }

    public static DataFile Read(DataSource source, ReadOptions options) => new EnSightReader(source, options.Zone).Read(options);

    private DataFile Read(ReadOptions options)
    {
        double[] stored = [.. _case.Variables.Select(_case.TimesOf).Distinct().SelectMany(times => times).DefaultIfEmpty()];
        DataFile data = Stacking.Stack(_path, [.. Snapshots.Choose(_path, stored, options, _notices)
            .Select(time => new Part(Snapshots.Label(time), Snapshot(time), time))]);
        return data.Arrays.Count > 0
            ? data with { Notices = [.. _notices.Concat(_skipped.Notices()).Concat(data.Notices).Distinct()] }
            : throw _skipped.NothingLeft(_path);
    }

    private DataFile Snapshot(double time)
    {
        List<EnSightPart> all = Geometry(_case.StepAt(_model, time));
        Dictionary<EnSightPart, VtkPiece> pieces = Choose(all).ToDictionary(part => part, _ => new VtkPiece(_path, Format));
        foreach (CaseEntry variable in _case.Variables)
        {
            Add(variable, _case.StepAt(variable, time), all, pieces);
        }

        foreach ((EnSightPart part, VtkPiece piece) in pieces)
        {
            piece.AddGhosts(Location.Points, part.Blanking?.Select(flag => flag == 0), hidden: true);
            piece.AddGhosts(Location.Cells, part.GhostCells?.Select(flag => flag != 0), hidden: false);
        }

        DataFile data = Stacking.Stack(
            _path, [.. pieces.Select(pair => new Part($"part '{pair.Key.Name}'", pair.Value.ToDataFile(pair.Key.Geometry)))]);
        return pieces.Count > 1 ? SharedPoints.Merge(data) : data;
    }

    private void Add(CaseEntry variable, int step, List<EnSightPart> all, Dictionary<EnSightPart, VtkPiece> pieces)
    {
        string[] kind = variable.Kind.Split(" per ");
        if (kind is ["constant", "case"] && Snapshots.ParseTime(variable.Words.ElementAtOrDefault(step)) is { } value)
        {
            pieces.Values.ToList().ForEach(piece => piece.Add(new DataArray(variable.Name, [[value]]) { IsUniform = true }));
            return;
        }

        if (kind is not [_, "node" or "element"] || !Kinds.TryGetValue(kind[0], out var shape))
        {
            _skipped.Add(variable.Name, $"a {variable.Kind}");
            return;
        }

        Location location = kind[1] == "node" ? Location.Points : Location.Cells;
        var source = new DataSource(_case.PathOf(variable, step));
        var file = new EnSightStream(source.ReadAllBytes(), source.Path, _isBinary, variable.FileSet is null ? null : step);
        foreach ((EnSightPart part, double[][] columns) in VariableFile.Read(file, all, location, shape.Order.Length))
        {
            double[][] ordered = Array.ConvertAll(shape.Order, place => columns[place]);
            pieces.GetValueOrDefault(part)?.Add(new DataArray(variable.Name, ordered, shape.Layout) { Location = location });
        }
    }

    private List<EnSightPart> Geometry(int step)
    {
        if (_geometries.TryGetValue(step, out List<EnSightPart>? known))
        {
            return known;
        }

        var source = new DataSource(_case.PathOf(_model, step));
        _isBinary = EnSightStream.StatesBinary(source.Head);
        List<EnSightPart> parts =
            EnSightPart.ReadAll(new(source.ReadAllBytes(), source.Path, _isBinary, _model.FileSet is null ? null : step));
        if (step > 0 && parts.TrueForAll(part => part.Sections.Count == 0))
        {
            parts.ForEach(part => part.TakeElementsOf(Geometry(0).Find(first => first.Number == part.Number)));
        }

        return _geometries[step] = parts.Count > 0 ? parts : throw Damage.At(source.Path, "it has no part");
    }

    // Values on a boundary come from its condition, and do not obey the law of the cells.
    private List<EnSightPart> Choose(List<EnSightPart> parts)
    {
        static string Names(IEnumerable<EnSightPart> some) => Wording.List(some.Select(part => $"'{part.Name}'"));
        if (_zone is not null)
        {
            bool isNumber = int.TryParse(_zone, null, out int number);
            return [parts.Find(part => part.Name == _zone) ?? parts.Find(part => isNumber && part.Number == number)
                ?? throw new InputException($"{_path}: there is no part '{_zone}'. Give the name or number of {Names(parts)}.")];
        }

        int dimension = parts.Max(part => part.Dimension);
        List<EnSightPart> largest = parts.FindAll(part => part.Dimension == dimension);
        if (largest.Count < parts.Count)
        {
            _notices.Add($"Read only {Names(largest)}, without the parts of fewer dimensions. Set zone to read one of those.");
        }

        return largest;
    }
}
