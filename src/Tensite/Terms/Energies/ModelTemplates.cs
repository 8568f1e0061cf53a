namespace Tensite.Terms.Energies;

/// <summary>The models that <c>fit</c> takes by name, as the roles of their terms.</summary>
internal static class ModelTemplates
{
    private static readonly Dictionary<string, string[]> Roles = new(StringComparer.OrdinalIgnoreCase)
    {
        ["neo-hookean"] = ["C10"],
        ["mooney-rivlin"] = ["C10", "C01"],
        ["yeoh"] = ["C10", "C20", "C30"],
        ["gent"] = ["Gent"],
        ["arruda-boyce"] = ["Arruda-Boyce"],
        ["ogden"] = ["Ogden"],
        ["holzapfel"] = ["C10", "Holzapfel"],
    };

    public static bool IsName(string? template) => template is not null && Roles.ContainsKey(template.Trim());

    public static bool IsAmong(string model, IReadOnlyList<EnergyForm> forms) =>
        Roles[model.Trim()].All(role => forms.Any(form => form.Role == role));

    /// <summary>Whether a form belongs to a model. Each has the volumetric term that solvers give it.</summary>
    public static bool Has(string model, EnergyForm form)
    {
        string[] roles = Roles[model.Trim()];
        return roles.Contains(form.Role) || form.Role == (roles[0] == "Arruda-Boyce" ? "D" : "D1");
    }
}
