namespace Tensite.IO.Tests.Export;

/// <summary>
/// Text over every operator but the derivatives, arranged so that no divisor, root or inverse comes near a singularity.
/// </summary>
/// <param name="seed">Decides everything.</param>
/// <param name="size">The number of space dimensions.</param>
/// <param name="names">The scalars, the vectors and the tensors to use.</param>
internal sealed class RandomExpressions(int seed, int size, string[][] names)
{
    // $0, $1 and $2 stand for a scalar, a vector and a tensor, # for a number, and ? for the same tensor twice.
    private static readonly string[][] Forms =
    [
        [
            "$0 + $0", "$0 - $0", "$0*$0", "$0/(2 + sin($0))", "-$0", "$0^2", "$0^3", "tanh($0)^5", "(cos($0) - 2)^-2",
            "(1 + abs($0))^#", "(1.5 + sin($0))^cos($0)", "(1 + $0^2)^(1/3)", "sqrt(1 + $0^2)", "exp(sin($0))",
                "log(2 + cos($0))",
            "min($0, $0)", "max($0, #)", "dot($1, $1)", "ddot($2, $2)", "tr($2)", "det($2)", "norm($0)", "norm($1)", "norm($2)",
            "#*$0", "tan(sin($0))", "sinh(sin($0))", "cosh(cos($0))", "asin(sin($0)/2)", "acos(cos($0)/2)", "atan($0)", "erf($0)",
            "S_xx*u_x",
        ],
        ["$1 + $1", "$1 - $1", "$0*$1", "$1*$0", "$1/(2 + cos($0))", "-$1", "$2@$1", "$1@$2", "$0*e_x"],
        [
            "$2 + $2", "$2 - $0*I", "$0*$2", "$2/(3 + tanh($0))", "-$2", "$2@$2", "outer($1, $1)", "inv(2*I + ?/(1 + norm(?)))",
            "transpose($2)", "sym($2)", "skew($2)", "dev($2)", "2/3*$2", "sym($2)^2", "permute($2, 2, 1)",
        ],
    ];

    private RandomStream _random = RandomStream.For(seed);

    /// <summary>What OpenFOAM lacks: functions of a tensor, and ranks 3 and 4. M and Q are stored with those ranks.</summary>
    public static string[][] BeyondOpenFoam { get; } =
    [
        ["min_eigenvalue(sym($2))", "max_eigenvalue(G)", "tr((I + G@G)^sin($0))", "norm(Q) + norm(M)"],
        ["ddot(M, $2)", "ddot($2, sym(M))"],
        ["(I + G^2)^#", "sqrt(I + G@G)", "log(exp($0)*I + G@G)", "exp(G)", "(9*I + G)^-2", "ddot(Q, $2)", "$1@M", "ddot(M, M)"],
        ["M", "$0*sym(outer($1, $2))", "Q@$1/#", "permute(M, 2, 3, 1)"],
        ["-Q", "sym(outer($2, $2))", "permute(outer($2, $2), 1, 3, 2, 4)", "M@M", "ddot(Q, Q)", "outer(M, $1)"],
    ];

    /// <summary>The forms of a rank, with a literal of this size, and the cross product where this space has one.</summary>
    public string[] FormsOf(int rank)
    {
        string List(string entry) => $"[{string.Join(", ", new[] { entry, rank == 1 ? "0" : entry, entry }[..size])}]";
        string[] literal = rank == 0 ? []
            : [rank == 1 ? List("$0") : List($"[{string.Join(", ", Enumerable.Repeat("$0", size))}]")];
        return [.. Forms[rank], .. literal, .. rank == size - 2 ? ["cross($1, $1)"] : Array.Empty<string>()];
    }

    public string Next(int rank, int depth) => depth == 0 ? Pick(names[rank]) : Fill(Pick(FormsOf(rank)), depth);

    public string Fill(string form, int depth)
    {
        string same = Next(2, 0), text = "";
        for (int i = 0; i < form.Length; i++)
        {
            text += form[i] switch
            {
                '$' => $"({Next(form[++i] - '0', _random.Next(depth))})",
                '#' => Expressions.ExpressionPrinter.Format(2 * _random.NextDouble() - 1),
                '?' => same,
                var other => other.ToString(),
            };
        }

        return $"({text})";
    }

    private string Pick(string[] choices) => choices[_random.Next(choices.Length)];
}
