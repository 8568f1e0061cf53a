using Tensite.Expressions;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Problems;

/// <summary>Goes from a problem file to fields in memory.</summary>
internal static class ProblemLoader
{
    /// <exception cref="InputException">The data or the problem is wrong.</exception>
    public static LoadedProblem Load(ProblemFile file, LoadContext context) => Load(file, context, []);

    /// <param name="file">The problem.</param>
    /// <param name="context">Gets the notices.</param>
    /// <param name="mentioned">Names that become inputs too, where the problem or its data has them.</param>
    public static LoadedProblem Load(ProblemFile file, LoadContext context, IReadOnlyList<string> mentioned)
    {
        Setting asked = file.Target ?? throw file.Root.Error(
            "it names no target. Add a line such as target = \"sigma\" above the first [table].");
        file = file with { DefersDerivatives = file.IsWeak };
        List<CaseData> cases = [];
        List<string>? inputs = null;
        foreach (CaseLine run in file.Cases.Select(file.WrittenOut))
        {
            Dependencies.RefuseCircles(file.For(run).Definitions);
            context.Stage?.Invoke($"reading {run.Paths[0]}");
            CaseSource source = CaseSource.Open(file.For(run), run, [asked, .. file.Inputs ?? []]);
            if (inputs is null)
            {
                file = WithPlainNames(file, source);
                source = new CaseSource(file.For(run), run, source.Catalogue);
                inputs = file.Inputs?.Select(input => input.Text()).Distinct().ToList()
                    ?? Measurements.DefaultInputs(file.For(run), source, context.Notices);
                inputs.AddRange([.. mentioned.Except(inputs).Where(name => Knows(file.For(run), source, name))]);
            }

            IEnumerable<Setting> names = inputs.Select(name =>
                file.Inputs?.FirstOrDefault(input => input.Text() == name) ?? file.Root with { Value = name });
            Measurements.CheckIndependence(file.For(run), source, inputs);
            names = Measurements.ReadsTarget(file, source) ? names.Prepend(file.Target!) : names;
            cases.Add(CaseLoader.Load(file.For(run), source, names.Concat(Measurements.Needs(file, run.Experiment)), context));
            file = file with { Dimension = file.Dimension ?? cases[0].Size };
        }

        string target = file.Target!.Text();
        if (file.Inputs is null)
        {
            bool isStored = cases[0].Fields.ContainsKey(target);
            List<string> kept = isStored ? TargetLeakage.Remove(inputs!, target, cases[0], context.Notices) : inputs!;
            inputs = [.. kept.Union(inputs!.Intersect(mentioned))];
            context.Notices.Add($"Inputs: {(inputs.Count > 0 ? Wording.List(inputs) : "none")}.");
        }

        if (inputs!.Contains(target) || inputs.Count == 0)
        {
            throw (file.Root["inputs"] ?? asked).Error(inputs.Count == 0
                ? $"there is no input to explain {target} with. List some, as in inputs = [\"S\", \"p\"]."
                : $"the target {target} cannot be an input too. Leave it out.");
        }

        CaseStack.RequireAlike(cases);
        for (int i = 0; i < cases.Count; i++)
        {
            IEnumerable<string> observed = Measurements.Needs(file, cases[i].Run.Experiment).Select(name => name.Text());
            string[] used = [.. observed.Append(target).Concat(inputs).Where(cases[i].Fields.ContainsKey)];
            cases[i] = Usable(file.For(cases[i].Run), cases[i], used, context.Notices);
        }

        return new LoadedProblem(file, cases, inputs, [.. context.Notices.Distinct()]);
    }

    /// <summary>The rows where the condition holds.</summary>
    public static CaseData Chosen(ProblemFile file, CaseData data) => data.Chosen is { Length: 0 }
        ? throw file.Where!.Error(
            $"no row of {Wording.List(data.Run.Paths)} meets it. A bare number is in its field's declared unit; "
            + "'inspect' shows the ranges.")
        : data.Keep(data.Chosen);

    // Of those, the rows where these fields are finite and the weight is not zero.
    private static CaseData Usable(ProblemFile file, CaseData data, IReadOnlyList<string> names, List<string> notices)
    {
        string paths = Wording.List(data.Run.Paths);
        data = Chosen(file, data);
        Measurements.CheckStretch(data);
        string PlaceOf(int row) => $"{data.PlaceOf(data.Rows?[row] ?? row)} of {paths}";
        if (BadRows.Good(names.SelectMany(name => data.Fields[name].Components), data.Count) is { } good)
        {
            Field bad = data.Fields.Values.First(field => !field.Components.All(BadRows.IsFinite));
            string rows = Wording.Count(data.Count - good.Length, "row");
            if (!file.DropBadRows || good.Length == 0)
            {
                throw (file.Definitions.GetValueOrDefault(bad.Name) ?? file.Root).Error(
                    $"{bad.Name} is not finite in {rows}, "
                    + $"first at {PlaceOf(bad.Components.Select(BadRows.FirstBad).Where(row => row >= 0).Min())}. "
                    + "Look for a division by zero or the root of a negative number. Narrow the rows with 'where', "
                    + $"or {BadRows.Mend}");
            }

            notices.Add($"Left out {rows} of {paths} where {bad.Name} is not finite.");
            data = data.Keep(good);
        }

        if (data.Weights?.Broadcast(data.Count).Components[0] is not { } weights)
        {
            return data;
        }

        int wrong = Array.FindIndex(weights, weight => !(weight >= 0 && double.IsFinite(weight)));
        int[] counted = BadRows.Chosen(Array.ConvertAll(weights, weight => weight > 0));
        if (wrong >= 0 || counted.Length == 0)
        {
            throw file.Weights!.Error($"a weight must be a positive number, and is not at {PlaceOf(Math.Max(0, wrong))}.");
        }

        if (counted.Length < data.Count)
        {
            notices.Add($"Left out {Wording.Count(data.Count - counted.Length, "row")} of {paths} with no weight.");
        }

        return data.Keep(counted);
    }

    // Only an exact name counts here: in 'c*S', c is an unknown even if the data has a C.
    private static bool Knows(ProblemFile file, CaseSource source, string name) => file.Definitions.ContainsKey(name)
        || file.Fields.ContainsKey(name) || source.Constant(name) is not null
        || source.Catalogue.Find(name, anyCase: false) is not null;

    /// <summary>The target and inputs may be given as a file's headings, or as expressions, which become definitions.</summary>
    public static ProblemFile WithPlainNames(ProblemFile file, CaseSource source)
    {
        file = TypedHeadings.WithLinesNamed(file, source.Catalogue);
        OrderedDictionary<string, Setting> definitions = new(file.Definitions);
        Setting Plain(Setting given)
        {
            string text = given.Text(), name = FieldNames.Sanitise(text);
            if (name != text && given.Blame(() => source.Catalogue.Find(text)) is { } stored)
            {
                name = TypedHeadings.NameOf(file, stored);
                file = TypedHeadings.Tie(file, name, stored.Source);
                return given with { Value = name };
            }

            // Words side by side are a heading that is not there, not an expression.
            if (name != text && !text.All(c => Lexer.IsNamePart(c) || c == ' '))
            {
                while (definitions.ContainsKey(name) || Knows(file, source, name))
                {
                    name += "_";
                }

                definitions[name] = given;
            }

            return given with { Value = name };
        }

        Setting? target = file.Target is null ? null : Plain(file.Target);
        List<Setting>? inputs = file.Inputs?.Where(input => input.Text() != "I" || source.Has("I_")).Select(Plain).ToList();
        return file with { Target = target, Inputs = inputs, Definitions = definitions };
    }
}
