using Tensite.Expressions;
using Tensite.IO.Results;

namespace Tensite.IO.Export.Components;

/// <summary>A C# method of one point, in a partial class so that several exports can stand side by side.</summary>
internal sealed class CSharpExport(SavedResult saved, Equation equation)
    : ComponentExport(new Routine(saved, equation, new(Reserved + Functions.Reserved)), Functions)
{
    private const string Reserved =
        "abstract as base bool break byte case catch char checked class const continue decimal default delegate do double else "
        + "enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is lock "
        + "long namespace new null object operator out override params private protected public readonly ref return sbyte "
        + "sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe "
        + "ushort using virtual void volatile while await Math ";

    private static readonly FunctionNames Functions = new("C#", spellings => spellings.CSharp);

    public string Write()
    {
        var code = new CodeText("//");
        Preamble.Write(code, Routine, "One point at a time. A[i, j] is row i and column j.");
        code.Block("\nusing System;\n\npublic static partial class Equations\n{");
        code.Depth++;
        string name = Routine.Function.Replace("compute_", "Compute_", StringComparison.Ordinal);
        string parameters = string.Join(", ", Routine.Arguments.Select(argument => $"{TypeOf(argument)} {argument.Identifier}"));
        code.Line($"public static {TypeOf(Routine.Target)} {name}({parameters})");
        code.Line("{");
        code.Depth++;
        foreach ((Variable variable, List<Assignment> assignments) in Steps())
        {
            if (variable.Rank > 0)
            {
                string extents = string.Join(", ", Enumerable.Repeat(variable.Size, variable.Rank));
                code.Line($"var {variable.Identifier} = new double[{extents}];");
            }

            assignments.ForEach(item => code.Line($"{(item.IsNewScalar ? "double " : "")}{item.Left} = {item.Right};"));
        }

        code.Line($"return {Routine.Target.Identifier};");
        foreach (string source in Operators.Select(op => op.Row().Spellings.CSharpSource).OfType<string>())
        {
            code.Line();
            Array.ForEach(source.ReplaceLineEndings("\n").Split('\n'), code.Line);
        }

        code.Block("    }\n}");
        return code.ToString();
    }

    protected override string Element(Variable variable, int[] indices) => $"{variable.Identifier}[{string.Join(", ", indices)}]";

    private static string TypeOf(Variable variable) =>
        variable.Rank == 0 ? "double" : $"double[{new string(',', variable.Rank - 1)}]";
}
