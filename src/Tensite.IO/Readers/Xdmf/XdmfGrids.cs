using System.Xml.Linq;
using Tensite.IO.Readers.Decoding;
using Tensite.IO.Readers.Meshes;
using static Tensite.IO.Readers.Xdmf.XdmfDocument;

namespace Tensite.IO.Readers.Xdmf;

/// <summary>A grid with a mesh and fields of its own.</summary>
/// <param name="Element">Its XML.</param>
/// <param name="Attributes">Its fields.</param>
/// <param name="Time">Null if it holds at all times.</param>
/// <param name="IsOnlyStep">Whether it is all of a time series.</param>
internal sealed record XdmfGrid(XElement Element, List<XElement> Attributes, double? Time, bool IsOnlyStep)
{
    public IEnumerable<string> Names => Attributes.Select(NameOf);

    public static string NameOf(XElement element) => Property(element, "Name") ?? "unnamed";
}

/// <summary>Finds the grids in XDMF's collections in space and time.</summary>
internal sealed class XdmfGrids(XdmfDocument document, DataItems items)
{
    private readonly List<XdmfGrid> _grids = [];
    private readonly HashSet<XElement> _collections = [];

    public List<XdmfGrid> All(List<string> notices)
    {
        foreach (XElement grid in document.Children(document.Root, "Domain").SelectMany(all => document.Children(all, "Grid")))
        {
            Walk(grid, time: null, isOnlyStep: false, depth: 0);
        }

        // FEniCSx writes each field as a series of its own, and one that does not change as a series of one step.
        ILookup<string, double?> times = _grids.SelectMany(grid => grid.Names.Select(name => (name, grid.Time)))
            .Distinct().ToLookup(field => field.name, field => field.Time);
        bool areSeveral = _grids.Select(grid => grid.Time).OfType<double>().Distinct().Count() > 1;
        return _grids.ConvertAll(grid =>
        {
            bool isSteady = areSeveral && grid.IsOnlyStep && grid.Names.All(name => times[name].Count() == 1);
            notices.AddRange(grid.Names.Where(_ => isSteady)
                .Select(name => $"'{name}' is stored only for {Snapshots.Label(grid.Time!.Value)}, and is taken for all times."));
            return isSteady ? grid with { Time = null } : grid;
        });
    }

    private void Walk(XElement grid, double? time, bool isOnlyStep, int depth)
    {
        Limits.CheckNesting(depth, document.Path);
        List<XElement> members = document.Children(grid, "Grid");
        double[] stated = Times(grid, members.Count);
        if (members.Count == 0)
        {
            if (document.Children(grid, "Attribute") is { Count: > 0 } attributes)
            {
                _grids.Add(new(grid, attributes, stated is [var own] ? own : time, isOnlyStep));
            }

            return;
        }

        if (!_collections.Add(grid))
        {
            throw new InputException($"{document.Path}: a collection is included twice, or in itself. Remove the repeat.");
        }

        bool isSeries = Keyword(grid, "CollectionType") == "TEMPORAL";
        foreach ((int step, XElement member) in members.Index())
        {
            // Steps without times are counted.
            double? inherited = isSeries ? step < stated.Length ? stated[step] : step : stated is [var shared] ? shared : time;
            Walk(member, inherited, isSeries ? members.Count == 1 : isOnlyStep, depth + 1);
        }
    }

    private double[] Times(XElement grid, int steps)
    {
        if (document.Children(grid, "Time") is not [var time, ..])
        {
            return [];
        }

        double[] values = Property(time, "Value") is { } text ? [Snapshots.ParseTime(text) ?? double.NaN] : items.First(time);
        return (Keyword(time, "TimeType", "Type"), values) switch
        {
            _ when !values.All(double.IsFinite) => throw Damage.At(document.Path, "a time is not a number"),
            ("HYPERSLAB", [var first, var step, _]) => [.. Enumerable.Range(0, steps).Select(i => first + i * step)],
            ("RANGE", [var first, _]) => [first],
            _ => values,
        };
    }
}
