using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Problems.Loading;

/// <summary>Where and when a case's rows lie: as the problem says, else by the file's mesh, else by customary names.</summary>
/// <param name="Space">None to three scalars.</param>
/// <param name="Time">A scalar, or null.</param>
internal sealed record Geometry(IReadOnlyList<StoredField> Space, StoredField? Time)
{
    public IEnumerable<StoredField> Axes => Time is null ? Space : Space.Append(Time);

    /// <summary>Whether the mesh's topology belongs to these coordinates.</summary>
    public bool IsMesh => Space is [{ IsOfMesh: true }, ..];

    /// <summary>Whether a field is one of the coordinates. A mesh may hold a copy of the column that it came from.</summary>
    public bool IsSpace(StoredField field) =>
        Space.Any(axis => field.Columns.Any(column => IsColumnOf(axis, field.Name, column)));

    public bool IsAxis(StoredField field) => IsSpace(field) || field.Columns[0].Values == Time?.Columns[0].Values;

    /// <summary>The directions up to the last one along which the points spread. A flat mesh still has a z.</summary>
    public int Spread()
    {
        const double RoundOff = 1e-12;
        double[] extents = [.. Space.Select(axis => axis.Columns[0].Values.Max() - axis.Columns[0].Values.Min())];
        return Math.Max(1, 1 + Array.FindLastIndex(extents, extent => !(extent <= RoundOff * extents.Max())));
    }

    /// <summary>
    /// The direction of each coordinate: its place in the list, unless the names are such as y alone or x and z, and the
    /// space has room for the directions that they name.
    /// </summary>
    public int[] Directions(int size)
    {
        int[] named =
            [.. Space.Select(axis => axis.Name is [var letter] ? "xyz".IndexOf(letter, StringComparison.OrdinalIgnoreCase) : -1)];
        return named.All(axis => axis >= 0 && axis < size) && named.Distinct().Count() == named.Length
            && named.Max() >= named.Length
            ? named
            : [.. Enumerable.Range(0, Space.Count)];
    }

    /// <param name="problem">It may name coordinates and time.</param>
    /// <param name="source">The data.</param>
    /// <param name="needs">A derivative makes coordinates or time a must.</param>
    /// <param name="count">The rows of the fields in use.</param>
    public static Geometry Of(ProblemFile problem, CaseSource source, Dependencies needs, int count)
    {
        IEnumerable<StoredField> Declared(Setting name) => Split(name.Text(), source.Require(name.Text(), name), name);
        StoredField? time = problem.Time is { } declared
            ? Declared(declared).ToList() is [var scalar] ? scalar : throw declared.Error("time must be a scalar.")
            : source.Mesh?.Time is { } stacked ? source.OfMesh("time", stacked)
            : Conventions.Time(source.Catalogue);
        List<StoredField> space = problem.Coordinates.Count > 0 ? [.. problem.Coordinates.SelectMany(Declared)]
            : FromMesh(problem, source, required: needs.SpaceDerivative is not null)
                ?? [.. Conventions.Coordinates(source.Catalogue).SelectMany(field => Split(field.Name, field, problem.Root))];
        if (problem.Coordinates.Count == 0 && space.Any(axis => !axis.IsOfMesh && axis.Name == problem.Target?.Text()))
        {
            space = [];
        }

        // Where every row has a time of its own, x and y are a moving point's state, or else t is not a time at all.
        if (time is not null && space.Count > 0 && !Repeats(time))
        {
            space = problem.Coordinates.Count > 0 || needs.SpaceDerivative is not null ? space : [];
            time = problem.Time is not null || needs.TimeDerivative is not null || space.Count == 0 ? time : null;
        }

        bool Fits(StoredField axis) => axis.Count == count || axis.Count == 1;
        bool isNeeded = needs.SpaceDerivative is not null || problem.Search.DerivativeOrder > 0;
        space = problem.Coordinates.Count > 0 || isNeeded || space.All(Fits) ? space : [];
        time = problem.Time is not null || (time is not null && Fits(time)) ? time : null;
        return new Geometry(space, time).Checked(problem, source, needs);
    }

    private Geometry Checked(ProblemFile problem, CaseSource source, Dependencies needs)
    {
        if (Space.Count > 3)
        {
            throw problem.Coordinates[0].Error("there are more than three coordinates.");
        }

        if (needs.SpaceDerivative is { } gradient && Space.Count == 0)
        {
            string mend = problem.Advice(
                "Name their columns at the top of the problem, as in coordinates = [\"x\", \"y\"].",
                "Call their columns x, y and z.");
            throw gradient.Error($"a derivative in space needs coordinates, and {source.Catalogue.Paths} has no mesh. {mend}");
        }

        if (needs.TimeDerivative is { } rate && Time is null)
        {
            string mend = problem.Advice("Name its column at the top of the problem, as in time = \"t\"", "Call its column t");
            string series = $", or read a whole series with {problem.Advice("snapshot = \"all\"", "--snapshot all")}";
            throw rate.Error($"ddt needs the time. {mend}{(source.Mesh is null ? "" : series)}.");
        }

        return this;
    }

    private static bool IsColumnOf(StoredField axis, string name, Column column) => axis.Columns[0].Values == column.Values
        || (name.Equals(axis.Name, StringComparison.OrdinalIgnoreCase) && axis.Columns[0].Values.SequenceEqual(column.Values));

    private static bool Repeats(StoredField time)
    {
        const int Sample = 200_000;
        double[] values = time.Columns[0].Values;
        HashSet<double> seen = [];
        for (int row = 0; row < Math.Min(values.Length, Sample); row++)
        {
            seen.Add(values[row]);
        }

        return values.Length == 1 || 2 * seen.Count <= Math.Min(values.Length, Sample);
    }

    private static IEnumerable<StoredField> Split(string name, StoredField field, Setting place) => field.Rank switch
    {
        0 => [field with { Name = name }],
        1 => field.Components.OfType<Column>().Select((column, axis) =>
            StoredField.Scalar(column) with { Source = name, Name = $"{name}_{"xyz"[axis]}" }),
        _ => throw place.Error($"'{name}' is a tensor, so it cannot be a coordinate."),
    };

    private static List<StoredField>? FromMesh(ProblemFile problem, CaseSource source, bool required)
    {
        // A Tecplot file's mesh is its own columns X and Y, and a unit that the problem gives those holds for the mesh.
        StoredField Named(StoredField axis) => axis with
        {
            Name = problem.Fields.Keys.FirstOrDefault(name =>
                source.Has(name) && source.Find(name) is { Columns: [var column] } && IsColumnOf(axis, name, column))
                ?? (problem.Fields.ContainsKey(axis.Name) ? $"mesh_{axis.Name}" : axis.Name),
        };
        try
        {
            return source.Mesh?.Coordinates.Value is [_, ..] columns
                ? [.. columns.Select((values, axis) => Named(source.OfMesh($"{"xyz"[axis]}", values)))]
                : null;
        }
        catch (InputException) when (!required)
        {
            return null;
        }
    }
}
