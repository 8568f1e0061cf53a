using Tensite.Observations;

namespace Tensite;

/// <summary>A homogeneous test of an incompressible solid. It is loaded along x, and its z faces are free.</summary>
public enum StandardTest
{
    /// <summary>Stretched or compressed along x, and free along y.</summary>
    Uniaxial,

    /// <summary>Stretched alike along x and y.</summary>
    Equibiaxial,

    /// <summary>Stretched along x, and held along y. Also called planar tension.</summary>
    PureShear,

    /// <summary>The faces normal to y slide along x.</summary>
    SimpleShear,
}

/// <summary>The curve that one standard test gave.</summary>
/// <param name="Test">The kind of test.</param>
/// <param name="Stretch">The length over the unloaded length; in simple shear, the amount of shear.</param>
/// <param name="Stress">The force over the unloaded area, at the same points.</param>
public sealed record Loading(StandardTest Test, Field Stretch, Field Stress)
{
    /// <summary>Whether the stress is the force over the loaded area instead.</summary>
    public bool IsTrueStress { get; init; }

    /// <summary>The problem of finding the nominal stress <c>P</c> from the deformation gradient <c>F</c>.</summary>
    /// <exception cref="InputException">A curve is not two scalars of one length, or a stretch is not positive.</exception>
    public static Problem ToProblem(params IReadOnlyList<Loading> tests)
    {
        ArgumentNullException.ThrowIfNull(tests);
        if (tests.Count == 0)
        {
            throw new InputException("There is no test to find a law from.");
        }

        List<Measurement> measurements = [];
        List<Field> deformations = [];
        foreach (Loading test in tests)
        {
            test.Check();
            string stress = StandardTests.Stress(test.Test, "P", test.IsTrueStress);
            measurements.Add(new Measurement(test.Stress, stress)
            {
                FirstPoint = deformations.Sum(deformation => deformation.Count),
                Label = $"{test.Stress.Name} ({StandardTests.Names[(int)test.Test]})",
                Abscissa = test.Stretch,
            });
            deformations.Add(Discovery.Define("F", StandardTests.Deformation(test.Test, test.Stretch.Name), test.Stretch));
        }

        double[][] components =
            [.. Enumerable.Range(0, 9).Select(c => deformations.SelectMany(one => one.Components[c]).ToArray())];
        Units.Unit? unit = tests[0].Stress.DeclaredUnit;
        var stacked = new Field(
            "F", 2, components, unit is null ? null : Units.Unit.SI(default), deformations.Max(one => one.Resolution));
        return new Problem(Field.Declared("P", unit?.Text, rank: 2), [stacked])
        {
            Measurements = measurements,
            Cases = [.. tests.SelectMany((test, index) => Enumerable.Repeat(index, test.Stress.Count))],
        };
    }

    private void Check()
    {
        if (Stretch.Rank != 0 || Stress.Rank != 0 || Stretch.Count != Stress.Count || !Stretch.Dimension.IsNone)
        {
            throw new InputException(
                $"'{Stretch.Name}' and '{Stress.Name}' must be scalars with equally many points, and the first a pure number.");
        }

        int bad = Test == StandardTest.SimpleShear ? -1 : Array.FindIndex(Stretch.Components[0], stretch => !(stretch > 0));
        if (bad >= 0)
        {
            throw new InputException($"The stretch '{Stretch.Name}' is not positive at point {bad + 1}. It is 1 when unloaded.");
        }
    }
}
