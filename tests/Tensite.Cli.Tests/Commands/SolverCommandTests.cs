using System.Diagnostics;
using System.Text.Json;

namespace Tensite.Cli.Tests.Commands;

public sealed class SolverCommandTests : IDisposable
{
    // The sleeper's parent ends at once, so only its process group still ties it to the trial.
    private const string Hang = """(sleep 600 & echo $! > pid.new; mv pid.new "$TENSITE_PROBLEM_DIR/pid"); sleep 600""";

    private readonly AwkSolver _solver = new();

    public SolverCommandTests() => Assert.SkipUnless(OperatingSystem.IsLinux(), "The solver is a shell script.");

    private Workspace Space => _solver.Space;

    public void Dispose() => _solver.Dispose();

    [Fact]
    public void The_result_has_the_trials_and_serves_the_other_commands_and_as_a_start()
    {
        Outcome outcome = Tool.Run(_solver.Words());
        AwkSolver.AssertFound(outcome);
        Assert.Equal(_solver.Calls.Order(), AwkSolver.Trials(outcome).Select(trial => trial.GetProperty("number").GetInt32()));
        Assert.Contains(
            "<section id=trials>", File.ReadAllText(Path.Combine(Space.Out, "report.html")), StringComparison.Ordinal);
        Assert.Contains("compute_y(x, z)", File.ReadAllText(Path.Combine(Space.Out, "trials", "0001", "equation.py")),
            StringComparison.Ordinal);
        Tool.Run("predict", Space.Out, Space.PathOf("in.csv"), "--out", Space.PathOf("y.csv")).Succeeds();

        File.Copy(Path.Combine(Space.Out, "result.json"), Space.PathOf("earlier.json"));
        _solver.Write("start = \"earlier.json\"\nruns = 2");
        AwkSolver.AssertFound(Tool.Run(_solver.Words("", "--force")));
        Assert.Single(Directory.GetDirectories(Path.Combine(Space.Out, "trials")), folder => folder.EndsWith('2'));
    }

    [Theory]
    [InlineData("kill -s SEGV $$", "status 139")]
    [InlineData("exit 3", "status 3")]
    [InlineData("echo 1", "13 residuals")]
    [InlineData("exit 0", "no residuals")]
    [InlineData("echo converged", "\"converged\"")]
    [InlineData("yes -- -nan | head -12; exit", "not a finite number")]
    [InlineData("yes 1e30 | head -12; exit", "diverged")]
    [InlineData(Hang, "time-out")]
    public void A_trial_that_fails_keeps_its_log_and_the_search_goes_on(string fault, string cause)
    {
        _solver.Write(fault == Hang ? "timeout = 3" : "");
        string first = $"if grep -q 'x.z' equation.py && mkdir ../once; then echo 'last words' >&2; {fault}; fi";
        Outcome outcome = Tool.Run(_solver.Words(first, "--threads", "1"));
        AwkSolver.AssertFound(outcome);
        JsonElement failed =
            Assert.Single(AwkSolver.Trials(outcome), trial => trial.GetProperty("failure").GetString() is not null);
        Assert.Contains(cause, failed.GetProperty("failure").GetString(), StringComparison.Ordinal);
        string log = Path.Combine(failed.GetProperty("log").GetString()!, "solver.err");
        Assert.Contains("last words", File.ReadAllText(log), StringComparison.Ordinal);
        if (fault == Hang)
        {
            AssertEnds(Sleeper());
        }
    }

    [Fact]
    public void A_start_that_fails_stops_the_search_and_shows_the_output()
    {
        Tool.Run(_solver.Words("echo 'no mesh here' >&2; exit 1")).IsRefusal("starting law", "status 1", "no mesh here");
        Assert.Equal([1], _solver.Calls);
        AwkSolver.AssertFound(Tool.Run(_solver.Words()));
    }

    [Theory]
    [InlineData("TERM", 130)]
    [InlineData("KILL", 137)]
    public void A_signal_ends_only_the_trials_and_a_resumed_run_repeats_none_that_finished(string signal, int status)
    {
        using Process bystander = Process.Start("sleep", "600");
        try
        {
            string[] words = _solver.Words($"if [ $TENSITE_TRIAL = 9 ] && mkdir ../once; then {Hang}; fi", "--threads", "1");
            Process run = Tool.Start(Space.Folder, words);
            string sleeper = Sleeper(run);
            LongRun.Signal(run.Id, signal);
            Assert.Equal(status, run.Finish().Status);
            AssertEnds(sleeper);
            Assert.False(bystander.HasExited);

            Outcome resumed = Tool.Run([.. words, "--resume"]);
            AwkSolver.AssertFound(resumed);
            Assert.Equal(Enumerable.Range(1, AwkSolver.Trials(resumed).Length).Append(9).Order(), _solver.Calls.Order());
        }
        finally
        {
            bystander.Kill();
        }
    }

