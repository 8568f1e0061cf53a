using Tensite.Expressions;

namespace Tensite.IO.Results;

/// <summary>The energy of an equation in the result file. An equation without one has neither key.</summary>
internal static class EnergyJson
{
    public static void Write(JsonOutput json, Equation equation)
    {
        if (equation.Energy is null)
        {
            return;
        }

        json.Text("potential", equation.Potential);
        json.Object("energy", equation.Energy, energy =>
        {
            json.Text("argument", energy.Argument);
            json.Text("expression", energy.Expression);
            json.Objects("definitions", energy.Definitions, shorthand =>
            {
                json.Text("name", shorthand.Name);
                json.Text("expression", shorthand.Expression);
            });
            json.Texts("terms", energy.Terms);
            json.Flag("of_deformation_gradient", energy.IsOfDeformationGradient);
            json.Flag("incompressible", energy.IsIncompressible);
            json.Text("model", energy.Model);
            json.Objects("parameters", energy.Parameters, parameter =>
            {
                json.Text("name", parameter.Name);
                json.Number("value", parameter.Value);
                json.Integer("stress_power", parameter.StressPower);
            });
        });
    }

    public static Energy? Read(JsonInput equation) => equation["energy"].Optional is not { } json ? null
        : new Energy(json["argument"].Text(), json["expression"].Text())
        {
            Definitions = json["definitions"].List(item => new Shorthand(item["name"].Text(), item["expression"].Text())),
            Terms = json["terms"].Texts(),
            IsOfDeformationGradient = json["of_deformation_gradient"].Flag(),
            IsIncompressible = json["incompressible"].Flag(),
            Model = json["model"].Optional?.Text(),
            Parameters = json["parameters"].List(
                item => new ModelParameter(item["name"].Text(), item["value"].Number(), item["stress_power"].Integer(-1, 1))),
        };

    /// <exception cref="InputException">The potential is no scalar of the result's fields.</exception>
    public static void Check(Scope scope, Equation equation)
    {
        if (equation.Energy is { } energy
            && (equation.Potential is null || scope.Parse(equation.Potential).Rank != 0
                || !scope.Names.ContainsKey(energy.Argument)))
        {
            throw new InputException("an energy needs a scalar 'potential', and an 'argument' that is one of the fields.");
        }
    }
}
