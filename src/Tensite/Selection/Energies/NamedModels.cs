using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fitting;
using Tensite.Observations;
using Tensite.Terms.Energies;

namespace Tensite.Selection.Energies;

internal sealed record NamedModel(string Name, IReadOnlyList<ModelParameter> Parameters);

/// <summary>
/// Recognises published models by the values of an energy, so that it does not matter how a user has written it.
/// </summary>
internal static class NamedModels
{
    // What the rounding of the arithmetic leaves of an exact decomposition, with room for its poor condition.
    private const double Exact = 1e-10;

    private static readonly string[] Volumetric = ["D1", "D2", "D3", "D", "log J", "volume"];

    // By the roles of their terms beside the volumetric ones, in alphabetical order.
    private static readonly Dictionary<string, string> Names = new()
    {
        ["C10"] = "neo-Hookean",
        ["C01, C10"] = "Mooney-Rivlin",
        ["C10, C20, C30"] = "Yeoh",
        ["C01, C10, C20"] = "Isihara",
        ["C01, C10, C20, C30"] = "Biderman",
        ["C01, C10, C11, C30"] = "Haines-Wilson",
        ["C01, C02, C10, C11, C20, C30"] = "Haines-Wilson",
        ["C10, log I2"] = "Gent-Thomas",
        ["C10, I1^4, root I2"] = "Carroll",
        ["Gent"] = "Gent",
        ["Gent, log I2"] = "Pucci-Saccomandi",
        ["Demiray"] = "Demiray",
        ["C01, Demiray"] = "Veronda-Westmann",
        ["Arruda-Boyce"] = "Arruda-Boyce",
        ["Lopez-Pamies"] = "Lopez-Pamies",
        ["Lopez-Pamies, Lopez-Pamies"] = "Lopez-Pamies",
        ["C10, Holzapfel"] = "Holzapfel-Gasser-Ogden",
        ["C10, reinforcing"] = "standard reinforcing",
        ["coupled I1"] = "compressible neo-Hookean",
        ["coupled I1, coupled I2"] = "compressible Mooney-Rivlin",
        ["Blatz-Ko"] = "Blatz-Ko",
        ["square of E, trace of E"] = "Saint Venant-Kirchhoff",
        ["I1^2, I2"] = "Hooke",
        ["I2"] = "Hooke",
    };

    /// <param name="energy">In the invariants.</param>
    /// <param name="constants">Its inner constants, which are tried in each form.</param>
    /// <param name="terms">Has the forms.</param>
    /// <param name="probes">States in all directions.</param>
    public static NamedModel? Recognise(Expression energy, double[] constants, EnergyTerms terms, InputValues probes)
    {
        bool IsInput(Expression node) => node is Symbol { Rank: 0 }
            && terms.Kinematics.Others.Any(other => other.Name == node.Text);
        if (energy.Nodes().Any(IsInput) || Decompose(energy, constants, terms, probes) is not { } parts)
        {
            return null;
        }

        List<Part> shape = parts.FindAll(part => !Volumetric.Contains(part.Role));
        string[] roles = [.. shape.Select(part => part.Role).Order(StringComparer.Ordinal)];
        string? name = Names.GetValueOrDefault(string.Join(", ", roles)) ?? Family(roles);
        IEnumerable<ModelParameter> own = name switch
        {
            "Hooke" => Hooke(shape),
            "Ogden" or "hyperfoam" =>
                shape.Select(AsOgden).OrderBy(part => part.Constants[0]).SelectMany((part, i) => Of(part, $"{i + 1}")),
            _ => shape.SelectMany((part, i) => Of(part, part.Role == "Lopez-Pamies" ? $"{i + 1}" : "")),
        };
        return name is null ? null : new NamedModel(name, [.. own, .. parts.Except(shape).SelectMany(part => Of(part, ""))]);
    }

    private static string? Family(string[] roles) => roles switch
    {
        [] => null,
        _ when roles.All(role => role is ['C', _, '0']) => "reduced polynomial",
        _ when roles.All(role => role is ['C', _, _]) => "polynomial",
        _ when roles.All(role => role is "Ogden" or "C10" or "C01") => "Ogden",
        _ when roles.All(role => role is "foam" or "coupled I1" or "Blatz-Ko") => "hyperfoam",
        _ => null,
    };

    // Some invariants are sums of powers of the stretches.
    private static Part AsOgden(Part part) => part.Role switch
    {
        "C10" => new Part("Ogden", 2 * part.Coefficient, [2]),
        "C01" => new Part("Ogden", 2 * part.Coefficient, [-2]),
        "coupled I1" => new Part("foam", 2 * part.Coefficient, [2]),
        "Blatz-Ko" => new Part("foam", 2 * part.Coefficient, [-2, 0.5]),
        _ => part,
    };

