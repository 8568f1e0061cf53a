using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Syntax;
using Tensite.IO.Readers;
using Tensite.IO.Results;
using Tensite.Units;

namespace Tensite.IO.Problems;

/// <summary>Restates the problem behind a saved result for other data.</summary>
internal static class NewData
{
    private const string SourceName = "the result's problem";

    /// <param name="saved">The result.</param>
    /// <param name="paths">The data, side by side.</param>
    /// <param name="constants">Texts such as <c>lambda=0.5 s</c>, which replace a constant or stand for a field.</param>
    /// <param name="like">The problem's case, from 1, whose definitions and observations hold for this data.</param>
    /// <param name="test">Replaces the test of that case's loading.</param>
    public static ProblemFile ProblemFor(
        SavedResult saved, IReadOnlyList<string> paths, IEnumerable<string> constants, int? like = null,
        StandardTest? test = null)
    {
        ProblemFile file = ProblemFile.Parse(saved.ProblemText ?? "data = \"arrays\"", SourceName, hasLines: false);
        int known = saved.Cases.ToList().FindIndex(
            run => run.Paths.Select(Path.GetFullPath).SequenceEqual(paths.Select(Path.GetFullPath)));

        // Sheets, zones and a case's constants belong to the files that they were given for.
        CaseLine? same = file.Cases.ElementAtOrDefault(known);
        var read = same?.Read ?? new ReadOptions { Snapshot = file.Cases[0].Read.Snapshot is "all" or "each" ? "all" : null };
        OrderedDictionary<string, Field> values = new(same?.Constants ?? []);
        foreach (SavedField constant in saved.Constants.Where(constant => constant.Values.Count == 1))
        {
            values[constant.Name] = new Field(constant.Name, 0, [[constant.Values[0]]], UnitOf(constant));
        }

        foreach (Field given in constants.Select(text => Constant(saved, text)))
        {
            values[given.Name] = given;
        }

        Setting Line(string key, string text) => new(SourceName, 0, key, text);
        return file with
        {
            Cases = [new CaseLine(paths, read) { Constants = values, Experiment = ExperimentOf(file, like - 1 ?? known, test) }],
            Constants = new(file.Constants.Where(pair => saved.Constants.All(constant => constant.Name != pair.Key))),
            Definitions = new(saved.Definitions.Where(field => !values.ContainsKey(field.Name))
                .Select(field => KeyValuePair.Create(field.Name, Line($"define.{field.Name}", field.Expression!)))),
            Target = Line("target", saved.Result.Target),
            Dimension = saved.Dimension,
            Weights = null,
            IsForNewData = true,
            Search = new SearchOptions { Seed = saved.Settings.Seed },
            IgnoresUnits = saved.AllFields.All(field => field.Unit is null),
            TrainingUnits = saved.AllFields
                .Where(field => field.Unit is not null && (same is null || !file.Fields.ContainsKey(field.Name)))
                .ToDictionary(field => field.Name, field => UnitOf(field)!),
        };
    }

    /// <summary>Takes these constants, of any rank, from the data, where they may vary from row to row.</summary>
    public static ProblemFile WithoutConstants(ProblemFile file, SavedResult saved, IReadOnlyList<string> names)
    {
        if (names.FirstOrDefault(name => saved.Find(name) is null) is { } unknown)
        {
            string hint = Spelling.Hint(unknown, saved.AllFields.Select(known => known.Name));
            throw new InputException($"--from-data: the result has no '{unknown}'.{hint}");
        }

        OrderedDictionary<string, Field> Others(OrderedDictionary<string, Field> constants) =>
            new(constants.Where(pair => !names.Contains(pair.Key)));
        return file with
        {
            Constants = Others(file.Constants),
            Cases = [.. file.Cases.Select(run => run with { Constants = Others(run.Constants) })],
        };
    }

