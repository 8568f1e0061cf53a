using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tensite.Benchmarks;

/// <summary>One <c>discover problem.toml</c> as a whole process, and what each of its ranks says that it used.</summary>
internal sealed partial record ToolRun(double Wall, double[] Cpu, double[] Megabytes, JsonElement Result)
{
    /// <summary>What rank 0 held when its search began: the runtime and the data.</summary>
    public double MegabytesBefore { get; private init; }

    public string? Equation => Result.GetProperty("equation") is { ValueKind: JsonValueKind.Object } equation
        ? equation.GetProperty("expression").GetString()
        : null;

    /// <param name="command">The tool, after any launcher and before any options, with spaces between the words.</param>
    /// <param name="folder">Holds the problem.</param>
    /// <param name="options">Further options.</param>
    public static ToolRun Of(string command, string folder, params string[] options)
    {
        string[] words = [.. command.Split(' '), "discover", "problem.toml", "--json", "--out", "result", "--force", .. options];
        var call = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TENSITE_TRACE"] = "1" },
        };
        var clock = new Clock();
        using Process process = Process.Start(call)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        process.WaitForExit();
        double wall = clock.Read().Wall;
        Match[] ranks = Usage().Matches(errors.Result).ToArray();
        if (ranks.Length == 0 || output.Result.Length == 0)
        {
            throw new InvalidOperationException($"{command} gave no result, or did not say what it used: {errors.Result}");
        }

        double[] Numbers(int group) =>
            Array.ConvertAll(ranks, rank => double.Parse(rank.Groups[group].Value, CultureInfo.InvariantCulture));
        using JsonDocument result = JsonDocument.Parse(output.Result);
        return new(wall, Numbers(1), Numbers(2), result.RootElement.Clone())
        {
            MegabytesBefore = double.Parse(Before().Match(errors.Result).Groups[1].Value, CultureInfo.InvariantCulture),
        };
    }

    [GeneratedRegex(@"the search begins with (\d+) MB")]
    private static partial Regex Before();

    [GeneratedRegex(@"rank \d+ used ([\d.]+) s of CPU and (\d+) MB")]
    private static partial Regex Usage();
}
