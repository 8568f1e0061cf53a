using System.Globalization;
using System.Reflection;
using Tensite.Derivatives;
using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Results;

/// <summary>The settings of the search and of the derivatives in the result file. A missing key has its default.</summary>
internal static class SettingsJson
{
    public static void Write(JsonOutput json, SearchOptions options)
    {
        json.Text("strategy", ResultNames.Strategies[(int)options.Strategy]);
        json.Integer("seed", options.Seed);
        json.Integer("threads", options.Threads);
        json.Number("time_limit", options.TimeLimit?.TotalSeconds);
        json.Number("effort", options.Effort);
        json.Integer("memory_megabytes", options.MemoryMegabytes);
        json.Texts("coefficient_units", options.CoefficientUnits);
        json.Text("symmetry", ResultNames.MaterialSymmetries[(int)options.Symmetry]);
        json.Integer("derivative_order", options.DerivativeOrder);
        json.Texts("require", options.Require);
        json.Texts("forbid", options.Forbid);
        json.Object("constraints", options.Constraints, constraints => ConstraintJson.Write(json, constraints));
        json.Text("measure", options.Measure);
        json.Text("baseline", options.Baseline);
        json.Integer("max_terms", options.MaxTerms);
        json.Texts("functions", options.Functions);
        json.Text("template", options.Template);
        json.Text("potential", options.Potential);
        json.Integer("ensemble", options.Ensemble);
        json.Integer("subsample", options.Subsample);
        json.Object("evolution", options.Evolution, evolution => Write(json, evolution));
    }

    public static SearchOptions ReadSearch(JsonInput json)
    {
        var usual = new SearchOptions();
        return new SearchOptions
        {
            Strategy = (Strategy)json["strategy"].Choice(ResultNames.Strategies),
            Seed = json["seed"].Optional?.Long() ?? usual.Seed,
            Threads = json["threads"].Optional?.Integer(),
            TimeLimit = json["time_limit"].Optional?.Number() switch
            {
                null => null,
                >= 0 and < 9e11 and double seconds => TimeSpan.FromSeconds(seconds),
                _ => TimeSpan.MaxValue,
            },
            Effort = json["effort"].Optional?.Number() ?? usual.Effort,
            DerivativeOrder = json["derivative_order"].Optional?.Integer() ?? usual.DerivativeOrder,
            MemoryMegabytes = json["memory_megabytes"].Optional?.Integer() ?? usual.MemoryMegabytes,
            CoefficientUnits = json["coefficient_units"].Texts(),
            Symmetry = (MaterialSymmetry)json["symmetry"].Choice(ResultNames.MaterialSymmetries),
            Require = json["require"].Texts(),
            Forbid = json["forbid"].Texts(),
            Constraints = ConstraintJson.ReadSet(json["constraints"]),
            Measure = json["measure"].Optional?.Text(),
            Baseline = json["baseline"].Optional?.Text(),
            MaxTerms = json["max_terms"].Optional?.Integer() ?? usual.MaxTerms,
            Functions = json["functions"].Optional?.Texts(),
            Template = json["template"].Optional?.Text(),
            Potential = json["potential"].Optional?.Text(),
            Ensemble = json["ensemble"].Optional?.Integer() ?? usual.Ensemble,
            Subsample = json["subsample"].Optional?.Integer(),
            Evolution = ReadEvolution(json["evolution"]),
        };
    }

    public static void Write(JsonOutput json, DerivativeOptions options)
    {
        json.Text("method", DerivativeOptions.MethodNames[(int)options.Method]);
        json.Texts("periodic", ResultNames.Directions.Where((_, bit) => ((int)options.Periodic & (1 << bit)) != 0));
        json.Integer("degree", options.Degree);
        json.Integer("smoothing", options.Smoothing);
        json.Integer("layers", options.Layers);
        json.Integer("width", options.Width);
        json.Integer("iterations", options.Iterations);
        json.Integer("batch", options.Batch);
        json.Integer("seed", options.Seed);
    }

    public static DerivativeOptions ReadDerivatives(JsonInput json)
    {
        var usual = new DerivativeOptions();
        return new DerivativeOptions
        {
            Method = (DerivativeMethod)json["method"].Choice(DerivativeOptions.MethodNames),
            Periodic = (Directions)json["periodic"].List(item => 1 << item.Choice(ResultNames.Directions)).Distinct().Sum(),
            Degree = json["degree"].Optional?.Integer(),
            Smoothing = json["smoothing"].Optional?.Integer(),
            Layers = json["layers"].Optional?.Integer() ?? usual.Layers,
            Width = json["width"].Optional?.Integer() ?? usual.Width,
            Iterations = json["iterations"].Optional?.Integer() ?? usual.Iterations,
            Batch = json["batch"].Optional?.Integer() ?? usual.Batch,
            Seed = json["seed"].Optional?.Long() ?? usual.Seed,
        };
    }

    public static void Write(JsonOutput json, DerivativeReport report)
    {
        json.Text("kind", ResultNames.DerivativeKinds[(int)report.Kind]);
        json.Text("method", report.MethodName);
        json.Text("reason", report.Reason);
        json.Number("relative_error", report.RelativeError);
        json.Texts("notices", report.Notices);
    }

    public static DerivativeReport ReadReport(JsonInput json) => new(
        (DerivativeKind)json["kind"].Choice(ResultNames.DerivativeKinds),
        (DerivativeMethod)json["method"].Choice(DerivativeOptions.MethodNames),
        json["reason"].Text(),
        json["relative_error"].Number())
    {
        Notices = json["notices"].Texts(),
    };

    // There are dozens of these, all optional, so only those that were set are written.
    private static void Write(JsonOutput json, EvolutionOptions options)
    {
        foreach (PropertyInfo property in typeof(EvolutionOptions).GetProperties())
        {
            switch (property.GetValue(options))
            {
                case bool flag:
                    json.Flag(KeyOf(property), flag);
                    break;
                case IConvertible number:
                    json.Number(KeyOf(property), number.ToDouble(CultureInfo.InvariantCulture));
                    break;
            }
        }
    }

    private static EvolutionOptions ReadEvolution(JsonInput json)
    {
        var options = new EvolutionOptions();
        foreach (PropertyInfo property in typeof(EvolutionOptions).GetProperties())
        {
            if (json[KeyOf(property)].Optional is { } value)
            {
                Type type = property.PropertyType;
                object setting = type == typeof(bool?) ? value.Flag()
                    : type == typeof(int?) ? (object)value.Integer()
                    : value.Number();
                property.SetValue(options, setting);
            }
        }

        return options;
    }

    private static string KeyOf(PropertyInfo property) => SettingsReader.SnakeCase(property.Name);
}
