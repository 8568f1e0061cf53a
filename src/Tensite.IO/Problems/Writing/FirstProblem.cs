using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Naming;
using Tensite.Units;

namespace Tensite.IO.Problems.Writing;

/// <summary>A unit that the data does not settle, and that a first problem has to state.</summary>
/// <param name="Unit">The guess.</param>
/// <param name="Reason">Why it is one, as a sentence.</param>
internal sealed record UnitGuess(Unit Unit, string Reason);

/// <summary>A target, with inputs and settings that let a search run on the data as it is.</summary>
internal sealed class FirstProblem
{
    // As many as the search asks for.
    private const int FewestRows = 3;

    private const int MostTargetsTried = 20;

    private static readonly string[] LikelyTargets = ["sigma", "tau", "stress", "R", "T", "P", "q"];

    private readonly bool[] _isGood;

    private FirstProblem(ProblemFile file, CaseSource source, StoredField target)
    {
        (Source, Target) = (source, target);
        List<StoredField> candidates = Candidates(file, source, target);
        _isGood = new bool[candidates.Append(target).Max(field => field.Count)];
        Array.Fill(_isGood, true);
        _isGood = GoodRows(target);

        // An input with many gaps would cost more rows than it is likely to be worth.
        int rows = _isGood.AsSpan().Count(true);
        foreach (StoredField input in candidates.OrderByDescending(field => GoodRows(field).AsSpan().Count(true)))
        {
            if (GoodRows(input) is var left && 2 * left.AsSpan().Count(true) > rows)
            {
                Inputs.Add(input);
                _isGood = left;
            }
        }

        Inputs = candidates.FindAll(Inputs.Contains);
        GuessUnits();
    }

    /// <summary>Of a file with point and cell data, the kind that has the target.</summary>
    public CaseSource Source { get; }

    public StoredField Target { get; }

    public List<StoredField> Inputs { get; } = [];

    /// <summary>By the fields' names.</summary>
    public OrderedDictionary<string, UnitGuess> Units { get; } = [];

    public bool HasBadCells => ColumnsInUse.Any(column => column.Values.Where((_, row) => IsInTable(row)).Any(IsBad));

    public List<Dimension> CoefficientUnits => UnitOf(Target) is { } unit
        ? MissingConstants.UnitsFor(unit.Dimension, [.. Inputs.Select(input => UnitOf(input)!.Dimension)])
        : [];

    /// <summary>Why no search can run, as a clause. Null if one can.</summary>
    public string? Obstacle => this switch
    {
        _ when _isGood.AsSpan().Count(true) < FewestRows => $"{Target.Name} has fewer than {FewestRows} rows of numbers",
        _ when Target.Columns.All(column => GoodValues(column).All(value => value == 0)) => $"{Target.Name} is zero in every row",
        { Inputs.Count: 0 } => $"the data has no other field to explain {Target.Name} with",
        { Target.Rank: 1 } when !Inputs.Exists(input => input.Rank == 1) => $"no other vector can give {Target.Name} a direction",
        _ => null,
    };

    private IEnumerable<Column> ColumnsInUse => Inputs.Append(Target).SelectMany(used => used.Columns);

    /// <summary>For the problem's target, or else for the likeliest one with which a search can run.</summary>
    public static FirstProblem Of(ProblemFile file, CaseSource source)
    {
        if (file.Target is { } asked)
        {
            return new(file, source, source.Require(asked.Text(), asked));
        }

        Catalogue catalogue = source.Catalogue;
        CaseSource[] sources = file.Location is null && catalogue.Files.Any(Catalogue.HasBothLocations)
            ? [source, new(file, source.Run, new Catalogue(catalogue.Files, 1 - catalogue.Location))]
            : [source];
        return sources.Select(kind => Likeliest(file, kind)).OfType<FirstProblem>()
            .MaxBy(problem => (problem.Obstacle is null, problem.Target.Rank, problem.Inputs.Count))
            ?? throw new InputException(
                $"{catalogue.Paths} has no field that could be the target. 'inspect' shows what it holds.");
    }

    private static FirstProblem? Likeliest(ProblemFile file, CaseSource source)
    {
        IEnumerable<FirstProblem> problems = Targets(source).Concat(LastColumnOfBareTable(source.Catalogue))
            .Take(MostTargetsTried).Select(target => new FirstProblem(file, source, target));
        return problems.FirstOrDefault(problem => problem.Obstacle is null) ?? problems.FirstOrDefault();
    }

    private static IEnumerable<StoredField> LastColumnOfBareTable(Catalogue catalogue) =>
        catalogue.Fields is [{ Columns: [{ Array.Shape.Count: 2 }, .., var last] } table]
        && (table.Fault is not null || (table.Rank == 1 && !Conventions.IsVectorName(table)))
            ? [StoredField.Scalar(last)]
            : [];