    [Fact]
    public void Only_the_command_line_names_the_command()
    {
        Tool.Run("discover", Space.Problem).IsRefusal("--solver COMMAND");
        _solver.Write("command = \"true\"");
        Tool.Run(_solver.Words()).IsRefusal("line 7", "runs nothing");
    }

    [Fact]
    public void Laws_with_the_same_terms_share_the_sources_of_an_OpenFOAM_library()
    {
        Space.Write("problem.toml", """
            data = "flow data.csv"
            target = ["R", "P"]
            inputs = ["S", "p"]
            dimension = 2
            [fields]
            R = { rank = 2, symmetric = true, unit = "m^2/s^2" }
            P = { rank = 0, unit = "m^2/s^3" }
            S = "1/s"
            p = "m^2/s^2"
            [solver]
            export = "openfoam-library"
            runs = 3
            start = { R = "0.5*p*I", P = "0.25*p*norm(S)" }
            terms = { R = ["p*S/norm(S)"], P = [] }
            """);
        Tool.Run("discover", Space.Problem, "--out", Space.Out, "--solver", "echo 1").Succeeds();
        string Trial(string number, string name) => File.ReadAllText(Path.Combine(Space.Out, "trials", number, name));
        Assert.Equal(Trial("0001", "Make/files"), Trial("0003", "Make/files"));
        Assert.NotEqual(Trial("0001", "closureOptions"), Trial("0003", "closureOptions"));

        Tool.Run("export", Space.Out, "--to", "openfoam-library", "--out", Space.PathOf("library")).Succeeds();
        Assert.Matches(@"(?s)stress.*""p\*I"" 0\.5.*production.*0\.25", File.ReadAllText(Space.PathOf("library/closureOptions")));
        Assert.Contains("compute_P", Tool.Run("export", Space.Out, "--to", "c", "--law", "P").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_of_several_laws_is_predicted_and_a_library_takes_the_viscosity_from_the_solver()
    {
        Space.Write("two.csv", "k,omega\n1,2\n3,5\n2,7\n4,1\n");
        Space.Write("problem.toml", """
            data = "two.csv"
            target = ["R", "P"]
            inputs = ["k", "omega", "nu"]
            dimension = 3
            [fields]
            R = { rank = 2, symmetric = true, unit = "m^2/s^2" }
            P = { rank = 0, unit = "m^2/s^3" }
            k = "m^2/s^2"
            omega = "1/s"
            [constants]
            nu = "0.125 m^2/s"
            [solver]
            runs = 1
            start = { R = "0.5*k*I", P = "2*nu*omega^2" }
            """);
        Tool.Run("discover", Space.Problem, "--out", Space.Out, "--solver", "echo 1").Succeeds();
        Outcome Predict(params string[] options) =>
            Tool.Run(["predict", Space.Out, Space.PathOf("two.csv"), "--out", Space.PathOf("law.csv"), "--force", .. options]);
        Assert.Contains("--law P", Predict().Errors, StringComparison.Ordinal);
        Predict("--law", "P", "--equation", "1").Succeeds();
        IEnumerable<string> predicted = File.ReadLines(Space.PathOf("law.csv")).Skip(1).Select(row => row.Split(',')[0]);
        Assert.Equal(["1", "6.25", "12.25", "0.25"], predicted);
        Predict("--law", "Q").IsRefusal("'Q'", "R, P");

        Tool.Run("export", Space.Out, "--to", "openfoam-library", "--out", Space.PathOf("library")).Succeeds();
        string laws = File.ReadAllText(Space.PathOf("library/laws.H"));
        Assert.Contains("(tensiteMesh, \"nu\")", laws, StringComparison.Ordinal);
        Assert.DoesNotContain("0.125", laws, StringComparison.Ordinal);
    }

    // A process whose new parent never collects it stays listed, in the state Z.
    private static void AssertEnds(string process)
    {
        bool HasEnded()
        {
            try
            {
                return File.ReadAllText($"/proc/{process}/stat").Contains(") Z", StringComparison.Ordinal);
            }
            catch (IOException)
            {
                return true;
            }
        }

        Assert.True(SpinWait.SpinUntil(HasEnded, TimeSpan.FromMinutes(1)));
    }

    private string Sleeper(Process? run = null)
    {
        while (run is { HasExited: false } && !File.Exists(Space.PathOf("pid")))
        {
            Thread.Sleep(5);
        }

        return File.ReadAllText(Space.PathOf("pid")).Trim();
    }
}
