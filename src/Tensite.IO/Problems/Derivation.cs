using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Syntax;
using Tensite.IO.Problems.Writing;

namespace Tensite.IO.Problems;

/// <summary>A problem's fields with all of its definitions computed, for a look at them.</summary>
internal static class Derivation
{
    /// <summary>Values that are not finite are kept, since finding them may be the very purpose.</summary>
    public static PointTable Of(ProblemFile file, LoadContext context)
    {
        List<CaseData> cases = [];
        List<Setting>? names = null;
        foreach (CaseLine run in file.Cases.Select(file.WrittenOut))
        {
            context.Stage?.Invoke($"reading {run.Paths[0]}");
            IEnumerable<Setting> wanted = file.For(run).Definitions.Values.Prepend(file.Target).OfType<Setting>();
            CaseSource source = CaseSource.Open(file.For(run), run, wanted);
            if (names is null)
            {
                file = ProblemLoader.WithPlainNames(file, source);
                source = new CaseSource(file.For(run), run, source.Catalogue);
                names = Wanted(file.For(run), source);
            }

            cases.Add(ProblemLoader.Chosen(file, CaseLoader.Load(file.For(run) with { Weights = null }, source, names, context)));
            file = file with { Dimension = cases[0].Size };
        }

        CaseStack.RequireAlike(cases);
        PointTable table = PointTable.At(cases);
        IEnumerable<string> others = cases[0].Fields.Keys.Except(table.Space.Concat(table.Fields).Select(field => field.Name));
        IEnumerable<Field> stacked = others.Where(name => cases.TrueForAll(data => data.Fields.ContainsKey(name)))
            .Select(name => CaseStack.Stack(cases, data => data.Fields[name]));
        return table with { Fields = [.. table.Fields, .. stacked] };
    }

    // The target, the inputs or all that could be one, and every declared field and definition.
    private static List<Setting> Wanted(ProblemFile file, CaseSource source)
    {
        Setting? target = file.Target is not null && Measurements.ReadsTarget(file, source) ? file.Target : null;
        IEnumerable<string> others = file.Inputs is null && target == file.Target
            ? DefaultInputs.Candidates(file, source, [])
            : file.Fields.Keys.Where(name => source.Has(name) && (target is not null || file.Declared(name) is null));
        IEnumerable<Setting> asked = (file.Inputs ?? []).Prepend(target).OfType<Setting>();
        List<Setting> all = [.. asked, .. others.Union(file.Definitions.Keys).Select(name => file.Root with { Value = name })];
        return all.Count > 0 ? all : throw file.Root.Error(
            $"there is no definition, and no field of {source.Catalogue.Paths} to write. 'inspect' shows what it holds.");
    }
}
