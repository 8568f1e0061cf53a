using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Problems.Loading;

/// <summary>
/// Loads cases one after another. The first that is loaded settles the names, the inputs and the dimension for the others.
/// </summary>
/// <param name="given">The problem.</param>
/// <param name="context">Gets the notices.</param>
/// <param name="mentioned">Names that become inputs too, where the problem or its data has them.</param>
internal sealed class CaseSequence(ProblemFile given, LoadContext context, IReadOnlyList<string> mentioned)
{
    private readonly Setting _asked = given.Target ?? throw given.Root.Error(
        "it names no target. Add a line such as target = \"sigma\" above the first [table].");

    private List<string>? _candidates;

    /// <summary>The problem, with what has been settled.</summary>
    public ProblemFile File { get; private set; } = given with { DefersDerivatives = given.IsWeak };

    public IReadOnlyList<string> Inputs { get; private set; } = [];

    /// <summary>All that has been settled, as a text that is equal where another first case settles the same.</summary>
    public string Settled => string.Join('\n', (IEnumerable<string>)
    [
        $"{File.Target!.Text()} {File.Dimension}",
        string.Join(' ', _candidates ?? []),
        string.Join(' ', Inputs),
        .. File.Definitions.Select(line => $"{line.Key} = {line.Value.Text()}"),
        .. File.Fields.Select(line => $"{line.Key} {line.Value.From?.Value as string}"),
    ]);

    /// <summary>The rows of a case that can be used. Only the problem's first case tells how the inputs were chosen.</summary>
    /// <exception cref="InputException">The data or the problem is wrong.</exception>
    public CaseData Load(int number)
    {
        CaseLine run = given.WrittenOut(given.Cases[number]);
        Dependencies.RefuseCircles(File.For(run).Definitions);
        context.Stage?.Invoke($"reading {run.Paths[0]}");
        CaseSource source = CaseSource.Open(File.For(run), run, [_asked, .. File.Inputs ?? []]);
        List<string> ofChoice = number == 0 ? context.Notices : [];
        bool isFirst = _candidates is null;
        if (_candidates is null)
        {
            File = ProblemLoader.WithPlainNames(File, source);
            source = new CaseSource(File.For(run), run, source.Catalogue);
            _candidates = File.Inputs?.Select(input => input.Text()).Distinct().ToList()
                ?? Measurements.DefaultInputs(File.For(run), source, ofChoice);
            _candidates.AddRange(
                [.. mentioned.Except(_candidates).Where(name => ProblemLoader.Knows(File.For(run), source, name))]);
        }

        IEnumerable<Setting> names = _candidates.Select(name =>
            File.Inputs?.FirstOrDefault(input => input.Text() == name) ?? File.Root with { Value = name });
        Measurements.CheckIndependence(File.For(run), source, _candidates);
        names = Measurements.ReadsTarget(File, source) ? names.Prepend(File.Target!) : names;
        Setting[] observed = [.. Measurements.Needs(File, run.Experiment)];
        CaseData data = CaseLoader.Load(File.For(run), source, names.Concat(observed), context);
        if (isFirst)
        {
            File = File with { Dimension = File.Dimension ?? data.Size };
            Inputs = Choose(_candidates, data, ofChoice);
        }

        IEnumerable<string> used = observed.Append(File.Target!).Select(name => name.Text()).Concat(Inputs);
        return Usable(File.For(run), data, [.. used.Where(data.Fields.ContainsKey)], context.Notices);
    }

    // Of the rows that meet 'where', those where these fields are finite and the weight is not zero.
    private static CaseData Usable(ProblemFile file, CaseData data, IReadOnlyList<string> names, List<string> notices)
    {
        string paths = Wording.List(data.Run.Paths);
        data = ProblemLoader.Chosen(file, data);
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

    private List<string> Choose(List<string> candidates, CaseData first, List<string> notices)
    {
        string target = File.Target!.Text();
        List<string> inputs = candidates;
        if (File.Inputs is null)
        {
            bool isStored = first.Fields.ContainsKey(target);
            List<string> kept = isStored ? TargetLeakage.Remove(candidates, target, first, notices) : candidates;
            inputs = [.. kept.Union(candidates.Intersect(mentioned))];
            notices.Add($"Inputs: {(inputs.Count > 0 ? Wording.List(inputs) : "none")}.");
        }

        return inputs.Count > 0 && !inputs.Contains(target) ? inputs : throw (File.Root["inputs"] ?? _asked).Error(
            inputs.Count == 0
                ? $"there is no input to explain {target} with. List some, as in inputs = [\"S\", \"p\"]."
                : $"the target {target} cannot be an input too. Leave it out.");
    }
}
