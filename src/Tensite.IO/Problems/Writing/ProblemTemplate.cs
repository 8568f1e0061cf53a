using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Readers;
using static Tensite.IO.Problems.Syntax.TomlTree;

namespace Tensite.IO.Problems.Writing;

/// <summary>Writes a commented problem file that runs as it stands.</summary>
internal static class ProblemTemplate
{
    /// <param name="file">It names the data and how to read it, and perhaps the target.</param>
    /// <param name="folder">Where the problem file will be, since its paths start there.</param>
    /// <param name="problem">The target, the inputs and what they need.</param>
    public static string Write(ProblemFile file, string folder, FirstProblem problem)
    {
        CaseSource source = problem.Source;
        IReadOnlyList<StoredField> fields = source.Catalogue.Fields;
        IEnumerable<StoredField> others = fields.Where(field => !field.IsText && !problem.Units.ContainsKey(field.Name));
        string badRows = problem.HasBadCells ? "\ndrop_bad_rows = true  # Some cells in use are empty or are not numbers." : "";
        (string velocity, string velocityLine) = Velocity(fields);
        TurbulenceHints hints = TurbulenceHints.Of(problem, velocity) ?? new($"# S = \"sym(grad({velocity}))\"", "", "");
        string unitsNote = fields.Any(field => field.Unit is null)
            ? "# Units make the search faster and safer. Give one to every field in use, or to none; \"1\" is a pure number.\n"
            : "";
        return $"""
            # A problem for 'tensite discover'. Lines that start with # show what else can be set.
            {string.Join('\n', DataLines(file, source, folder))}
            target = {Quote(problem.Target.Name)}{(file.Target is null ? "  # A guess. Name the field to be explained." : "")}
            inputs = {Names(problem.Inputs.Select(input => input.Name))}{badRows}
            {SpaceLine(source)}
            # time = {Quote(Conventions.Time(source.Catalogue)?.Name ?? "t")}  # For ddt().
            # dimension = 2  # Keep only the components in the plane.
            # where = "{fields.FirstOrDefault(field => field.Rank == 0 && !field.IsText)?.Name ?? "x"} > 0"  # The rows to use.

            [fields]
            {unitsNote}{GuessLines(problem)}{string.Concat(others.Select(FieldLine))}{velocityLine}
            [constants]
            # kB = "1.380649e-23 J/K"

            [define]  # In any order. Ranks and units are inferred. To use one, add its name to 'inputs'.
            {hints.Definitions}

            [search]
            {CoefficientLine(problem)}
            # max_terms = 6
            # time_limit = 60                     # In seconds.{hints.Search}
            {hints.Constraints}
            [derivatives]
            # method = "auto"                     # Or "finite-difference", "local-polynomial", "neural".

            """;
    }

    private static IEnumerable<string> DataLines(ProblemFile file, CaseSource source, string folder)
    {
        string[] paths = [.. source.Run.Paths.Select(path => Reach(folder, path))];
        ReadOptions read = source.Run.Read;
        Location? location = source.Catalogue.Files.Any(Catalogue.HasBothLocations) ? source.Catalogue.Location : file.Location;
        (string Key, string? Value)[] choices =
        [
            ("snapshot", read.Snapshot), ("sheet", read.Sheet), ("zone", read.Zone), ("decimal", read.DecimalMark?.ToString()),
            ("location", location?.ToString().ToLowerInvariant()),
        ];
        return choices.Where(choice => choice.Value is not null).Select(choice => $"{choice.Key} = {Quote(choice.Value!)}")
            .Prepend($"data = {(paths is [var only] ? Quote(only) : Names(paths))}");
    }

    private static string GuessLines(FirstProblem problem) => string.Concat(
        problem.Units.Select(guess => $"{Key(guess.Key)} = {Quote(guess.Value.Unit.Text)}  # {OneLine(guess.Value.Reason)}\n"));

    private static string CoefficientLine(FirstProblem problem) => problem.CoefficientUnits is [_, ..] units
        ? "# The inputs' units do not give the target's, so a constant is missing. These are guesses at its unit.\n"
            + $"coefficient_units = {Names(units.Select(unit => unit.ToString()))}"
        : "# coefficient_units = [\"Pa\", \"Pa s\"]  # For unknown material constants. By default coefficients are pure numbers.";

    private static string OneLine(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    private static string SpaceLine(CaseSource source)
    {
        List<string> axes = Conventions.Coordinates(source.Catalogue).ConvertAll(axis => axis.Name);
        return source.Mesh is not null
            ? "# length_unit = \"mm\"  # Of the mesh. By default metres."
            : $"# coordinates = {Names(axes.Count > 0 ? axes : ["x", "y"])}  # For grad().";
    }

    private static string FieldLine(StoredField field)
    {
        string unit = Quote(field.Unit?.Text ?? "?");
        int count = field.Columns.Count;
        string value = field.Fault is null ? unit
            : count is 4 or 6 ? $"{{ order = {Quote(ComponentOrder.Likeliest(count))}, unit = {unit} }}"
            : $"{{ from = {Quote(field.Columns[0].Name)}, unit = {unit} }}";
        string origin = $"{FieldSummary.Columns(field)}{(field.Unit is null ? "" : "; the file gives the unit")}";
        string note = field.Fault?.Cause ?? $"{FieldSummary.Kind(field)}, from {origin}";
        return $"# {Key(field.Name)} = {value}  # {OneLine(note)}\n";
    }

    // The name to show in grad(), and the line that makes it where the data has only the scalars u, v and w.
    private static (string Name, string Line) Velocity(IReadOnlyList<StoredField> fields)
    {
        if (fields.FirstOrDefault(field => field.Rank == 1 && field.Name[0] is 'U' or 'u' or 'V' or 'v') is { } stored)
        {
            return (stored.Name, "");
        }

        foreach (string letters in (string[])["UVW", "uvw"])
        {
            string[] parts = [.. letters.Select(c => $"{c}").TakeWhile(name => fields.Any(field => field.Name == name))];
            if (parts.Length > 1)
            {
                return ("velocity", $"# velocity = {{ from = {Names(parts)}, unit = \"m/s\" }}  # A vector from columns.\n");
            }
        }

        return ("U", "");
    }

    public static string Reach(string folder, string path)
    {
        string relative = Path.GetRelativePath(folder, path);
        bool staysRooted = Path.IsPathRooted(path) && relative.StartsWith("..", StringComparison.Ordinal);
        return (staysRooted ? path : relative).Replace(Path.DirectorySeparatorChar, '/');
    }

    private static string Names(IEnumerable<string> names) => $"[{string.Join(", ", names.Select(Quote))}]";
}