    // One that varies; of the highest rank; symmetric, as stresses are; in a long table; of a customary name; the last.
    private static IEnumerable<StoredField> Targets(CaseSource source)
    {
        Catalogue catalogue = source.Catalogue;
        bool IsMeasured(StoredField field) => field is { Fault: null, IsText: false } && !Conventions.IsIndex(field)
            && ToolMasks.TestOf(field) is null && HasOneUnit(field) && source.Has(field.Name);
        List<StoredField> fields = [.. catalogue.Fields.Except(Conventions.Coordinates(catalogue).Where(axes => axes.Rank > 0))
            .SelectMany(field => field.IsNumbered ? field.Columns.Select(StoredField.Scalar) : [field]).Where(IsMeasured)];
        int longest = fields.Select(Numbers).DefaultIfEmpty().Max();

        // Only another vector can give a vector its direction.
        bool IsExplicable(StoredField field) => field.Rank != 1 || fields.Count(other => other.Rank == 1) > 1;
        return fields.OrderBy(field => (Varies(field), IsExplicable(field), field.Rank, field.IsSymmetric))
            .ThenBy(field => 2 * Numbers(field) > longest)
            .ThenBy(field => LikelyTargets.Contains(FieldNames.LastPart(field.Source)))
            .Reverse();
    }

    private static List<StoredField> Candidates(ProblemFile file, CaseSource source, StoredField target)
    {
        List<string> names = DefaultInputs.Candidates(file with { Target = file.Root with { Value = target.Name } }, source, []);
        List<StoredField> fields = [.. names.Where(name => name != target.Name && source.Has(name))
            .Select(name => source.Find(name)! with { Name = name }).Where(HasOneUnit)];

        // With a scalar target the largest vector or tensor sets the number of dimensions.
        int size = target.Rank > 0 ? target.Size : fields.Select(field => field.Size).DefaultIfEmpty().Max();
        return fields.FindAll(field => field.Rank == 0 || field.Size >= size);
    }

    private static bool IsBad(double value) => !double.IsFinite(value);

    private static int Numbers(StoredField field) => field.Columns[0].Values.Count(double.IsFinite);

    private static bool Varies(StoredField field) =>
        field.Columns.Any(column => column.Values.Where(double.IsFinite).Distinct().Skip(1).Any());

    private static bool HasOneUnit(StoredField field) =>
        field.Columns.All(column => column.Array.Unit is not { } unit || unit.Dimension == field.Unit!.Dimension);

    private Unit? UnitOf(StoredField field) => Units.GetValueOrDefault(field.Name)?.Unit ?? field.Unit;

    private bool IsInTable(int row) => Target.Columns[0].Array.Given?.ElementAtOrDefault(row) ?? true;

    private IEnumerable<double> GoodValues(Column column) =>
        column.Values.Length == 1 ? column.Values : column.Values.Where((_, row) => _isGood[row]);

    // Of the rows that are good so far.
    private bool[] GoodRows(StoredField field)
    {
        bool[] good = [.. _isGood];
        foreach (double[] values in field.Columns.Select(column => column.Values))
        {
            for (int row = 0; row < good.Length; row++)
            {
                good[row] &= double.IsFinite(values[Math.Min(row, values.Length - 1)]);
            }
        }

        return good;
    }

    private void GuessUnits()
    {
        List<StoredField> fields = [Target, .. Inputs];
        bool hasElectrical = fields.Exists(field => field.Unit is { DegreeLetter: null, Dimension.Current.IsZero: false });
        foreach (StoredField field in fields.Exists(field => field.Unit is not null) ? fields : [])
        {
            if (field.Unit is not { } unit)
            {
                string? unknown = field.Columns[0].Array.UnknownUnit;
                string stated = unknown is null ? "the file gives none" : $"'{unknown}' is no known unit";
                Units[field.Name] = new(Unit.SI(Dimension.None), $"A guess, since {stated}.");
            }
            else if (field.Columns.Select(column => column.Array.RivalUnit).OfType<Unit>().FirstOrDefault() is { } rival)
            {
                Units[field.Name] = new(unit, $"A guess: the row of units says this, but the heading says {rival.Text}.");
            }
            else if (Temperatures.Doubt(field.Source, unit, hasElectrical || unit.Text.Length > 1) is not null)
            {
                string degrees = unit.Text.Insert(unit.Text.IndexOf(unit.DegreeLetter!.Value, StringComparison.Ordinal), "deg");
                Units[field.Name] = new(Unit.Parse(degrees), $"A guess, since the file says {unit.Text}.");
            }
        }
    }
}
