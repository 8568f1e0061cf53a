using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Tests.Support;

/// <summary>Random expressions over every operator without a derivative, on fields of every kind.</summary>
internal sealed class RandomTrees
{
    private static readonly string[][] Leaves = [["a", "b", "c", "2", "-0.5"], ["u", "v"], ["A", "S", "W", "F", "I"]];

    // The digits are the ranks of the arguments.
    private static readonly string[][] Rules =
    [
        [
            "#0 + #0", "#0 - #0", "#0*#0", "#0/(3 + #0^2)", "#0/(a*b)", "(a*b^2)^1.5", "(a + b)^-0.37", "sqrt(a*c^2)", "-#0",
            "#0^2", "tr(#2)",
            "det(#2)", "ddot(#2,#2)", "dot(#1,#1)", "norm(#1)", "norm(#2)", "tanh(#0)", "exp(sin(#0))", "cos(#0)",
            "log(1 + abs(#0))",
            "min(#0,#0)", "max(#0,#0)", "erf(#0)", "atan(#0)", "min_eigenvalue(sym(#2))", "tr((transpose(F)@F)^c)",
        ],
        ["#1 + #1", "#1 - #1", "#0*#1", "#2@#1", "#1@#2", "#1/b", "-#1"],
        ["#2 + #2", "#2 - #2", "#0*#2", "#2@#2", "outer(#1,#1)", "transpose(#2)", "sym(#2)", "skew(#2)", "dev(#2)", "inv(b*F)",
            "inv(transpose(F))@#2", "sym(#2)^2", "exp(S)", "log(F@transpose(F))", "sym(outer(#2,#1))@#1",
            "ddot(permute(outer(#2,#2),1,3,2,4),#2)"],
    ];

    private readonly Draw _draw;

    public RandomTrees(long seed, int size)
    {
        _draw = new Draw(seed, 37, size);
        Fields =
        [
            _draw.Positive("a", null), _draw.Positive("b", null), _draw.Normal("c", null, 0), _draw.Normal("u", null, 1),
            _draw.Normal("v", null, 1),
            _draw.Tensor("A", null), _draw.Tensor("S", null, "sym(X)"), _draw.Tensor("W", null, "skew(X)"),
            _draw.Tensor("F", null, "I + 0.1*X"),
        ];
        Scope = new Scope(size, Fields.Select(field => field.Symbol));
        Evaluator = new Evaluator(Fields, 37);
    }

    public Field[] Fields { get; }

    public Scope Scope { get; }

    public Evaluator Evaluator { get; }

    public Expression Next() => Scope.Parse(Text(_draw.Next(3), 3));

    private string Text(int rank, int depth)
    {
        if (depth == 0 || _draw.Next(6) == 0)
        {
            return Leaves[rank][_draw.Next(Leaves[rank].Length)];
        }

        string[] parts = (rank == Scope.Size - 2 && _draw.Next(10) == 0
            ? "cross(#1,#1)"
            : Rules[rank][_draw.Next(Rules[rank].Length)]).Split('#');
        return parts[0] + string.Concat(parts.Skip(1).Select(part => $"({Text(part[0] - '0', depth - 1)}){part[1..]}"));
    }
}
