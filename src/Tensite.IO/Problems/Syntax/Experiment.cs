using Tensite.IO.Problems.Naming;
using Tensite.Observations;

namespace Tensite.IO.Problems.Syntax;

/// <summary>One entry of <c>observe</c>.</summary>
/// <param name="Data">The name on its left.</param>
/// <param name="Expression">What that equals.</param>
internal sealed record ObserveLine(Setting Data, Setting Expression);

/// <summary>What a case's <c>define</c>, <c>observe</c> and <c>loading</c> say.</summary>
internal sealed record Experiment
{
    public static IReadOnlyList<string> Keys { get; } = ["observe", "loading"];

    /// <summary>These hide the problem's own definitions of the same name.</summary>
    public OrderedDictionary<string, Setting> Definitions { get; init; } = [];

    /// <summary>None where the target itself is in the data.</summary>
    public IReadOnlyList<ObserveLine> Observed { get; init; } = [];

    /// <summary>The test that the definition of F and the observation are still to be written for.</summary>
    public LoadingLine? Loading { get; init; }

    public bool IsObserved => Observed.Count > 0 || Loading is not null;

    /// <param name="table">A [[case]], or the top of the file.</param>
    /// <param name="usual">What holds where the table has neither <c>observe</c> nor <c>loading</c>.</param>
    public static Experiment Of(Setting table, Experiment usual)
    {
        if (table["observe"] is { } observe)
        {
            return table["loading"] is null
                ? new Experiment { Observed = ObservedIn(observe) }
                : throw observe.Error("'loading' writes the observation itself. Keep one or the other.");
        }

        return table["loading"] is { } loading ? new Experiment { Loading = LoadingLine.Of(loading) } : usual;
    }

    /// <summary>The same with the loading written out as a definition and an observation.</summary>
    /// <param name="target">The name of the stress tensor.</param>
    /// <param name="isCauchy">Whether that is Cauchy's stress, and not the nominal one.</param>
    public Experiment WrittenOut(string target, bool isCauchy)
    {
        if (Loading is not { } loading)
        {
            return this;
        }

        string stress = isCauchy
            ? StandardTests.StressOfCauchy(loading.Test, target, loading.IsTrueStress)
            : StandardTests.Stress(loading.Test, target, loading.IsTrueStress);
        Setting deformation = loading.Place with { Value = StandardTests.Deformation(loading.Test, loading.Amount) };
        return this with
        {
            Definitions = new(Definitions) { [LoadingLine.Deformation] = deformation },
            Observed = [new ObserveLine(loading.Stress, loading.Place with { Value = stress })],
        };
    }

    private static ObserveLine[] ObservedIn(Setting observe) => observe.IsTable && observe.Table().Count > 0
        ? [.. observe.Table()
            .Select(entry => new ObserveLine(entry.Value with { Value = FieldNames.Spelled(entry.Key) }, entry.Value))]
        : throw observe.Error("say what each column equals, as in observe = { shear_stress = \"tau_xy\" }.");
}

/// <summary>A <c>loading</c> line.</summary>
/// <param name="Place">The line.</param>
/// <param name="Test">The kind of test.</param>
/// <param name="Varied">The column of the stretch, strain or shear.</param>
/// <param name="Amount">The stretch or the shear, as an expression of that column.</param>
/// <param name="Stress">The column of the stress.</param>
/// <param name="IsTrueStress">Whether that is per loaded area.</param>
internal sealed record LoadingLine(
    Setting Place, StandardTest Test, Setting Varied, string Amount, Setting Stress, bool IsTrueStress)
{
    public const string Deformation = "F";

    private static readonly string[] AxialKeys = ["stretch", "strain", "true_strain"],
        StressKeys = ["nominal_stress", "true_stress"];

    public static LoadingLine Of(Setting line)
    {
        if (!line.IsTable || line["test"] is not { } named)
        {
            throw line.Error("write it as in loading = { test = \"uniaxial\", stretch = \"l\", nominal_stress = \"stress\" }.");
        }

        line.Allow(["test", .. AxialKeys, "shear", .. StressKeys]);
        var test = (StandardTest)named.Choice(StandardTests.Names);
        string[] allowed = test == StandardTest.SimpleShear ? ["shear"] : AxialKeys;
        string varied = OneOf(line, allowed, [.. AxialKeys, "shear"]), stress = OneOf(line, StressKeys, StressKeys);
        Setting Column(string key) => line[key]! with { Value = FieldNames.Spelled(line[key]!.Text()) };
        string name = Column(varied).Text();
        string amount = varied switch { "strain" => $"(1 + {name})", "true_strain" => $"exp({name})", _ => name };
        return new LoadingLine(line, test, Column(varied), amount, Column(stress), stress == "true_stress");
    }

    private static string OneOf(Setting line, string[] allowed, string[] rivals) =>
        Array.FindAll(rivals, key => line[key] is not null) is [var only] && allowed.Contains(only)
            ? only
            : throw line.Error($"this test needs {(allowed.Length > 1 ? "one of " : "")}{Wording.List(allowed, "or")}, once.");
}
