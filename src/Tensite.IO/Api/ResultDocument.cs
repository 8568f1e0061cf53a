using System.Text;
using Tensite.IO.Export;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Report;
using Tensite.IO.Results;

namespace Tensite.IO;

/// <summary>What <c>result.json</c> holds: a result, and all that applying, exporting or repeating it needs.</summary>
public sealed class ResultDocument
{
    private readonly Problem? _problem;

    internal ResultDocument(SavedResult saved, Problem? problem) => (Saved, _problem) = (saved, problem);

    /// <summary>What <see cref="Export"/> can write.</summary>
    public static IReadOnlyList<string> Languages { get; } = [.. Exporter.Languages, .. Exporter.OfSolids];

    /// <summary>The equations, the verdict and the warnings.</summary>
    public Result Result => Saved.Result;

    internal SavedResult Saved { get; }

    /// <summary>Opens a <c>result.json</c>, or the folder that holds one.</summary>
    /// <exception cref="InputException">It cannot be read, or is no result.</exception>
    public static ResultDocument Open(string path) => new(ResultFile.Read(path), null);

    /// <summary>Describes a result that <see cref="Discovery"/> found on arrays.</summary>
    /// <param name="result">The result.</param>
    /// <param name="problem">What it was found on.</param>
    /// <param name="options">The settings that it was found with.</param>
    public static ResultDocument Of(Result result, Problem problem, SearchOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(problem);
        problem = problem.Observed();
        static bool IsConstant(Field field) => field is { Rank: 0, Count: 1 };
        SavedField target = SavedField.Of(problem.Target);
        var saved = new SavedResult
        {
            Result = result,
            Dimension = Math.Max(1, problem.Inputs.Append(problem.Target).Max(field => field.Size)),
            Inputs = [.. problem.Inputs.Select(field => field.Name)],
            Fields = [problem.Target.IsDeclared ? target with { Ranges = [] } : target,
                .. problem.Inputs.Where(field => !IsConstant(field)).Select(SavedField.Of)],
            Constants = [.. problem.Inputs.Where(IsConstant)
                .Select(field => SavedField.Of(field) with { Values = field.Components[0] })],
            Settings = options ?? new(),
        };
        return new(saved, problem);
    }

    /// <summary>The result for one of the laws that a search through a solver found together, to predict or export it.</summary>
    /// <param name="target">The law's name.</param>
    /// <exception cref="InputException">The result has no such law.</exception>
    public ResultDocument About(string target)
    {
        if (target == Result.Target)
        {
            return this;
        }

        Companion[] further = [.. Result.Front.Append(Result.Equation).SelectMany(equation => equation?.Companions ?? [])];
        string known = string.Join(", ", further.Select(law => law.Target).Prepend(Result.Target).Distinct());
        Companion companion = Array.Find(further, law => law.Target == target)
            ?? throw new InputException($"The result has no law for '{target}', only for {known}.");
        return new(Saved.About(companion), null);
    }

    /// <summary>The text of <c>result.json</c>.</summary>
    public string ToJson() => ResultFile.ToJson(Saved);

    /// <summary>Writes <see cref="ToJson"/> whole or not at all. It replaces any file of that name.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        path = ResultFile.PathOf(path);
        WholeFile.Write(path, $"{path}.{Path.GetRandomFileName()}.partial", file => file.Write(Encoding.UTF8.GetBytes(ToJson())));
    }

    /// <summary>An equation as code or LaTeX.</summary>
    /// <param name="language">One of <see cref="Languages"/>.</param>
    /// <param name="equation">One of the front; by default the recommended one.</param>
    /// <param name="bulkModulus">A quantity such as <c>2 GPa</c>, which a solver needs beside an incompressible energy.</param>
    /// <exception cref="InputException">The language is unknown or cannot express it, or none is recommended.</exception>
    public string Export(string language, Equation? equation = null, string? bulkModulus = null) =>
        Exporter.Export(Saved, Chosen(equation), language, bulkModulus);

    /// <summary>The page <c>report.html</c>.</summary>
    /// <param name="problem">The data that the result was found on. Only one that was opened from a file needs it.</param>
    /// <exception cref="InputException">The data is missing.</exception>
    public string Report(Problem? problem = null) => HtmlReport.Render(Saved, problem?.Observed() ?? _problem
        ?? throw new InputException("A report shows the data, which result.json does not hold. Load the problem, and pass it."));

    /// <summary>Applies the problem's definitions and an equation to files, which are joined side by side.</summary>
    /// <exception cref="InputException">The data is wrong, or lacks what the equation needs.</exception>
    public PredictedData Predict(
        IReadOnlyList<string> paths, PredictOptions? options = null, CancellationToken cancellation = default) =>
        PredictIn(new() { Cancellation = cancellation }, paths, options ?? new(), file => file);

    /// <summary>As <see cref="Predict"/>, on fields in memory. They replace constants of the same names.</summary>
    /// <exception cref="InputException">The fields lack what the equation needs, or differ from it in rank or unit.</exception>
    public PredictedData PredictFields(
        IReadOnlyList<Field> fields, PredictOptions? options = null, CancellationToken cancellation = default)
    {
        const string Title = "the new fields";
        ProblemFile WithFields(ProblemFile file) => NewData.WithoutConstants(
            file with { Cases = [file.Cases[0] with { InMemory = FieldArrays.AsFile(Title, fields) }] },
            Saved,
            [.. fields.Select(field => field.Name).Where(name => Saved.Find(name) is not null)]);
        return PredictIn(new() { Cancellation = cancellation }, [Title], options ?? new(), WithFields);
    }

    internal PredictedData PredictIn(
        LoadContext context, IReadOnlyList<string> paths, PredictOptions options, Func<ProblemFile, ProblemFile> adapt)
    {
        ArgumentOutOfRangeException.ThrowIfZero(paths.Count);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Like ?? 1, 1);
        ProblemFile file = NewData.ProblemFor(Saved, paths, options.Constants, options.Like, options.Test);
        file = adapt(options.Override(NewData.WithoutConstants(file, Saved, options.FromData)));
        return new(Prediction.Of(Saved, Chosen(options.Equation), file, context), Result.Target, context.Notices);
    }

    private Equation Chosen(Equation? equation) =>
        equation ?? Result.Equation ?? throw new InputException("The result recommends no equation. Choose one of its front.");
}
