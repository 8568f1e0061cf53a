using Tensite.IO.Readers;
using Tensite.IO.Readers.Decoding;

namespace Tensite.IO.Problems.Naming;

/// <summary>The fields of one or more files that are joined side by side, and the ways to find them by name.</summary>
internal sealed class Catalogue
{
    private const int MostNotices = 3;

    // Tried in this order: first with the letter case as written, then without regard to it.
    private static readonly Func<StoredField, string>[] Spellings =
    [
        field => field.Source,
        field => field.Name,
        field => field.Columns is [{ Array.Heading: { } heading }] ? heading : "",
        field => FieldNames.Spelled(field.Source),
        field => FieldNames.Sanitise(FieldNames.LastPart(field.Source)),
    ];

    private readonly List<StoredField> _scalars = [], _singles = [], _possible = [];

    /// <param name="files">The data.</param>
    /// <param name="location">Which arrays to take from a file that has both point and cell data.</param>
    public Catalogue(IReadOnlyList<DataFile> files, Location location)
    {
        (Files, Location) = (files, location);
        List<Column> all = [], plain = [];
        List<StoredField> fields = [];
        foreach (DataFile file in files)
        {
            bool both = HasBothLocations(file);
            foreach (DataArray array in file.Arrays.Where(array => !both || array.Location == location || array.IsUniform))
            {
                Column[] columns = [.. array.Columns.Select((_, index) => new Column(file, array, index))];
                if (file != files[0] && columns.All(own => all.Any(other => IsRepeat(own, other))))
                {
                    continue;
                }

                all.AddRange(columns);
                if (array is { Layout: ComponentLayout.Scalar, Columns.Length: 1 })
                {
                    plain.Add(columns[0]);
                }
                else
                {
                    fields.Add(ComponentOrder.Of(array.Name, columns, array.Layout));
                }
            }
        }

        var groups = new ColumnGroups(plain);
        HashSet<Column> grouped = [.. groups.Certain.SelectMany(group => group.Columns)];
        fields.AddRange(plain.Where(column => !grouped.Contains(column)).Select(StoredField.Scalar));
        HashSet<string> names = [.. fields.Select(field => FieldNames.Spelled(field.Source))];
        foreach (StoredField group in groups.Certain)
        {
            string name = FieldNames.Spelled(group.Source), other = $"{name}_{KindOf(group)}";
            fields.Add(names.Add(name) ? group : group with { Source = other, Name = other });
        }

        Dictionary<Column, int> positions = all.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        Fields = FieldNames.ToldApart([.. fields.OrderBy(field => positions[field.Columns[0]])]);
        _scalars.AddRange(Fields.Where(field => field.Rank == 0));
        _singles.AddRange(FieldNames.ToldApart(all.ConvertAll(StoredField.Scalar)));
        _possible.AddRange(groups.Possible);
    }

    public IReadOnlyList<DataFile> Files { get; }

    public Location Location { get; }

    /// <summary>In the files' order. Each column is in exactly one of them.</summary>
    public IReadOnlyList<StoredField> Fields { get; }

    /// <summary>The files, for messages.</summary>
    public string Paths => Wording.List(Files.Select(file => file.Path));

    public static bool HasBothLocations(DataFile file) =>
        file.Arrays.Where(array => !array.IsUniform).DistinctBy(array => array.Location).Count() > 1;

    /// <summary>A field, a single column, or one component of a field, such as <c>U_x</c>.</summary>
    /// <exception cref="InputException">Several fit equally well.</exception>
    public StoredField? Find(string name, bool anyCase = true) =>
        Find(name, StringComparison.Ordinal, [Fields, _singles, _possible])
        ?? Component(name)
        ?? (anyCase ? Find(name, StringComparison.OrdinalIgnoreCase, [Fields, _singles, _possible]) : null);

    /// <summary>As <see cref="Find(string, bool)"/>, but only a single column will do.</summary>
    public Column? FindColumn(string name, bool anyCase = true) =>
        (Find(name, StringComparison.Ordinal, [_scalars, _singles])
            ?? Component(name)
            ?? (anyCase ? Find(name, StringComparison.OrdinalIgnoreCase, [_scalars, _singles]) : null))?.Columns[0];

    /// <summary>Why a name was not found, and what there is instead.</summary>
    public string Missing(string name, IEnumerable<string>? otherNames = null)
    {
        IEnumerable<string> known = Fields.Concat(_singles).Select(field => field.Name);
        string hint = Spelling.Hint(name, known.Concat(otherNames?.Except([name]) ?? []));
        if (Files.Any(HasBothLocations) && new Catalogue(Files, 1 - Location).Find(name) is not null)
        {
            (string own, string others) = Location == Location.Cells ? ("point", "cell") : ("cell", "point");
            return $"'{name}' is {own} data in {Paths}, but other fields in use are {others} data. "
                + "Save them all in one way, as ParaView's Cell Data to Point Data does.";
        }

        // A refusal comes before the notices, one of which may hold the reason.
        string[] notices = [.. Files.SelectMany(file => file.Notices)];
        string fields = Fields.Count > 0 ? $" The fields there are {Wording.List(Fields.Select(field => field.Name))}." : "";
        string instead = Array.Find(notices, notice => SkippedItems.Names(notice, name)) is { } reason ? " " + reason
            : hint.Length > 0 ? hint
            : fields + string.Concat(notices.Take(MostNotices).Select(notice => " " + notice));
        return $"'{Wording.Clip(name)}' is not in {Paths}.{instead}";
    }

    private static string KindOf(StoredField group) =>
        group.Rank switch { 1 => "vector", 2 => "tensor", _ => $"rank{group.Rank}" };

    private static bool IsRepeat(Column a, Column b) =>
        a.File != b.File && a.Name == b.Name && a.Values.AsSpan().SequenceEqual(b.Values);

    private static InputException Ambiguous(string name, List<StoredField> found)
    {
        string places = Wording.List(found.Select(field => $"'{field.Source}' in {field.Columns[0].File.Path}"), "or");
        bool canChoose = found.DistinctBy(field => field.Source).Count() > 1;
        return new($"'{name}' could be {places}. {(canChoose ? "Give the whole name, or rename one" : "Rename one")}.");
    }

    private StoredField? Find(string name, StringComparison comparison, IReadOnlyList<StoredField>[] lists)
    {
        foreach (Func<StoredField, string> spelling in Spellings)
        {
            foreach (IReadOnlyList<StoredField> list in lists)
            {
                List<StoredField> found = [.. list.Where(field => spelling(field).Equals(name, comparison))];
                if (found.Count > 1 && list != _possible)
                {
                    throw Ambiguous(name, found);
                }

                if (found.Count > 0)
                {
                    return found[0];
                }
            }
        }

        return null;
    }

    private StoredField? Component(string name) => StoredField.Component(name, Fields);
}
