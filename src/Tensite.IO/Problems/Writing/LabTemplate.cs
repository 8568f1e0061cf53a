using Tensite.IO.Problems.Naming;
using Tensite.Observations;
using static Tensite.IO.Problems.Syntax.TomlTree;

namespace Tensite.IO.Problems.Writing;

/// <summary>Writes the problem file for the curves of a laboratory, with one case for each.</summary>
internal static class LabTemplate
{
    /// <param name="curves">All of a solid, or all of a fluid.</param>
    /// <param name="folder">Where the problem file will be, since its paths start there.</param>
    public static string Write(List<LabCurve> curves, string folder) =>
        (curves[0].IsFlow ? Fluid(curves) : Solid(curves)) + string.Concat(curves.Select(curve => Case(curve, folder)));

    private static string Solid(List<LabCurve> curves) => $"""
        # The energy of an incompressible solid, such as a rubber or a soft tissue. Two kinds of test settle it best.
        target = "P"    # The nominal stress tensor, of which the tests measure one number.
        inputs = ["F"]  # The deformation gradient, which each case's loading gives.

        [fields]
        {Fields(curves, "P", "rank = 2", Stress(curves[0]).Unit?.Text)}
        [search]
        potential = "F"

        """;

    private static string Fluid(List<LabCurve> curves)
    {
        bool hasUnits = curves[0].Columns.Any(column => column.Key != LabRole.Rate && column.Value.Unit is not null);
        bool isElastic = curves.Exists(curve => curve.Columns.ContainsKey(LabRole.FirstDifference));
        string units = isElastic ? "\"Pa s\", \"Pa s^2\", \"s\", \"s^2\"" : "\"Pa\", \"Pa s\", \"s\", \"s^2\"";
        return $"""
            # The stress of a fluid, up to a pressure, from steady shear.
            target = "tau"
            inputs = {(isElastic ? "[\"D\", \"W\"]" : "[\"D\"]")}

            [fields]
            {Fields(curves, "tau", "rank = 2, symmetric = true", hasUnits ? "Pa" : null)}
            [define]  # L is the velocity gradient, which each case gives.
            D = "sym(L)"
            W = "skew(L)"

            [search]
            {(hasUnits ? "" : "# ")}coefficient_units = [{units}]

            """;
    }

    private static StoredField Stress(LabCurve curve) =>
        curve.Columns.GetValueOrDefault(LabRole.NominalStress) ?? curve.Columns[LabRole.TrueStress];

    // A column that has the target's name is read under another.
    private static string NameOf(StoredField column) => column.Name is "P" or "tau" or "F" or "D" or "W" or "L"
        ? column.Name + "_measured"
        : column.Name;

    private static string Fields(List<LabCurve> curves, string target, string kind, string? unit)
    {
        string Line(LabRole role, StoredField column)
        {
            bool isPercent = column.Name.Contains("percent", StringComparison.OrdinalIgnoreCase);
            string usual = role switch
            {
                <= LabRole.Shear => isPercent ? "%" : "1",
                LabRole.Rate => "1/s",
                LabRole.Viscosity => "Pa s",
                _ => unit ?? "Pa",
            };
            string[] keys =
            [
                .. NameOf(column) == column.Name ? [] : new[] { $"from = {Quote(column.Source)}" },
                .. unit is null || column.Unit is not null ? [] : new[] { $"unit = {Quote(usual)}" },
            ];
            string note = keys.Length > 0 && keys[^1].StartsWith('u') && role > LabRole.Shear
                ? "  # The file gives no unit."
                : "";
            return keys.Length == 0 ? "" : $"{Key(NameOf(column))} = {{ {string.Join(", ", keys)} }}{note}\n";
        }

        string declared = unit is null
            ? "# The data gives no unit of stress. To use units, give one here and to each column, as in stress = "
                + $"\"MPa\".\n{target} = {{ {kind} }}\n"
            : $"{target} = {{ {kind}, unit = {Quote(unit)} }}\n";
        return declared + string.Concat(
            curves.SelectMany(curve => curve.Columns).DistinctBy(column => column.Value.Name)
                .Select(column => Line(column.Key, column.Value)));
    }

    private static string Case(LabCurve curve, string folder)
    {
        (string Key, string? Value)[] reading =
        [
            ("data", ProblemTemplate.Reach(folder, curve.Run.Paths[0])), ("sheet", curve.Run.Read.Sheet),
            ("decimal", curve.Run.Read.DecimalMark?.ToString()),
        ];
        string lines =
            string.Concat(reading.Where(one => one.Value is not null).Select(one => $"{one.Key} = {Quote(one.Value!)}\n"));
        return $"\n[[case]]\n{lines}{(curve.IsFlow ? Flow(curve) : Loading(curve))}";
    }

    private static string Loading(LabCurve curve)
    {
        (LabRole varied, StoredField amount) = curve.Columns.Where(column => column.Key <= LabRole.Shear)
            .MinBy(column => column.Key);
        StandardTest? test = varied == LabRole.Shear ? StandardTest.SimpleShear : LabCurves.TestOf(curve);
        string key = Syntax.SettingsReader.SnakeCase(varied.ToString());
        string stress = curve.Columns.ContainsKey(LabRole.NominalStress) ? "nominal_stress" : "true_stress";
        return (test is null ? "# The test is a guess. It may also be equibiaxial or pure-shear.\n" : "")
            + (stress == "true_stress" ? "" : "# If the stress is per loaded area, write true_stress.\n")
            + $"loading = {{ test = \"{StandardTests.Names[(int)(test ?? StandardTest.Uniaxial)]}\", {key} = "
                + $"{Quote(NameOf(amount))}, "
            + $"{stress} = {Quote(NameOf(Stress(curve)))} }}\n";
    }

    // A viscosity beside the stress was computed from it, and would count the same measurement twice.
    private static string Flow(LabCurve curve)
    {
        string rate = NameOf(curve.Columns[LabRole.Rate]);
        bool hasStress = curve.Columns.Keys.Any(role => role is LabRole.NominalStress or LabRole.TrueStress);
        (StoredField? Column, string Meaning)[] observed =
        [
            hasStress ? (Stress(curve), "tau_xy") : (curve.Columns[LabRole.Viscosity], $"tau_xy/{rate}"),
            (curve.Columns.GetValueOrDefault(LabRole.FirstDifference), "tau_xx - tau_yy"),
            (curve.Columns.GetValueOrDefault(LabRole.SecondDifference), "tau_yy - tau_zz"),
        ];
        IEnumerable<string> entries = observed.Where(one => one.Column is not null)
            .Select(one => $"{Key(NameOf(one.Column!))} = {Quote(one.Meaning)}");
        return $"define = {{ L = {Quote($"[[0, {rate}, 0], [0, 0, 0], [0, 0, 0]]")} }}\nobserve = {{ "
            + $"{string.Join(", ", entries)} }}\n";
    }
}
