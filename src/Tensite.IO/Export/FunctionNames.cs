using Tensite.Expressions;
using Tensite.Expressions.Functions;

namespace Tensite.IO.Export;

/// <summary>One language's column of the table of functions.</summary>
internal sealed class FunctionNames(string language, Func<Spellings, string?> spelling)
{
    /// <summary>All the names, with spaces between, so that no variable hides one.</summary>
    public string Reserved => string.Join(' ', FunctionTable.Rows.Select(row => spelling(row.Spellings)).OfType<string>());

    /// <exception cref="InputException">The language lacks the function.</exception>
    public string Of(Operator function) => spelling(function.Row().Spellings)
        ?? throw new InputException($"The {language} export has no '{function.Name()}'. Choose another language.");

    public Code Call(Operator function, params Code[] arguments) => Code.Call(Of(function), arguments[..function.Arity()]);
}
