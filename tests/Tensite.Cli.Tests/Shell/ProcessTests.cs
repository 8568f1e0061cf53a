using System.Diagnostics;

namespace Tensite.Cli.Tests.Shell;

/// <summary>What only a process of its own can show.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Workspace _work = new();

    public void Dispose() => _work.Dispose();

    [Fact]
    public void The_locale_changes_nothing_and_each_run_gets_a_new_folder()
    {
        string Equation(string locale) =>
            Tool.Start(_work.Folder, ["discover", "problem.toml", "--json", "--effort", "1.5"], ("LC_ALL", locale))
            .Finish().Succeeds().Json.GetProperty("equation").GetRawText();
        string plain = _work.Discover("--json", "--effort", "1.5").Json.GetProperty("equation").GetRawText();
        Assert.Equal(plain, Equation("tr_TR.UTF-8"));
        Assert.Equal(plain, Equation("de_DE.UTF-8"));
        Assert.All(
            ["tensite-results", "tensite-results-2"], folder => Assert.True(File.Exists(_work.PathOf($"{folder}/result.json"))));
    }

    [Fact]
    public void A_closed_pipe_is_no_error()
    {
        using Process process = Tool.Start(_work.Folder, ["discover", "problem.toml", "--out", "out"]);
        process.StandardOutput.Close();
        process.StandardError.Close();
        process.WaitForExit();
        Assert.Equal((0, true), (process.ExitCode, File.Exists(_work.PathOf("out/result.json"))));
    }

    [Theory]
    [InlineData("1", false)]
    [InlineData("", true)]
    public void A_terminal_gets_bold_type_unless_NO_COLOR_is_set(string noColour, bool bold)
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && File.Exists("/usr/bin/script"), "A terminal is made with util-linux's script.");
        var start = new ProcessStartInfo(
            "/usr/bin/script", ["-qec", $"'{Tool.Host}' '{Tool.Assembly}' inspect 'flow data.csv'", "/dev/null"])
        {
            WorkingDirectory = _work.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["NO_COLOR"] = noColour, ["TERM"] = "xterm" },
        };
        Assert.Equal(bold, Process.Start(start)!.Finish().Succeeds().Output.Contains("\e[1m", StringComparison.Ordinal));
    }
}
