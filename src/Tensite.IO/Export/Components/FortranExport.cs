using Tensite.IO.Results;

namespace Tensite.IO.Export.Components;

/// <summary>A pure Fortran subroutine of one point, in free form.</summary>
internal sealed class FortranExport(SavedResult saved, Equation equation)
    : ComponentExport(new Routine(saved, equation, new(Functions.Reserved, ignoreCase: true)), Functions)
{
    // Fortran has no keywords, but a variable would hide the intrinsic of its name.
    private static readonly FunctionNames Functions = new("Fortran", spellings => spellings.Fortran);

    public string Write()
    {
        List<(Variable Variable, List<Assignment> Assignments)> steps = Steps();
        var code = new CodeText("!", " &");
        Preamble.Write(code, Routine, "One point at a time. A(i,j) is row i and column j.");
        code.Line();
        string parameters = string.Join(", ", Routine.Arguments.Append(Routine.Target).Select(variable => variable.Identifier));
        code.Line($"pure subroutine {Routine.Function}({parameters})");
        code.Depth++;
        code.Line("implicit none");
        Declare(code, ", intent(in)", Routine.Arguments.Select(Shaped));
        Declare(code, ", intent(out)", [Shaped(Routine.Target)]);
        Declare(code, "", Routine.Constants.Concat(Routine.Definitions).Select(Shaped).Concat(Temporaries));
        code.Line();
        foreach (Assignment assignment in steps.SelectMany(step => step.Assignments))
        {
            code.Line($"{assignment.Left} = {assignment.Right}");
        }

        code.Block($"end subroutine {Routine.Function}");
        return code.ToString();
    }

    protected override string Element(Variable variable, int[] indices) =>
        $"{variable.Identifier}({string.Join(',', indices.Select(index => index + 1))})";

    // Without the d, a literal has single precision.
    protected override string Literal(double value) =>
        CodeText.Literal(value) is var text && text.Contains('e', StringComparison.Ordinal)
            ? text.Replace('e', 'd')
            : text + "d0";

    // The spaces give a long line somewhere to break.
    protected override Code Power(Code a, Code b, string? wholeExponent) =>
        Code.Power(a, " ** ", wholeExponent is null ? b : Code.Number(wholeExponent));

    private static string Shaped(Variable variable) => variable.Identifier
        + (variable.Rank == 0 ? "" : $"({string.Join(',', Enumerable.Repeat(variable.Size, variable.Rank))})");

    private static void Declare(CodeText code, string attributes, IEnumerable<string> names)
    {
        foreach (string[] some in names.Chunk(100))
        {
            code.Line($"double precision{attributes} :: {string.Join(", ", some)}");
        }
    }
}
