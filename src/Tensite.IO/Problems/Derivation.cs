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
        foreach (CaseLine run in file.Cases)
        {
            context.Stage?.Invoke($"reading {run.Paths[0]}");
            CaseSource source = CaseSource.Open(file, run, file.Definitions.Values.Prepend(file.Target).OfType<Setting>());
            if (names is null)
            {
                file = ProblemLoader.WithPlainNames(file, source);
                source = new CaseSource(file, run, source.Catalogue);
                names = Wanted(file, source);
            }

            cases.Add(ProblemLoader.Chosen(file, CaseLoader.Load(file with { Weights = null }, source, names, context)));
            file = file with { Dimension = cases[0].Size };
        }

        CaseStack.RequireAlike(cases);
        PointTable table = PointTable.At(cases);
        IEnumerable<string> others = cases[0].Fields.Keys.Except(table.Space.Concat(table.Fields).Select(field => field.Name));
        IEnumerable<Field> stacked = others.Select(name => CaseStack.Stack(cases, data => data.Fields[name]));
        return table with { Fields = [.. table.Fields, .. stacked] };
    }

    // The target, the inputs or all that could be one, and every declared field and definition.
    private static List<Setting> Wanted(ProblemFile file, CaseSource source)
    {
        IEnumerable<string> others = file.Inputs is null
            ? DefaultInputs.Candidates(file, source, [])
            : file.Fields.Keys.Where(source.Has);
        IEnumerable<Setting> asked = (file.Inputs ?? []).Prepend(file.Target).OfType<Setting>();
        List<Setting> all = [.. asked, .. others.Union(file.Definitions.Keys).Select(name => file.Root with { Value = name })];
        return all.Count > 0 ? all : throw file.Root.Error(
            $"there is no definition, and no field of {source.Catalogue.Paths} to write. 'inspect' shows what it holds.");
    }
}
