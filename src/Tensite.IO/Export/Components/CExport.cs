using Tensite.IO.Results;

namespace Tensite.IO.Export.Components;

/// <summary>A C99 function of one point, which also compiles as C++.</summary>
internal sealed class CExport(SavedResult saved, Equation equation)
    : ComponentExport(new Routine(saved, equation, new(Keywords + Functions.Reserved)), Functions)
{
    /// <summary>The keywords of C and C++, and the macros that compilers and the maths header define.</summary>
    public const string Keywords =
        "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class co_await "
        + "co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype default delete do "
        + "double dynamic_cast else enum explicit export extern false float for friend goto if inline int long mutable namespace "
        + "new noexcept not not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires "
        + "restrict return short signed sizeof static static_assert static_cast struct switch template this thread_local throw "
        + "true try typedef typeid typename typeof typeof_unqual union unsigned using virtual void volatile wchar_t while "
        + "xor xor_eq "
        + "linux unix i386 errno complex I NULL NAN SNAN INFINITY HUGE HUGE_VAL HUGE_VALF HUGE_VALL MAXFLOAT DOMAIN OVERFLOW "
        + "UNDERFLOW M_E M_PI M_PI_2 M_PI_4 M_1_PI M_2_PI M_LN2 M_LN10 M_LOG2E M_LOG10E M_SQRT2 M_SQRT1_2 M_2_SQRTPI "
        + "FP_NAN FP_ZERO FP_NORMAL FP_INFINITE FP_SUBNORMAL ";

    private static readonly FunctionNames Functions = new("C", spellings => spellings.C);

    public string Write()
    {
        Variable target = Routine.Target;
        var code = new CodeText("//");
        Preamble.Write(code, Routine, "One point at a time. A[i][j] is row i and column j.");
        code.Block("\n#include <math.h>\n");
        List<string> parameters = Routine.Arguments.ConvertAll(
            argument => (argument.Rank > 0 ? "const " : "") + Declaration(argument));
        parameters.AddRange(target.Rank > 0 ? [Declaration(target)] : parameters.Count == 0 ? ["void"] : []);
        code.Line($"{(target.Rank > 0 ? "void" : "double")} {Routine.Function}({string.Join(", ", parameters)})");
        code.Line("{");
        code.Depth++;
        foreach ((Variable variable, List<Assignment> assignments) in Steps())
        {
            if (variable.Rank > 0 && variable != target)
            {
                code.Line($"{Declaration(variable)};");
            }

            assignments.ForEach(item => code.Line($"{(item.IsNewScalar ? "const double " : "")}{item.Left} = {item.Right};"));
        }

        if (target.Rank == 0)
        {
            code.Line($"return {target.Identifier};");
        }

        code.Block("}");
        return code.ToString();
    }

    protected override string Element(Variable variable, int[] indices) => $"{variable.Identifier}[{string.Join("][", indices)}]";

    private static string Declaration(Variable variable) =>
        $"double {variable.Identifier}{string.Concat(Enumerable.Repeat($"[{variable.Size}]", variable.Rank))}";
}
