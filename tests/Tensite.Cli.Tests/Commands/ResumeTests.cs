using System.Diagnostics;

namespace Tensite.Cli.Tests.Commands;

public class ResumeTests
{
    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public void A_signal_keeps_the_best_equation_and_a_checkpoint(string signal)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Needs POSIX signals and GNU env.");
        using var run = new LongRun(1_000_000);

        // A shell that put the tests in the background has told them, and their children, to ignore SIGINT.
        Process process =
            run.AtCheckpoint(LongRun.Start("env", ["--default-signal=INT,HUP", Tool.Host, Tool.Assembly, .. run.Words]));
        LongRun.Signal(process.Id, signal);
        Outcome outcome = process.Finish();
        Assert.Equal(130, outcome.Status);

        // How far the search got depends on the machine's load.
        Assert.NotEmpty(outcome.Json.GetProperty("equation").GetProperty("terms").EnumerateArray());
        Assert.Equal(outcome.Output, File.ReadAllText(Path.Combine(run.Space.Out, "result.json")));
    }

    [Fact]
    public void After_a_kill_and_an_interruption_the_result_is_that_of_an_unbroken_run()
    {
        using LongRun run = KilledAtCheckpoint(generations: 4000);
        Tool.Run(run.Words).IsRefusal("--resume");
        run.ResumeBriefly();
        Outcome resumed = Tool.Run([.. run.Words, "--resume"]);
        Assert.Contains("Resuming", resumed.Errors, StringComparison.Ordinal);
        Assert.Equal(run.Unbroken(), LongRun.Findings(resumed));
    }

    [Fact]
    public void A_foreign_or_cut_off_checkpoint_is_refused_and_left_untouched()
    {
        using var run = new LongRun(1_000_000);
        run.ResumeBriefly();
        byte[] saved = File.ReadAllBytes(run.Checkpoint);
        Tool.Run([.. run.Words, "--resume", "--force", "--seed", "1"]).IsRefusal("other settings");
        Assert.Equal(saved, File.ReadAllBytes(run.Checkpoint));
        File.WriteAllBytes(run.Checkpoint, saved[..^9]);
        Tool.Run([.. run.Words, "--resume"]).IsRefusal("cut off");
        Assert.Equal(saved[..^9], File.ReadAllBytes(run.Checkpoint));
    }

    [Fact]
    public void Without_a_checkpoint_resuming_starts_afresh_and_replaces_no_other_result()
    {
        using var space = new Workspace(noise: 0.01);
        string checkpoint = Path.Combine(space.Out, "checkpoint.bin"), result = Path.Combine(space.Out, "result.json");
        Tool.Run("discover", space.Problem, "--resume").IsRefusal("needs --out");
        Assert.Contains("afresh", space.Discover("--resume").Succeeds().Errors, StringComparison.Ordinal);
        File.Delete(checkpoint);
        space.Discover("--resume").Succeeds();
        File.Delete(checkpoint);
        string earlier = File.ReadAllText(result);
        space.Discover("--resume", "--inputs", "S,mu").IsRefusal("--force");
        Assert.Equal(earlier, File.ReadAllText(result));
    }

    [Fact]
    public void A_checkpoint_that_cannot_be_written_does_not_cost_the_answer()
    {
        using var run = new LongRun(1_000_000);
        Directory.CreateDirectory(run.Checkpoint + ".partial");
        Outcome outcome = run.ResumeBriefly();
        Assert.Contains("checkpoint.bin cannot be written", outcome.Errors, StringComparison.Ordinal);
        Assert.Equal("sigma", outcome.Json.GetProperty("target").GetString());
    }

    // Checkpoints go by the clock, so a faster machine needs a longer run.
    private static LongRun KilledAtCheckpoint(int generations)
    {
        var run = new LongRun(generations);
        Process process = Tool.Start(run.Space.Folder, run.Words);
        bool isUnderWay = run.ReachesCheckpoint(process);
        process.Kill();
        Outcome outcome = process.Finish();
        if (isUnderWay)
        {
            return run;
        }

        run.Dispose();
        outcome.Succeeds();
        return KilledAtCheckpoint(4 * generations);
    }
}
