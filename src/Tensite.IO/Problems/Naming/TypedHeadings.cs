using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Problems.Naming;

/// <summary>
/// Ties a heading such as <c>y+</c>, typed in a problem, to its own column. Its name alone would not do, since that depends on
/// the headings beside it, which may differ in another case or in new data.
/// </summary>
internal static class TypedHeadings
{
    /// <summary>Gives each line of [fields] whose key is such a heading the name that the column has in this data.</summary>
    public static ProblemFile WithLinesNamed(ProblemFile file, Catalogue catalogue)
    {
        OrderedDictionary<string, FieldLine> lines = [];
        foreach ((string key, FieldLine line) in file.Fields)
        {
            if (line.Heading is not { } heading)
            {
                lines[key] = line;
                continue;
            }

            StoredField? stored = line.Place.Blame(() => catalogue.Find(heading));
            string name = stored?.Name ?? FieldNames.Sanitise(heading);
            bool isTaken = file.Fields.ContainsKey(name) || lines.ContainsKey(name) || IsHidden(file, name);
            lines[isTaken ? key : name] = stored is null ? line : line with { From = line.Place with { Value = stored.Source } };
        }

        return file with { Fields = lines };
    }

    /// <summary>The name for a field that the problem asks for by its heading.</summary>
    public static string NameOf(ProblemFile file, StoredField stored)
    {
        bool meansAnother = IsHidden(file, stored.Name)
            || (file.Fields.GetValueOrDefault(stored.Name)?.From is { } from && !from.Value.Equals(stored.Source));
        return meansAnother && FieldNames.HasMarks(stored.Source) ? FieldNames.Spelled(stored.Source) : stored.Name;
    }

    /// <summary>Makes a name stand for the column with this heading, whatever else the data holds.</summary>
    public static ProblemFile Tie(ProblemFile file, string name, string heading)
    {
        FieldLine line = file.Fields.GetValueOrDefault(name) ?? new FieldLine(file.Root);
        return !FieldNames.HasMarks(heading) || line.From is not null || IsHidden(file, name)
            ? file
            : file with { Fields = new(file.Fields) { [name] = line with { From = line.Place with { Value = heading } } } };
    }

    private static bool IsHidden(ProblemFile file, string name) =>
        file.Definitions.ContainsKey(name) || file.Constants.ContainsKey(name);
}
