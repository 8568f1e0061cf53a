using System.Globalization;

namespace Tensite.IO.Export.Solids;

/// <summary>The material card of a model that is built into both Abaqus and CalculiX.</summary>
internal static class MaterialCard
{
    private const int MostOrder = 3, PerLine = 8;

    // A compliance of 0 leaves its term out in Abaqus, but gets a default in CalculiX. A huge one leaves it out in both.
    private const double NoStiffness = 1e30;

    public static string Write(Solid solid)
    {
        var values = solid.Energy.Parameters.DistinctBy(parameter => parameter.Name).ToDictionary(one => one.Name, solid.ValueOf);
        if (solid.Bulk is { } bulk)
        {
            values[solid.Energy.Model == "Arruda-Boyce" ? "D" : "D1"] = 2 / bulk;
        }

        (string keyword, string[] names) = Layout(solid.Energy, values);
        bool isElastic = solid.Energy.Model == "Hooke";
        bool hasVolume = names.Any(name => name is "D" or "D1" or "nu" or "nu1" && values.ContainsKey(name));
        if (!hasVolume || (!isElastic && values.Keys.Except(names).Any()))
        {
            throw NotBuiltIn(solid.Energy);
        }

        var code = new CodeText("**");
        solid.WritePreamble(code);
        code.Comment(string.Join(", ", names));
        code.Block($"*MATERIAL, NAME=TENSITE\n{keyword}");

        // CalculiX reads 20 characters of a number and 132 of a line.
        string Number(string name) =>
            values.GetValueOrDefault(name, name[0] == 'D' ? NoStiffness : 0)
                .ToString("0.0#######E+00", CultureInfo.InvariantCulture);
        foreach (string[] line in names.Chunk(PerLine))
        {
            code.Block(string.Join(',', line.Select(Number)));
        }

        return code.ToString();
    }

    private static (string Keyword, string[] Names) Layout(Energy energy, Dictionary<string, double> values)
    {
        static IEnumerable<int> UpTo(int order) => Enumerable.Range(1, order);
        string[] polynomial = [.. values.Keys.Where(name => name is ['C', >= '0' and <= '9', >= '0' and <= '9'])];
        int powers = values.Keys.Count(name => name.StartsWith("alpha", StringComparison.Ordinal));
        int volumetric = values.Keys.Where(name => name is ['D', _]).Select(name => name[1] - '0').DefaultIfEmpty().Max();
        int order = polynomial.Select(name => name[1] - '0' + name[2] - '0').Append(powers).Append(volumetric).Max();
        string[] compliances = [.. UpTo(order).Select(i => $"D{i}")],
            pairs = [.. UpTo(powers).SelectMany(i => new[] { $"mu{i}", $"alpha{i}" })];
        bool isReduced = Array.TrueForAll(polynomial, name => name[2] == '0');
        return energy.Model switch
        {
            "Hooke" => ("*ELASTIC", ["E", "nu"]),
            _ when !energy.IsOfDeformationGradient || order > MostOrder => throw NotBuiltIn(energy),
            "Arruda-Boyce" => ("*HYPERELASTIC, ARRUDA-BOYCE", ["mu", "lambda_m", "D"]),
            "Ogden" when order == powers => ($"*HYPERELASTIC, OGDEN, N={order}", [.. pairs, .. compliances]),
            "hyperfoam" => ($"*HYPERFOAM, N={powers}", [.. pairs, .. UpTo(powers).Select(i => $"nu{i}")]),
            _ when polynomial.Length == 0 => throw NotBuiltIn(energy),
            _ when order == 1 => isReduced
                ? ("*HYPERELASTIC, NEO HOOKE", ["C10", "D1"])
                : ("*HYPERELASTIC, MOONEY-RIVLIN", ["C10", "C01", "D1"]),
            _ when isReduced => (
                order == MostOrder ? "*HYPERELASTIC, YEOH" : $"*HYPERELASTIC, REDUCED POLYNOMIAL, N={order}",
                [.. UpTo(order).Select(i => $"C{i}0"), .. compliances]),
            _ => (
                $"*HYPERELASTIC, POLYNOMIAL, N={order}",
                [.. UpTo(order).SelectMany(sum => Enumerable.Range(0, sum + 1).Select(j => $"C{sum - j}{j}")), .. compliances]),
        };
    }

    private static InputException NotBuiltIn(Energy energy) => new(
        $"{(energy.Model is null ? "This energy" : $"The {energy.Model} model, as it was found,")} is not built into both "
            + "Abaqus and "
        + "CalculiX. Export it with --to umat, or fit a model that is, as in: tensite fit PROBLEM --equation ogden.");
}
