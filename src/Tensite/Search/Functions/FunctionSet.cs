using Tensite.Expressions.Functions;
using Tensite.Search.Formulas;

namespace Tensite.Search.Functions;

/// <summary>
/// What the user allows to be applied to dimensionless groups: kinds of power, and families of the table's functions.
/// </summary>
internal sealed class FunctionSet
{
    private readonly IReadOnlyList<string> _names;

    private FunctionSet(IReadOnlyList<string> names) => _names = names;

    public bool IsEmpty => _names.Count == 0;

    /// <summary>Division by a sum or a function.</summary>
    public bool Rational => _names.Contains("rational");

    /// <summary>A fitted exponent.</summary>
    public bool Power => _names.Contains("power");

    public bool Sqrt => _names.Contains("sqrt");

    public bool Exp => _names.Contains("exp");

    public bool Log => _names.Contains("log");

    public bool Tanh => _names.Contains("tanh");

    public IEnumerable<FunctionRow> Rows => FunctionTable.Rows.Where(row => _names.Contains(row.Family));

    /// <summary>Whether every power in a formula is of an allowed kind.</summary>
    public bool Allows(Product formula) => formula.All().SelectMany(product => product.Factors).All(Allows);

    private bool Allows(Bracket factor)
    {
        bool isRoot = Math.Abs(factor.Power) == 0.5;
        bool isPlain = isRoot ? Sqrt : factor.Power % 1 == 0 && (factor.Power > 0 || Rational);
        return Power || (isPlain && !factor.IsFree);
    }

    /// <param name="names">Null for all.</param>
    public static FunctionSet Parse(IReadOnlyList<string>? names)
    {
        string[] known =
            ["rational", "power", "sqrt", .. FunctionTable.Rows.Select(row => row.Family).OfType<string>().Distinct()];
        if (names?.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
        {
            throw new InputException(
                $"'functions' holds '{unknown}', which is none of {string.Join(", ", known)}.{Spelling.Hint(unknown, known)}");
        }

        return new FunctionSet(names ?? known);
    }
}
