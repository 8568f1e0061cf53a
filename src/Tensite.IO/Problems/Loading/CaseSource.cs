using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Syntax;
using Tensite.IO.Readers;

namespace Tensite.IO.Problems.Loading;

/// <summary>What the problem's names mean in the data of one case.</summary>
internal sealed class CaseSource(ProblemFile problem, CaseLine run, Catalogue catalogue)
{
    private List<StoredField>? _declared;

    public CaseLine Run => run;

    public Catalogue Catalogue => catalogue;

    /// <summary>The mesh that the catalogue's arrays lie on, if a file has one.</summary>
    public Mesh? Mesh { get; } = catalogue.Files.Select(file => MeshOf(file, catalogue.Location)).OfType<Mesh>().FirstOrDefault();

    /// <summary>Reads the data. Of point and cell data it takes whichever has more of the names, and else the cells'.</summary>
    public static CaseSource Open(ProblemFile problem, CaseLine run, IEnumerable<Setting> wanted)
    {
        DataFile[] files = Namesakes.TellApart([.. run.Paths.Select(path => run.InMemory ?? DataReader.Read(path, run.Read))]);
        var source = new CaseSource(problem, run, new Catalogue(files, problem.Location ?? Location.Cells));
        if (files.Any(GridRows.HasProfiles))
        {
            Setting[] named = [.. wanted.Concat(problem.Coordinates).Append(problem.Time).OfType<Setting>()];
            DataArray[] used = [.. source.ArraysOf(named)];
            files = Array.ConvertAll(files, file => GridRows.Fit(file, used));
            source = new CaseSource(problem, run, new Catalogue(files, source.Catalogue.Location));
        }

        if (problem.Location is not null || !files.Any(Catalogue.HasBothLocations))
        {
            return source;
        }

        var points = new CaseSource(problem, run, new Catalogue(files, Location.Points));
        string[] names =
            [.. wanted.Select(setting => setting.Text()), .. new Dependencies(problem.Definitions, wanted, source).Leaves.Keys];
        return names.Count(points.Has) > names.Count(source.Has) ? points : source;
    }

    /// <summary>A line of [fields] stands for a column even where other cases have a constant of that name.</summary>
    public Field? Constant(string name) => run.Constants.GetValueOrDefault(name) ?? problem.Constants.GetValueOrDefault(name);

    public bool Has(string name) => Constant(name) is not null || TryFind(name) is not null;

    /// <summary>As <see cref="Has"/>, but not by a name in another letter case.</summary>
    public bool HasExactly(string name) =>
        Constant(name) is not null || problem.Fields.ContainsKey(name) || TryFind(name)?.Name == name;

    /// <summary>The stored field, which may be one of the mesh's coordinates x, y and z.</summary>
    public StoredField? Find(string name)
    {
        if (problem.Fields.GetValueOrDefault(name) is not { } line)
        {
            return Undeclared(name);
        }

        StoredField? field = line.From is { } from ? FieldSources.Resolve(catalogue, from) : ByName(name);
        return field is null ? null : FieldSources.InConvention(FieldSources.Reorder(field, line), line);
    }

    /// <param name="name">A name that is no constant or definition.</param>
    /// <param name="user">The setting that uses it.</param>
    public StoredField Require(string name, Setting user)
    {
        Setting place = problem.Fields.GetValueOrDefault(name)?.Place ?? user;
        StoredField field = place.Blame(() => Find(name)) ?? throw place.Error(Missing(name));
        if (field.Fault is { } fault)
        {
            string mend = problem.Advice(fault.Mend, $"Give each of its components a column with a name such as {name}_xy.");
            throw place.Error($"'{name}' in {field.Columns[0].File.Path} {fault.Cause}. {mend}");
        }

        return field;
    }

    /// <summary>One of the mesh's own columns, dressed as if a file stored it.</summary>
    public StoredField OfMesh(string name, double[] values)
    {
        var array = new DataArray(name, [values]) { Unit = values == Mesh!.Time ? null : Mesh.LengthUnit };
        return StoredField.Scalar(new Column(catalogue.Files[0], array, 0)) with { IsOfMesh = true };
    }

    private static Mesh? MeshOf(DataFile file, Location chosen)
    {
        Location? location = Catalogue.HasBothLocations(file)
            ? chosen
            : file.Arrays.FirstOrDefault(array => !array.IsUniform)?.Location;
        return file.Meshes.FirstOrDefault(mesh => mesh.Location == (location ?? mesh.Location));
    }

    private IEnumerable<DataArray> ArraysOf(Setting[] wanted) => wanted.Select(setting => setting.Text())
        .Concat(new Dependencies(problem.Definitions, wanted, this).Leaves.Keys)
        .SelectMany(name => TryFind(name)?.Columns ?? []).Select(column => column.Array);

    private string Missing(string name) => problem.Cases.Any(other => other.Constants.ContainsKey(name))
        ? $"other cases have a constant '{name}', but {catalogue.Paths} has none. Give it a value there too."
        : catalogue.Missing(name, [.. problem.Definitions.Keys, .. problem.Constants.Keys, .. problem.Fields.Keys]);

    private StoredField? TryFind(string name)
    {
        try
        {
            return Find(name);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private StoredField? ByName(string name) => catalogue.Find(name, anyCase: false) ?? MeshAxis(name) ?? InOtherCase(name);

    // A component of a field that has a line follows that line's columns, order and unit.
    private StoredField? Undeclared(string name)
    {
        List<StoredField> declared = _declared ??= [.. problem.Fields.Keys
            .Select(key => TryFind(key) is { Rank: > 0 } whole ? whole with { Name = key } : null).OfType<StoredField>()];
        bool isColumn = catalogue.FindColumn(name, anyCase: false) is { } own && FieldNames.Sanitise(own.Name) == name;
        StoredField? field = (isColumn ? null : StoredField.Component(name, declared)) ?? ByName(name);
        return field is { Rank: 0, Columns: [var column] }
            ? field with { PartOf = declared.Find(whole => whole.Columns.Contains(column))?.Name }
            : field;
    }

    private StoredField? MeshAxis(string name) =>
        name is [>= 'x' and <= 'z' and var axis] && Mesh?.Coordinates.Value.ElementAtOrDefault(axis - 'x') is { } values
            ? OfMesh(name, values)
            : null;

    // A column that the problem knows by its exact name is not also the field of another letter case.
    private StoredField? InOtherCase(string name) => catalogue.Find(name) is { } field
        && !problem.Fields.ContainsKey(field.Name)
        && !problem.Coordinates.Concat(problem.Inputs ?? []).Append(problem.Time).Append(problem.Target)
            .Any(setting => setting?.Text() == field.Name)
        ? field
        : null;
}
