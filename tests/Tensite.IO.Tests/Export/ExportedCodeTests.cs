using System.Globalization;
using Tensite.IO.Export;

namespace Tensite.IO.Tests.Export;

/// <summary>Runs each export with its own compiler or interpreter, on all the random cases at once.</summary>
public sealed class ExportedCodeTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    // Each test runs in its own context, so the culture does not reach the others.
    public ExportedCodeTests()
    {
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NumberGroupSeparator, comma.NumberFormat.NegativeSign) =
            (",", ".", "−");
        CultureInfo.CurrentCulture = comma;
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void C_agrees_with_the_evaluator()
    {
        static string Argument(Field field, int point) =>
            field.Rank == 0
                ? List(field, point)
                : $"(const double[]{Repeated($"[{field.Size}]", field.Rank - 1)}){{{List(field, point)}}}";
        string calls = EachPoint((item, point) =>
        {
            IEnumerable<string> arguments = item.Arguments.Select(field => Argument(field, point));
            return (item.Target.Rank == 0
                ? $"y[0] = {item.Routine.Function}({string.Join(", ", arguments)});"
                : $"{item.Routine.Function}({string.Join(", ", arguments.Append("(void*)y"))});")
                + $" for (int i = 0; i < {item.Target.Components.Length}; i++) printf(\"%.17g\\n\", y[i]);";
        });
        _folder.Write("main.c", $"#include <stdio.h>\n{Exports("c")}\nint main(void) {{ double y[81];\n{calls}\n}}\n");
        OutsideTool.Find("gcc")
            .Run(_folder, "-Wall", "-Werror", "-Wno-missing-braces", "-Wno-unused", "main.c", "-o", "main", "-lm");
        AssertAgrees(new OutsideTool(Path.Combine(_folder.Path, "main")).Run(_folder));
    }

    [Fact]
    public void Fortran_agrees_with_the_evaluator()
    {
        static string Argument(Field field, int point)
        {
            string values = List(field, point, ", &\n", "_8");
            return field.Rank == 0 ? values : Reversed($"[{values}]", field);
        }

        // Fortran's first index runs fastest.
        static string Reversed(string values, Field field) => $"reshape({values}, "
            + $"[{string.Join(", ", Enumerable.Repeat(field.Size, field.Rank))}], "
            + $"order=[{string.Join(", ", Enumerable.Range(1, field.Rank).Reverse())}])";

        string calls = EachPoint((item, point) =>
        {
            string result = item.Target.Rank == 0 ? "y(1)" : "y";
            IEnumerable<string> arguments = item.Arguments.Select(field => Argument(field, point)).Append(result);
            string rows = item.Target.Rank == 0 ? result : Reversed("y", item.Target);
            return $"call {item.Routine.Function}({string.Join(", &\n", arguments)})\nprint '(es26.17e3)', {rows}";
        });
        _folder.Write("main.f90",
            $"module equations\ncontains\n{Exports("fortran")}end module\nuse equations\nreal(8) :: y(81)\n{calls}\nend\n");
        OutsideTool.Find("gfortran").Run(_folder, "-std=f2008", "main.f90", "-o", "main");
        AssertAgrees(new OutsideTool(Path.Combine(_folder.Path, "main")).Run(_folder));
    }

    [Fact]
    public void NumPy_agrees_with_the_evaluator_on_arrays_of_points()
    {
        static string Argument(Field field) =>
            $"numpy.reshape([{AllPoints(field, ", ")}], "
            + $"(-1,{string.Concat(Enumerable.Repeat($"{field.Size},", field.Rank))})).tolist()";
        AssertAgrees(RunPython("numpy", item => item.Export("python"), item =>
            $"print(*function({string.Join(", ", item.Arguments.Select(Argument))}).ravel())"));
    }

    [Fact]
    public void SymPy_agrees_with_the_evaluator()
    {
        static string Argument(Field field, int point) => field.Rank == 0
            ? $"sympy.Float({List(field, point)})"
            : field.Rank > 2 ? $"sympy.Array([{List(field, point)}], [{field.Size}] * {field.Rank})"
            : $"sympy.Matrix({field.Size}, {field.Components.Length / field.Size}, [{List(field, point)}])";

        // In symbols, nested inverses of 3 x 3 matrices would take minutes.
        AssertAgrees(RunPython(
            "sympy",
            item => item.Saved.Dimension == 1 || item.Target.Name.EndsWith('9')
                || item.Target.Name.StartsWith("y200", StringComparison.Ordinal)
                ? item.Export("sympy")
                : item.Export("sympy").Split("# The same in symbols")[0],
            item => string.Join('\n', Enumerable.Range(0, ExportCase.Points).Select(point =>
                $"print(*map(float, sympy.flatten([function("
                + $"{string.Join(", ", item.Arguments.Select(field => Argument(field, point)))})])))"))));
    }

    [Fact]
    public void Matlab_agrees_with_the_evaluator_on_arrays_of_points()
    {
        static string Argument(Field field) => field.Rank switch
        {
            0 => $"[{AllPoints(field, ", ")}]",
            1 => $"[{AllPoints(field, "; ")}]",
            _ => $"permute(reshape([{AllPoints(field, ", ")}], "
                + $"{Repeated($"{field.Size}, ", field.Rank)}[]), {field.Rank + 1}:-1:1)",
        };
        foreach (ExportCase item in ExportCase.All)
        {
            _folder.Write(item.Routine.Function + ".m", item.Export("matlab"));
        }

        // The warning marks syntax that only Octave has.
        _folder.Write("main.m", "warning('error', 'Octave:language-extension');\n" + string.Concat(ExportCase.All.Select(item =>
            $"fprintf('%.17g\\n', permute({item.Routine.Function}("
            + $"{string.Join(", ", item.Arguments.Select(Argument))}), 5:-1:1));\n")));
        AssertAgrees(OutsideTool.Find("octave-cli").Run(_folder, "--no-init-file", "--no-history", "main.m"));
    }

    [Fact]
    public void CSharp_agrees_with_the_evaluator()
    {
        static object Argument(Field field, int point)
        {
            double[] values = Array.ConvertAll(field.Components, column => column[point]);
            var array = Array.CreateInstance(typeof(double), [.. Enumerable.Repeat(field.Size, Math.Max(field.Rank, 1))]);
            Buffer.BlockCopy(values, 0, array, 0, array.Length * sizeof(double));
            return field.Rank == 0 ? values[0] : array;
        }

        Type equations = CSharpCompiler.Compile("library", ExportCase.All.Select(item => item.Export("csharp")))
            .GetType("Equations")!;
        AssertAgrees(EachPoint((item, point) =>
        {
            object value = equations.GetMethod("Compute_" + item.Target.Name)!.Invoke(
                null, [.. item.Arguments.Select(f => Argument(f, point))])!;
            return string.Join(' ', (value is Array array ? array.Cast<double>() : [(double)value]).Select(CodeText.Literal));
        }));
    }

    internal static string EachPoint(Func<ExportCase, int, string> line) =>
        string.Join(
            '\n', ExportCase.All.SelectMany(item => Enumerable.Range(0, ExportCase.Points).Select(point => line(item, point))));

    internal static double[] Numbers(string output) =>
        [.. output.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(word => double.Parse(word, CultureInfo.InvariantCulture))];

    /// <summary>The output holds the cases in order, then their points, then the components row by row.</summary>
    internal static void AssertAgrees(IReadOnlyList<ExportCase> cases, string output)
    {
        var printed = new Queue<double>(Numbers(output));
        Assert.Equal(cases.Sum(item => ExportCase.Points * item.Target.Components.Length), printed.Count);
        foreach (ExportCase item in cases)
        {
            foreach (double expected in Enumerable.Range(0, ExportCase.Points)
                .SelectMany(p => item.Target.Components.Select(column => column[p])))
            {
                double actual = printed.Dequeue();
                Assert.True(
                    Math.Abs(actual - expected) <= 1e-12 * item.Scale,
                    $"{item.Target.Name} = {item.Saved.Result.Equation!.Expression} gave {actual} and not {expected}.");
            }
        }
    }

    private static void AssertAgrees(string output) => AssertAgrees(ExportCase.All, output);

    private static string Repeated(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static string Exports(string language) => string.Concat(ExportCase.All.Select(item => item.Export(language)));

    private static string List(Field field, int point, string separator = ", ", string suffix = "") =>
        string.Join(separator, field.Components.Select(column => CodeText.Literal(column[point]) + suffix));

    private static string AllPoints(Field field, string separator) =>
        string.Join(separator, Enumerable.Range(0, ExportCase.Points).Select(point => List(field, point)));

    private string RunPython(string module, Func<ExportCase, string> export, Func<ExportCase, string> call)
    {
        foreach (ExportCase item in ExportCase.All)
        {
            _folder.Write(item.Target.Name + ".py", export(item));
        }

        _folder.Write("main.py", $"import {module}\n" + string.Concat(ExportCase.All.Select(item =>
            $"from {item.Target.Name} import {item.Routine.Function} as function\n{call(item)}\n")));
        return OutsideTool.PythonWith(module).Run(_folder, "main.py");
    }
}
