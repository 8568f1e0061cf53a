namespace Tensite.IO.Results;

/// <summary>An equation in the result file. Each writer stands beside its reader, so that the keys stay alike.</summary>
internal static class EquationJson
{
    public static void Write(JsonOutput json, Equation equation)
    {
        json.Text("expression", equation.Expression);
        json.Objects("terms", equation.Terms, term => Write(json, term));
        json.Number("loss", equation.Loss);
        json.Objects("constants", equation.Constants, constant =>
        {
            json.Text("name", constant.Name);
            json.Number("value", constant.Value);
            json.Text("context", constant.Context);
            json.Text("unit", constant.Unit);
            Write(json, constant.Uncertainty);
        });
        json.Text("factored", equation.Factored);
        json.Text("tidy", equation.Tidy);
        json.Integer("complexity", equation.Complexity);
        json.Number("relative_error", equation.RelativeError);
        json.Number("validation_error", equation.ValidationError);
        json.Number("test_error", equation.TestError);
        json.Objects("components", equation.Components, component =>
        {
            json.Text("name", component.Name);
            json.Number("root_mean_square", component.RootMeanSquare);
            json.Number("relative_error", component.RelativeError);
        });
        json.Objects("companions", equation.Companions, companion => TrialJson.Write(json, companion));
        json.Texts("poles", equation.Poles);
        json.Number("tidy_error", equation.TidyError);
        json.Integers("outliers", [.. equation.Outliers]);
        json.Objects("offsets", equation.Offsets, offset =>
        {
            json.Text("name", offset.Name);
            json.Number("value", offset.Value);
        });
        json.Texts("vanishing_divisors", equation.VanishingDivisors);
        json.Objects("constraints", equation.Constraints, check => ConstraintJson.Write(json, check));
        EnergyJson.Write(json, equation);
    }

    public static Equation Read(JsonInput json) => new()
    {
        Expression = json["expression"].Text(),
        Terms = json["terms"].List(ReadTerm),
        Loss = json["loss"].Number(),
        Constants = json["constants"].List(ReadConstant),
        Factored = json["factored"].Optional?.Text(),
        Tidy = json["tidy"].Optional?.Text(),
        Complexity = json["complexity"].Optional?.Integer() ?? 0,
        RelativeError = json["relative_error"].Optional?.Number() ?? double.NaN,
        ValidationError = json["validation_error"].Optional?.Number(),
        TestError = json["test_error"].Optional?.Number(),
        Components = json["components"].List(item =>
            new ComponentError(item["name"].Text(), item["root_mean_square"].Number(), item["relative_error"].Number())),
        Companions = json["companions"].List(TrialJson.ReadCompanion),
        Poles = json["poles"].Texts(),
        TidyError = json["tidy_error"].Optional?.Number(),
        Outliers = json["outliers"].List(item => item.Integer()),
        Offsets = json["offsets"].List(item => new Offset(item["name"].Text(), item["value"].Number())),
        VanishingDivisors = json["vanishing_divisors"].Texts(),
        Constraints = json["constraints"].List(ConstraintJson.ReadCheck),
        Potential = json["potential"].Optional?.Text(),
        Energy = EnergyJson.Read(json),
    };

    private static FittedConstant ReadConstant(JsonInput json) =>
        new(json["name"].Text(), json["value"].Number(), json["context"].Text())
        {
            Unit = json["unit"].Optional?.Text(),
            Uncertainty = ReadUncertainty(json),
        };

    private static void Write(JsonOutput json, Term term)
    {
        json.Number("coefficient", term.Coefficient);
        json.Text("expression", term.Expression);
        json.Text("unit", term.Unit);
        Write(json, term.Uncertainty);
        json.Number("share", term.Share);
        json.Number("loss_without", term.LossWithout);
        json.Number("evidence", term.Evidence);
    }

    private static Term ReadTerm(JsonInput json) => new(json["coefficient"].Number(), json["expression"].Text())
    {
        Unit = json["unit"].Optional?.Text(),
        Uncertainty = ReadUncertainty(json),
        Share = json["share"].Optional?.Number() ?? double.NaN,
        LossWithout = json["loss_without"].Optional?.Number(),
        Evidence = json["evidence"].Optional?.Number(),
    };

    public static void Write(JsonOutput json, Uncertainty? uncertainty) => json.Object("uncertainty", uncertainty, known =>
    {
        json.Number("standard_error", known.StandardError);
        json.Number("low", known.Low);
        json.Number("high", known.High);
    });

    public static Uncertainty? ReadUncertainty(JsonInput owner) => owner["uncertainty"].Optional is { } json
        ? new Uncertainty(json["standard_error"].Number(), json["low"].Number(), json["high"].Number())
        : null;
}
