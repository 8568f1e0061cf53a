using Tensite.Expressions;
using Tensite.Fields;
using Tensite.Governing;
using Tensite.Observations.Weak;

namespace Tensite.IO.Problems.Loading;

/// <summary>Hands the cases to the search as whole fields, for <c>derivative_order</c> and the weak form.</summary>
internal static class WholeFields
{
    public static Problem Pose(
        ProblemFile file, IReadOnlyList<CaseData> cases, IReadOnlyList<string> inputs, List<string> notices)
    {
        if (file.IsObserved || file.Weights is not null)
        {
            throw (file.Weights ?? file.Root).Error(
                "'derivative_order' and the weak form take whole fields as they are, without 'weights', 'observe' or 'loading'.");
        }

        CaseData first = cases[0];
        if (first.Space.FirstOrDefault(axis => axis.Dimension != first.Space[0].Dimension) is { } odd)
        {
            throw file.Root.Error(
                $"the coordinates {first.Space[0].Name} and {odd.Name} differ in unit. Derivatives need Cartesian ones.");
        }

        var scope = new Scope(first.Size, Array.Empty<Symbol>())
        {
            Length = first.Space.Count > 0 ? first.Space[0].Dimension : default,
            Time = first.Time?.Dimension ?? default,
        };
        Dictionary<int, Field> axes = first.SpaceDirections.Zip(first.Space).ToDictionary();
        if (first.Time is not null)
        {
            axes[Jet.Time] = first.Time;
        }

        var setup = new FieldSetup(
            scope, first.Fields[file.Target!.Text()], [.. inputs.Select(name => first.Fields[name])], Shared(file, cases), axes);
        FieldCase CaseOf(CaseData data)
        {
            (Domain domain, Derivatives.DerivativeOptions options) = CaseLoader.DomainOf(file, data, data.SpaceDirections);
            return new FieldCase(
                domain, file.IsWeak ? options with { Method = Derivatives.DerivativeMethod.Weak } : options, data.Fields);
        }

        Problem? Posed(bool isTest) => cases.Where(data => data.Run.IsTest == isTest).Select(CaseOf).ToList() is [_, ..] part
            ? setup.Pose(part, file.Search, isTest ? [] : notices)
            : null;
        try
        {
            return Posed(isTest: false)! with { Test = Posed(isTest: true) };
        }
        catch (InputException error)
        {
            throw file.Locate(error);
        }
    }

    /// <summary>Whether a name holds a derivative, or a definition that does.</summary>
    public static bool IsDerived(string name, CaseData data) => data.Definitions.TryGetValue(name, out Expression? tree)
        && (CaseOrigins.HasDerivative(tree) || tree.Nodes().OfType<Symbol>().Any(symbol => IsDerived(symbol.Name, data)));

    // What the cases define in different ways counts as stored.
    private static Dictionary<string, Expression> Shared(ProblemFile file, IReadOnlyList<CaseData> cases)
    {
        ILookup<bool, string> isShared = cases.SelectMany(data => data.Definitions.Keys).Distinct()
            .ToLookup(name => cases.Select(data => data.Definitions.GetValueOrDefault(name)?.Text).Distinct().Count() == 1);
        return isShared[false].FirstOrDefault(name => cases.Any(data => IsDerived(name, data))) is { } own
            ? throw file.Root.Error(
                $"the cases define {own} in different ways, with a derivative. Define it once, under [define].")
            : isShared[true].ToDictionary(name => name, name => cases[0].Definitions[name]);
    }
}

/// <summary>
/// Stands in for derivatives that the weak form takes itself, so that a definition gets its kind and symmetry at little cost.
/// Shifts along the rows are linear and commute, as derivatives do. The values mean nothing.
/// </summary>
internal sealed class DeferredDerivatives : IDifferentiator
{
    public double[][][] Gradient(IReadOnlyList<double[]> columns) =>
        [.. columns.Select(column => new[] { column, Shifted(column, 1), Shifted(column, 3) })];

    public double[][] Laplacian(IReadOnlyList<double[]> columns) => [.. columns];

    public double[][] TimeDerivative(IReadOnlyList<double[]> columns) => [.. columns];

    private static double[] Shifted(double[] column, int rows) =>
        [.. column.AsSpan(rows % column.Length), .. column.AsSpan(0, rows % column.Length)];
}
