using System.Text.Json;
using Tensite.Expressions;

namespace Tensite.IO.Results;

/// <summary>Writes and reads <c>result.json</c>.</summary>
internal static class ResultFile
{
    public const string Name = "result.json";

    private const long LargestBytes = 256 << 20;

    /// <summary>Indented, and ended by a line break.</summary>
    public static string ToJson(SavedResult saved) => JsonOutput.Document(indented: true, json => Write(json, saved)) + "\n";

    /// <summary>A folder stands for the result in it.</summary>
    public static string PathOf(string path) => Directory.Exists(path) ? Path.Combine(path, Name) : path;

    /// <param name="path">The file, or the folder that holds it.</param>
    /// <exception cref="InputException">It cannot be read, or is no result of a known format.</exception>
    public static SavedResult Read(string path)
    {
        path = PathOf(path);
        try
        {
            return new FileInfo(path).Length > LargestBytes
                ? throw new InputException($"{path} is too large to be a result. Give the {Name} that 'discover' or 'fit' wrote.")
                : Parse(File.ReadAllText(path), path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"'{path}' does not exist. Give the {Name} that 'discover' or 'fit' wrote.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Checks every key that it knows and every expression, and passes over other keys.</summary>
    public static SavedResult Parse(string text, string source = Name)
    {
        int format;
        try
        {
            using JsonDocument document = JsonDocument.Parse(text);
            var json = new JsonInput(document.RootElement, "");
            format = json["format"].Integer(1);
            if (format <= SavedResult.Format)
            {
                return Checked(Read(json));
            }
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{source}, line {error.LineNumber + 1}: this is not JSON, or it is cut off. "
                + $"Give the {Name} that 'discover' or 'fit' wrote.",
                error);
        }
        catch (InputException error)
        {
            throw new InputException($"{source} is not a result as 'discover' or 'fit' writes it: {error.Message}", error);
        }

        throw new InputException(
            $"{source} has format {format}, but this version of Tensite reads only format {SavedResult.Format}. Update Tensite.");
    }

    private static void Write(JsonOutput json, SavedResult saved)
    {
        json.Integer("format", SavedResult.Format);
        json.Text("version", saved.Version);
        FindingsJson.Write(json, saved.Result);
        json.Integer("dimension", saved.Dimension);
        json.Texts("inputs", saved.Inputs);
        FieldJson.WriteAll(json, saved);
        json.Texts("coordinates", saved.Coordinates);
        json.Text("time", saved.Time);
        json.Text("length_unit", saved.LengthUnit);
        json.Text("where", saved.Where);
        json.Text("valid", saved.Valid);
        json.Object("derivatives", saved.Derivatives, options => SettingsJson.Write(json, options));
        json.Objects("derivative_reports", saved.DerivativeReports, report => SettingsJson.Write(json, report));
        json.Objects("cases", saved.Cases, item =>
        {
            json.Texts("data", item.Paths);
            json.Integer("points", item.Points);
            json.Text("role", ResultNames.Roles[item.IsTest ? 1 : 0]);
        });
        json.Text("problem_path", saved.ProblemPath);
        json.Text("problem_text", saved.ProblemText);
        json.Text("command", saved.Command);
        json.Object("settings", saved.Settings, options => SettingsJson.Write(json, options));
    }

    private static SavedResult Read(JsonInput json) => new()
    {
        Result = FindingsJson.Read(json),
        Version = json["version"].Text(),
        Dimension = json["dimension"].Integer(1, 3),
        Inputs = json["inputs"].Texts(),
        Fields = json["fields"].List(FieldJson.ReadStored),
        Constants = json["constants"].List(FieldJson.ReadConstant),
        Definitions = json["definitions"].List(FieldJson.ReadDefinition),
        Coordinates = json["coordinates"].Texts(),
        Time = json["time"].Optional?.Text(),
        LengthUnit = json["length_unit"].Optional?.Text(),
        Where = json["where"].Optional?.Text(),
        Valid = json["valid"].Optional?.Text(),
        Derivatives = SettingsJson.ReadDerivatives(json["derivatives"]),
        DerivativeReports = json["derivative_reports"].List(SettingsJson.ReadReport),
        Cases = json["cases"].List(item =>
            new SavedCase(item["data"].Texts(), item["points"].Integer(), item["role"].Choice(ResultNames.Roles) == 1)),
        ProblemPath = json["problem_path"].Optional?.Text(),
        ProblemText = json["problem_text"].Optional?.Text(),
        Command = json["command"].Optional?.Text(),
        Settings = SettingsJson.ReadSearch(json["settings"]),
    };

    // Whoever gets a result may rely on this: each expression parses, and no definition needs a later one.
    private static SavedResult Checked(SavedResult saved)
    {
        if (saved.AllFields.CountBy(field => field.Name).FirstOrDefault(pair => pair.Value > 1).Key is { } repeated)
        {
            throw new InputException($"'{repeated}' is described twice.");
        }

        var names = saved.Fields.Concat(saved.Constants)
            .ToDictionary(field => field.Name, Expression (field) => field.ToSymbol());
        var scope = new Scope(saved.Dimension, names) { Length = default, Time = default };
        foreach (SavedField definition in saved.Definitions)
        {
            Check(scope, definition.Expression!, definition, $"the definition of '{definition.Name}'");
            names[definition.Name] = definition.ToSymbol();
        }

        foreach (Equation equation in saved.Result.Front.Prepend(saved.Result.Equation).OfType<Equation>())
        {
            Check(scope, equation.Expression, saved.Find(saved.Result.Target), "an equation");
            EnergyJson.Check(scope, equation);
            foreach ((string target, Equation law) in equation.Companions)
            {
                Check(scope, law.Expression, saved.Find(target), $"the equation of '{target}'");
            }
        }

        return saved;
    }

    private static void Check(Scope scope, string text, SavedField? shape, string place)
    {
        Expression expression;
        try
        {
            expression = scope.Parse(text);
        }
        catch (InputException error)
        {
            throw new InputException($"in {place}, {error.Message}", error);
        }

        if (shape is not null && expression.ConstantValue != 0 && (expression.Rank, expression.Size) != (shape.Rank, shape.Size))
        {
            throw new InputException($"{place} does not have the rank and size of '{shape.Name}'.");
        }
    }
}
