using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting.Noisy;

namespace Tensite.Benchmarks.Recovery;

/// <summary>One way in which real data is imperfect.</summary>
/// <param name="Name">For the table.</param>
/// <param name="Cause">Words, one of which a warning must hold to name this cause.</param>
/// <param name="Spoil">Gives the spoilt problem, or null if this law has no field that it applies to.</param>
internal sealed record Spoiling(string Name, string[] Cause, Func<PlantedLaw, Synthetic, Problem?> Spoil)
{
    private const double InputNoise = 0.2, StrayShare = 0.04;

    /// <summary>Whether the data still holds the true coefficients, so that intervals should cover them.</summary>
    public bool AllowsIntervals { get; init; }

    public static IReadOnlyList<Spoiling> All { get; } =
    [
        new("clean", [], (law, _) => law.Problem) { AllowsIntervals = true },
        new("stated-noise", ["noise"], (law, draw) => Noisy(law, draw, isStated: true)) { AllowsIntervals = true },
        new("unstated-noise", ["noise", "noisy"], (law, draw) => Noisy(law, draw, isStated: false)),
        new("input-outliers", ["outlier"], (law, draw) => Changed(law, [Used(law).First()], field => Stray(field, draw)))
        {
            AllowsIntervals = true,
        },
        new("target-outliers", ["outlier"], (law, draw) => law.Problem with { Target = Stray(law.Problem.Target, draw) })
        {
            AllowsIntervals = true,
        },
        new("offset", ["offset"], (law, draw) => law.Problem with { Target = Offset(law.Problem.Target, draw) })
        {
            AllowsIntervals = true,
        },
        new("engineering-shear", ["shear"], (law, _) => OfStrain(law, [0, 1, 2, 1, 4, 5, 2, 5, 8], shear: 2)),
        new("other-order", ["order"], (law, _) => OfStrain(law, [0, 1, 5, 1, 4, 2, 5, 2, 8], shear: 1)),
        new("missing-input", ["missing"], (law, draw) => LeftOut(law, draw.Pick([.. Used(law)]))),
    ];

    private static IEnumerable<string> Used(PlantedLaw law) =>
        law.Law.Nodes().OfType<Symbol>().Select(symbol => symbol.Name).Distinct();

    private static Problem Changed(PlantedLaw law, string[] names, Func<Field, Field> change) =>
        law.Problem with { Inputs = [.. law.Problem.Inputs.Select(input => names.Contains(input.Name) ? change(input) : input)] };

    private static Problem? Noisy(PlantedLaw law, Synthetic draw, bool isStated)
    {
        string[] names = [.. law.Problem.Inputs.Where(input => input.Rank > 0).Select(input => input.Name).Intersect(Used(law))];
        Problem problem = Changed(law, names, field =>
        {
            double[][] noisy = draw.WithNoise(field, InputNoise).Components;
            return FieldNoise.Perturbed(field, c => Columns.Difference(noisy[c], field.Components[c]), 1);
        });
        return names.Length == 0
            ? null
            : isStated ? problem with { Noise = names.ToDictionary(name => name, _ => "20%") } : problem;
    }

    // Whole rows are 3 to 10 times too large.
    private static Field Stray(Field field, Synthetic draw)
    {
        double[] factors =
            [.. Enumerable.Range(0, field.Count).Select(_ => draw.Uniform(0, 1) < StrayShare ? draw.Uniform(3, 10) : 1)];
        return field.Map(column => Columns.Product(column, factors));
    }

    private static Field Offset(Field field, Synthetic draw) => FieldNoise.Perturbed(
        field,
        c => Columns.Filled(
            field.Count, draw.Uniform(0.05, 0.3) * (2 * draw.Next(2) - 1) * FieldNoise.Deviation(field.Components[c])),
        1);

    private static Problem? OfStrain(PlantedLaw law, int[] places, double shear) => !Used(law).Contains("S") ? null : Changed(
        law,
        ["S"],
        field => new Field(
            "S", 2, [.. places.Select(c => Columns.Scaled(field.Components[c], c % 4 == 0 ? 1 : shear))], field.DeclaredUnit));

    private static Problem LeftOut(PlantedLaw law, string name) =>
        law.Problem with { Inputs = [.. law.Problem.Inputs.Where(input => input.Name != name)] };
}
