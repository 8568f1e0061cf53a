using Tensite.Units;

namespace Tensite.Search.Functions;

/// <summary>What the user allows to be applied to dimensionless groups.</summary>
internal sealed record FunctionSet(bool Rational, bool Power, bool Sqrt, bool Exp, bool Log, bool Tanh, bool Limiter)
{
    private static readonly string[] Names = ["rational", "power", "sqrt", "exp", "log", "tanh", "limiter"];

    public bool IsEmpty => !(Rational || Power || Sqrt || Exp || Log || Tanh || Limiter);

    public static FunctionSet Parse(IReadOnlyList<string>? names)
    {
        names ??= Names;
        if (names.FirstOrDefault(name => !Names.Contains(name)) is { } unknown)
        {
            throw new InputException(
                $"'functions' holds '{unknown}', which is none of {string.Join(", ", Names)}.{Spelling.Hint(unknown, Names)}");
        }

        bool[] has = Array.ConvertAll(Names, name => names.Contains(name));
        return new FunctionSet(has[0], has[1], has[2], has[3], has[4], has[5], has[6]);
    }
}