    /// <summary>Lets the data have a field under the problem's name for it, or hold ready-made what was a definition.</summary>
    public static ProblemFile AdaptedTo(ProblemFile file, SavedResult saved, Catalogue catalogue, List<string> notices)
    {
        file = TypedHeadings.WithLinesNamed(file, catalogue);
        foreach (SavedField field in saved.AllFields.Where(field => field is { Rank: 0, Columns.Count: 1 }))
        {
            file = TypedHeadings.Tie(file, field.Name, field.Columns[0]);
        }

        var source = new CaseSource(file, file.Cases[0], catalogue);
        KeyValuePair<string, FieldLine> Adapted(string name, FieldLine line) =>
            new(name, !source.Has(name) && catalogue.Find(name) is not null ? new(line.Place) { Unit = line.Unit } : line);
        OrderedDictionary<string, FieldLine> lines = new(file.Fields.Select(line => Adapted(line.Key, line.Value)));
        file = file with { Fields = lines };
        source = new CaseSource(file, file.Cases[0], catalogue);
        OrderedDictionary<string, Setting> definitions = [];
        var all = file.Cases[0].Experiment.Definitions.UnionBy(file.Definitions, pair => pair.Key);
        foreach ((string name, Setting definition) in all)
        {
            if (new Dependencies(definitions, [definition], source).Leaves.Keys.All(source.Has)
                || catalogue.Find(name, anyCase: false) is null)
            {
                definitions[name] = definition;
            }
            else
            {
                notices.Add($"{name} is read from the data, which lacks what its definition needs.");
            }
        }

        return file with { Definitions = definitions };
    }

    public static Unit? UnitOf(SavedField field) => field.Unit is null ? null : Unit.Parse(field.Unit);

    // Cases that differ, as two kinds of test do, leave it to the user to say which one the data is like.
    private static Experiment ExperimentOf(ProblemFile file, int index, StandardTest? test)
    {
        static string Text(Experiment one) => string.Join('\n', [
            .. one.Definitions.Select(pair => $"{pair.Key} = {pair.Value.Text()}"),
            .. one.Observed.Select(line => $"{line.Data.Text()} = {line.Expression.Text()}")]);
        if (index >= file.Cases.Count)
        {
            throw new InputException($"--like is {index + 1}, but the problem has {Wording.Count(file.Cases.Count, "case")}.");
        }

        IEnumerable<CaseLine> cases = index < 0 ? file.Cases : [file.Cases[index]];
        if (test is { } other)
        {
            bool isShear = other == StandardTest.SimpleShear;
            CaseLine[] loaded = [.. cases.Where(
                run => run.Experiment.Loading is { } line && line.Test == StandardTest.SimpleShear == isShear)];
            cases = loaded.Length > 0
                ? loaded.Select(run =>
                    run with { Experiment = run.Experiment with { Loading = run.Experiment.Loading! with { Test = other } } })
                : throw new InputException(
                    $"--test needs a case whose 'loading' names the {(isShear ? "shear" : "stretch or strain")}.");
        }

        return cases.Select(run => file.WrittenOut(run).Experiment).DistinctBy(Text).ToList() is [var only]
            ? only
            : new Experiment();
    }

    private static Field Constant(SavedResult saved, string text)
    {
        string[] sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides.Length < 2)
        {
            throw new InputException($"--constant is '{text}'. Write it as in \"lambda=0.5 s\".");
        }

        if (saved.Find(sides[0]) is not { Rank: 0 } field)
        {
            string hint = Spelling.Hint(sides[0], saved.AllFields.Select(known => known.Name).Except(sides));
            throw new InputException($"--constant: the result has no scalar '{sides[0]}'.{hint}");
        }

        Quantity quantity = Quantity.Parse(sides[1]);
        Unit? usual = UnitOf(field);
        return quantity.Unit is { } unit && unit.Dimension != usual?.Dimension
            ? throw new InputException($"--constant: {field.Name} {(usual is null ? "has no unit" : $"is in {usual.Text}")}, "
                + $"so it cannot be in {unit.Text}.")
            : Field.FromStored(field.Name, 0, [[quantity.Value]], quantity.Unit?.Like(usual) ?? usual);
    }
}
