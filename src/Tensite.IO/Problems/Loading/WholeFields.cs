using Tensite.Expressions;
using Tensite.Fields;
using Tensite.Governing;
using Tensite.Observations.Weak;

namespace Tensite.IO.Problems.Loading;

/// <summary>Hands the cases to the search as whole fields, for <c>derivative_order</c> and the weak form.</summary>
internal static class WholeFields
{
    public static Problem Pose(
        ProblemFile file, IReadOnlyList<CaseData> cases, IReadOnlyList<string> inputs, Field? declared, List<string> notices)
    {
        if (cases.Any(data => data.Run.Experiment.Loading is not null))
        {
            throw file.Root.Error(
                "a 'loading' is a test at one point, so it goes with neither 'derivative_order' nor the weak form.");
        }

        if (declared is not null && !file.IsObserved)
        {
            throw file.Target!.Error($"the data does not hold {declared.Name}. Say what was measured of it, with 'observe'.");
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

        Field target = declared ?? first.Fields[file.Target!.Text()];
        var setup = new FieldSetup(scope, target, [.. inputs.Select(name => first.Fields[name])], Shared(file, cases), axes)
        {
            Noise = file.Fields.Where(line => line.Value.Noise is not null)
                .ToDictionary(line => line.Key, line => line.Value.Noise!.TextOrNumber()),
        };
        FieldCase CaseOf(CaseData data)
        {
            (Domain domain, Derivatives.DerivativeOptions options) = CaseLoader.DomainOf(file, data, data.SpaceDirections);
            return new FieldCase(
                domain, file.IsWeak ? options with { Method = Derivatives.DerivativeMethod.Weak } : options, data.Fields)
            {
                Weights = data.Weights?.Components[0],
                Observed = [.. data.Run.Experiment.Observed.Select(
                    line => KeyValuePair.Create(line.Data.Text(), line.Expression.Text()))],
            };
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

    /// <summary>A pointwise problem under the weak form, posed when first needed. Null if the data does not allow it.</summary>
    public static Lazy<FieldObservation?> Averaged(ProblemFile file, IReadOnlyList<CaseData> cases, Problem problem)
    {
        string[] inputs = [.. problem.Inputs.Select(input => input.Name)];
        ProblemFile weak = file with { Derivatives = file.Derivatives with { Method = Derivatives.DerivativeMethod.Weak } };
        return new(() =>
        {
            try
            {
                return (FieldObservation?)Pose(weak, cases, inputs, declared: null, notices: []).Observation;
            }
            catch (InputException)
            {
                return null;
            }
        });
    }

    /// <summary>Whether a name holds a derivative, or a definition that does.</summary>
    public static bool IsDerived(string name, CaseData data) => data.Definitions.TryGetValue(name, out Expression? tree)
        && (CaseOrigins.HasDerivative(tree) || tree.Nodes().OfType<Symbol>().Any(symbol => IsDerived(symbol.Name, data)));

    // What the cases define in different ways counts as stored.
    private static Dictionary<string, Expression> Shared(ProblemFile file, IReadOnlyList<CaseData> cases)
    {
        IEnumerable<CaseData> Holders(string name) => cases.Where(data => data.Fields.ContainsKey(name));
        ILookup<bool, string> isShared = cases.SelectMany(data => data.Definitions.Keys).Distinct()
            .ToLookup(name => Holders(name).DistinctBy(data => data.Definitions.GetValueOrDefault(name)?.Text).Count() == 1);
        return isShared[false].FirstOrDefault(name => cases.Any(data => IsDerived(name, data))) is { } own
            ? throw file.Root.Error(
                $"the cases define {own} in different ways, with a derivative. Define it once, under [define].")
            : isShared[true].ToDictionary(name => name, name => Holders(name).First().Definitions[name]);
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
