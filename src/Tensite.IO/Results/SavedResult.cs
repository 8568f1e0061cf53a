using Tensite.Derivatives;
using Tensite.Expressions;

namespace Tensite.IO.Results;

/// <summary>The contents of <c>result.json</c>: what was found, and all that applying, exporting or repeating it needs.</summary>
internal sealed record SavedResult
{
    /// <summary>Raised only when a reader of the earlier format would misread a file. New keys do not raise it.</summary>
    public const int Format = 1;

    public required Result Result { get; init; }

    /// <summary>Of the program that made the result.</summary>
    public string Version { get; init; } = typeof(SavedResult).Assembly.GetName().Version!.ToString(3);

    /// <summary>The number of space dimensions, which <c>I</c> takes.</summary>
    public required int Dimension { get; init; }

    /// <summary>The names that the equations may use.</summary>
    public required IReadOnlyList<string> Inputs { get; init; }

    /// <summary>The fields in use that were read from the data, each with its <see cref="SavedField.Columns"/>.</summary>
    public IReadOnlyList<SavedField> Fields { get; init; } = [];

    /// <summary>The constants in use, each with its <see cref="SavedField.Values"/>.</summary>
    public IReadOnlyList<SavedField> Constants { get; init; } = [];

    /// <summary>The definitions in use, each with its <see cref="SavedField.Expression"/>, and after those it needs.</summary>
    public IReadOnlyList<SavedField> Definitions { get; init; } = [];

    /// <summary>The names of the coordinate fields; none where the file's mesh served.</summary>
    public IReadOnlyList<string> Coordinates { get; init; } = [];

    public string? Time { get; init; }

    public string? LengthUnit { get; init; }

    /// <summary>The condition that chose the rows.</summary>
    public string? Where { get; init; }

    /// <summary>The condition that told rows with data from holes, before any derivative.</summary>
    public string? Valid { get; init; }

    public DerivativeOptions Derivatives { get; init; } = new();

    public IReadOnlyList<DerivativeReport> DerivativeReports { get; init; } = [];

    /// <summary>The data: one case, unless the problem stacks several.</summary>
    public IReadOnlyList<SavedCase> Cases { get; init; } = [];

    /// <summary>The problem file's path and text, if there was one.</summary>
    public string? ProblemPath { get; init; }

    public string? ProblemText { get; init; }

    /// <summary>The command line, as it could be typed again.</summary>
    public string? Command { get; init; }

    /// <summary>The settings after options overrode the problem file, with the seed.</summary>
    public SearchOptions Settings { get; init; } = new();

    /// <summary>Whether exported code takes every input, so that a solver calls all the laws of its search alike.</summary>
    public bool IsForSolver { get => field || Result.Trials.Count > 0; init; }

    public IEnumerable<SavedField> AllFields => Fields.Concat(Constants).Concat(Definitions);

    public SavedField? Find(string name) => AllFields.FirstOrDefault(field => field.Name == name);

    /// <summary>The same result as one for a further target.</summary>
    public SavedResult About(Companion companion) => this with
    {
        Result = Result with
        {
            Target = companion.Target,
            Equation = Result.Equation?.Companions.FirstOrDefault(law => law.Target == companion.Target)?.Equation,
            Front = [.. Result.Front.SelectMany(equation => equation.Companions).Where(law => law.Target == companion.Target)
                .Select(law => law.Equation)],
            Alternatives = [],
        },
    };

    /// <summary>The derivative that the target was defined as, such as <c>ddt(R)</c>, if it is one.</summary>
    public Expression? TargetDerivative() =>
        Find(Result.Target)?.Expression is { } text && ToScope().Parse(text) is Operation operation
            && operation.Operator.IsDerivative()
            ? operation
            : null;

    /// <summary>Every name as a symbol. The unit check is off, because a fitted coefficient may carry a unit.</summary>
    public Scope ToScope() => new(Dimension, AllFields.DistinctBy(field => field.Name).Select(field => field.ToSymbol()))
    {
        Length = default,
        Time = default,
    };
}

/// <summary>One run of data.</summary>
/// <param name="Paths">Its files, which were joined side by side.</param>
/// <param name="Points">The rows that were used.</param>
/// <param name="IsTest">Whether it was only scored.</param>
internal sealed record SavedCase(IReadOnlyList<string> Paths, int Points, bool IsTest = false);
