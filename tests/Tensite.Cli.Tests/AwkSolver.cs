using System.Globalization;
using System.Text.Json;

namespace Tensite.Cli.Tests;

/// <summary>
/// A problem with a solver that starts in milliseconds: awk evaluates the law in the export's comment. The truth is 2*x - 0.5*z.
/// </summary>
internal sealed class AwkSolver : IDisposable
{
    private const string Residuals = """
        law=$(sed -n 's/^# *y = //p' equation.py)
        awk -F, "NR > 1 { x = \$1; z = \$2; printf \"%.17g\\n\", exp(0.1*($law)) - exp(0.1*(2*x - 0.5*z)) }" "$TENSITE_PROBLEM_DIR/in.csv"

        """;

    /// <param name="settings">Further lines of [solver].</param>
    public AwkSolver(string settings = "")
    {
        Space.Write("in.csv", Workspace.Table("x,z", 12, (_, random) => [random.NextDouble(), random.NextDouble()]));
        Write(settings);
    }

    public Workspace Space { get; } = new();

    /// <summary>The number of each trial that the command was started for.</summary>
    public int[] Calls =>
        [.. File.ReadLines(Space.PathOf("calls")).Select(line => int.Parse(line, CultureInfo.InvariantCulture))];

    public static JsonElement[] Trials(Outcome outcome) => [.. outcome.Json.GetProperty("trials").EnumerateArray()];

    public static void AssertFound(Outcome outcome) => Assert.Equal(
        ["2 x", "-0.5 z"],
        outcome.Succeeds().Json.GetProperty("equation").GetProperty("terms").EnumerateArray()
            .Select(term => FormattableString.Invariant(
                $"{term.GetProperty("coefficient").GetDouble():0.####} {term.GetProperty("expression")}"))
            .OrderBy(text => text[^1]));

    public void Write(string settings) => Space.Write("problem.toml", $$"""
        data = "in.csv"
        target = "y"
        [fields]
        y = { rank = 0 }
        [solver]
        terms = ["x", "z", "x*z"]
        {{settings}}
        """);

    /// <param name="first">Lines that the script runs before it prints the residuals.</param>
    /// <param name="options">Of the tool.</param>
    public string[] Words(string first = "", params string[] options)
    {
        Space.Write("solve.sh", $"echo $TENSITE_TRIAL >> \"$TENSITE_PROBLEM_DIR/calls\"\n{first}\n{Residuals}");
        return ["discover", Space.Problem, "--json", "--out", Space.Out, "--solver", "sh \"$TENSITE_PROBLEM_DIR/solve.sh\"",
            .. options];
    }

    public void Dispose() => Space.Dispose();
}
