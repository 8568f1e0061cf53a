using Tensite.Cli.Output;
using Tensite.Cli.Shell;
using Tensite.IO;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Writing;
using Tensite.IO.Readers;

namespace Tensite.Cli.Commands;

internal static class InspectCommand
{
    public static Command Command { get; } = new(
        "inspect", "List the fields found, with rank, unit, range and the columns behind each", ["DATA..."],
        CommonOptions.Reading, Run);

    private static int Run(Arguments arguments, Terminal terminal)
    {
        ProblemFile file = GivenProblem.IsNamed(arguments) ? GivenProblem.Of(arguments) : GivenProblem.OfData(arguments);
        foreach (string path in file.Cases.SelectMany(run => run.Paths).Distinct())
        {
            ReadOptions options = file.Cases.First(run => run.Paths.Contains(path)).Read;
            DataFile data = Work.Load(terminal, _ => DataReader.Read(path, options));
            terminal.Notices(data.Notices);
            Location[] locations = Catalogue.HasBothLocations(data) && file.Location is null
                ? [Location.Cells, Location.Points]
                : [file.Location ?? default];
            foreach (Location location in locations)
            {
                Describe(new CaseSource(file, file.Cases[0], new Catalogue([data], location)), terminal);
            }
        }

        return ExitStatus.Finished;
    }

    private static void Describe(CaseSource source, Terminal terminal)
    {
        (DataFile data, IReadOnlyList<StoredField> fields) = (source.Catalogue.Files[0], source.Catalogue.Fields);
        int count = fields.Select(field => field.Count).DefaultIfEmpty().Max();
        string rows = source.Mesh is null ? "row" : source.Mesh.Location == Location.Cells ? "cell" : "point";
        string heading = $"{data.Path}: {data.Format}, {Wording.Count(count, rows)}{(source.Mesh is null ? "" : " of a mesh")}, "
            + Wording.Count(fields.Count, "field");
        List<string[]> table = [.. fields.Select(field => new[]
        {
            field.Name,
            FieldSummary.Kind(field),
            field.Unit?.Text ?? (field.Columns[0].Array.UnknownUnit is { } unknown ? $"{unknown} (unknown)" : "none"),
            field.Count == count ? "" : field.Count == 1 ? "uniform" : $"{field.Count}",
            Range(field),
            FieldSummary.Columns(field),
        })];
        string title = Terminal.Plain(TextLayout.Wrap(heading, terminal.Width).TrimEnd());
        string body = TextLayout.Table(["field", "rank", "unit", "rows", "range", "columns"], table, terminal.Width)
            + string.Concat(fields.SelectMany(Remarks).Select(remark => TextLayout.Wrap(remark, terminal.Width, "  - ")));
        terminal.Print($"{terminal.Bold(title)}\n{Terminal.Plain(body)}\n");
    }

    private static IEnumerable<string> Remarks(StoredField field)
    {
        if ((field.Fault?.ToString() ?? field.Assumption) is { } clause)
        {
            yield return $"{field.Name} {clause}";
        }

        if (field.Columns[0].Array.Given is { } given)
        {
            string rows = Wording.Count(given.Count(has => has), "row");
            yield return $"{field.Name} is in only some of the tables, which have {rows}.";
        }

        if (field.Columns[0].Array is { RivalUnit: { } rival, Unit: { } unit })
        {
            yield return $"{field.Name} is in {rival.Text} by its heading, but in {unit.Text} by the row of units.";
        }

        // Rows of a table that lacks the column are not bad.
        static double[] Own(Column column) => column.Array.Given is { } own
            ? [.. column.Values.Select((value, row) => own[row] ? value : 0)]
            : column.Values;
        if (!field.IsText && field.Columns.FirstOrDefault(column => !BadRows.IsFinite(Own(column))) is { } bad)
        {
            int rows = field.Count - BadRows.Good(field.Columns.Select(Own), field.Count)!.Length;
            yield return $"{field.Name} is not a finite number in {Wording.Count(rows, "row")}, "
                + $"such as at {bad.PlaceOf(BadRows.FirstBad(Own(bad)))}, column {bad.Name}.";
        }
    }

    // Over all components, as stored.
    private static string Range(StoredField field)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (Column column in field.Columns)
        {
            foreach (double value in column.Values)
            {
                (least, most) = double.IsFinite(value) ? (Math.Min(least, value), Math.Max(most, value)) : (least, most);
            }
        }

        return least > most ? ""
            : least == most ? Numbers.Short(least, 4)
            : $"{Numbers.Short(least, 4)} to {Numbers.Short(most, 4)}";
    }
}