    private static ModelParameter[] Hooke(List<Part> parts)
    {
        double Coefficient(string role) => parts.Find(part => part.Role == role)?.Coefficient ?? 0;
        (double lambda, double mu) = (2 * Coefficient("I1^2"), Coefficient("I2"));
        return [new("lambda", lambda, 1), new("mu", mu, 1), new("E", mu * (3 * lambda + 2 * mu) / (lambda + mu), 1),
            new("nu", lambda / (2 * (lambda + mu)), 0)];
    }

    private static ModelParameter[] Of(Part part, string number)
    {
        (double c, double p, double q) =
            (part.Coefficient, part.Constants.ElementAtOrDefault(0), part.Constants.ElementAtOrDefault(1));
        ModelParameter Modulus(string name, double value) => new(name + number, value, 1);
        ModelParameter Pure(string name, double value) => new(name + number, value, 0);
        return part.Role switch
        {
            "D1" or "D2" or "D3" => [new(part.Role, 1 / c, -1)],
            "D" => [new("D", 1 / (2 * c), -1)],
            "log J" => [Modulus("lambda", 2 * c)],
            "volume" => [Modulus("k", c), .. part.Constants.Select(power => Pure("beta", power))],
            "Ogden" or "Lopez-Pamies" => [Modulus("mu", c), Pure("alpha", p)],
            "foam" => [Modulus("mu", c), Pure("alpha", p), Pure("nu", q / (1 + 2 * q))],
            "Gent" => [Modulus("mu", c), Pure("Jm", p)],
            "Demiray" => [Modulus("mu", c), Pure("b", p)],
            "Arruda-Boyce" => [Modulus("mu", c), Pure("lambda_m", p)],
            "Holzapfel" => [Modulus("k1", c), Pure("k2", p), Pure("kappa", q)],
            "reinforcing" => [Modulus("k", c)],
            "log I2" or "root I2" => [Modulus("C2", c)],
            "I1^4" => [Modulus("B", c)],
            "coupled I1" or "Blatz-Ko" => [Modulus("mu", 2 * c)],
            "coupled I2" => [Modulus("C01", c)],
            "trace of E" => [Modulus("lambda", 8 * c)],
            "square of E" => [Modulus("mu", 4 * c)],
            _ => [Modulus(part.Role, c)],
        };
    }

    // The energy as a sum of forms that have a role, or null if it is none.
    private static List<Part>? Decompose(Expression energy, double[] constants, EnergyTerms terms, InputValues probes)
    {
        IEnumerable<double[]> Choices(EnergyForm form) => form.Curve?.Values.Length switch
        {
            null => [[]],
            1 => constants.Select(p => new[] { p }),
            _ => constants.SelectMany(p => constants.Where(q => q != p).Select(q => new[] { p, q })),
        };
        double[] values = probes.Of(energy)[0];
        int[] rows = [.. Enumerable.Range(0, values.Length).Where(row => double.IsFinite(values[row]))];
        double[] Cut(double[] column) => Array.ConvertAll(rows, row => column[row]);
        values = Cut(values);

        // A form that the energy spells out goes first, which usually spares the rest.
        IEnumerable<(Part Part, double[] Column)> basis =
            from form in terms.Forms.Where(form => form.Role is not null)
            from own in Choices(form).Where(form.Admits)
            let tree = Folding.Fold(form.With(own))
            orderby !energy.Text.Contains(Folding.Unscaled(tree).Text, StringComparison.Ordinal), own.Length == 0
            select (new Part(form.Role!, 0, own), Cut(probes.Of(tree)[0]));
        List<(Part Part, double[] Column)> taken = [];
        (double[] Coefficients, double[] Residual) Solve(int without = -1) =>
            new QrFactorization(taken.Where((_, i) => i != without).Select(one => one.Column)).Solve(values);
        bool Suffices(int without = -1) => Kernels.Norm(Solve(without).Residual) <= Exact * Kernels.Norm(values);
        foreach (var next in basis.Where(one => Array.TrueForAll(one.Column, double.IsFinite)).Take(rows.Length / 2))
        {
            taken.Add(next);
            if (!Suffices())
            {
                continue;
            }

            for (int i = taken.Count - 1; i >= 0; i--)
            {
                taken.RemoveRange(i, Suffices(without: i) ? 1 : 0);
            }

            return [.. taken.Zip(Solve().Coefficients, (one, coefficient) => one.Part with { Coefficient = coefficient })];
        }

        return null;
    }

    private sealed record Part(string Role, double Coefficient, double[] Constants);
}
