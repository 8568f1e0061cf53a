using System.Diagnostics;
using Tensite.Cli.Mpi;

namespace Tensite.Cli.Tests.Mpi;

public class ClusterTests
{
    public static TheoryData<string> Launchers => ["mpirun.openmpi", "mpiexec.mpich"];

    [Theory]
    [MemberData(nameof(Launchers))]
    public void One_two_and_three_ranks_give_one_result_which_only_rank_0_writes(string launcher)
    {
        using var run = new LongRun(60);
        string alone = run.Unbroken();
        for (int ranks = 1; ranks <= 3; ranks++)
        {
            Outcome outcome = Launch(launcher, ranks, [.. run.Words[..^1], run.Space.PathOf($"ranks {ranks}")]).Finish();
            Assert.Equal(alone, LongRun.Findings(outcome));
            Assert.Single(outcome.Errors.Split('\n'), line => line.StartsWith("Saved", StringComparison.Ordinal));
        }
    }

    [Theory]
    [MemberData(nameof(Launchers))]
    public void When_a_rank_dies_the_job_fails_and_its_checkpoint_resumes(string launcher)
    {
        using var run = new LongRun(1_000_000);
        Process job = run.AtCheckpoint(Launch(launcher, 2, run.Words, run.Space.PathOf("pids")));
        LongRun.Signal(int.Parse(File.ReadLines(run.Space.PathOf("pids")).Last(), provider: null), "KILL");
        Assert.NotEqual(0, job.Finish().Status);
        Outcome resumed = run.ResumeBriefly();
        Assert.True(resumed.Json.GetProperty("search").GetProperty("generations").GetInt32() > 0);
    }

    [Theory]
    [MemberData(nameof(Launchers))]
    public void An_error_that_all_ranks_have_is_told_once(string launcher)
    {
        using var space = new Workspace();
        Outcome outcome = Launch(launcher, 2, ["discover", space.Problem, "--inputs", "S,nothing"]).Finish();
        outcome.IsRefusal("nothing");
        Assert.Single(outcome.Errors.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal));
    }

    [Fact]
    public void A_mistake_in_the_problem_file_is_told_once()
    {
        using var space = new Workspace();
        File.WriteAllText(space.Problem, "targit = 'y'\n");
        Outcome outcome = Launch("mpiexec.mpich", 2, ["discover", space.Problem]).Finish();
        outcome.IsRefusal("targit");
        Assert.Single(outcome.Errors.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal));
    }

    [Fact]
    public void Ranks_share_the_trials_of_a_solver_and_run_each_once()
    {
        using var solver = new AwkSolver();
        Outcome outcome = Launch("mpiexec.mpich", 2, solver.Words("test -z \"$PMI_RANK\" || exit 1")).Finish();
        AwkSolver.AssertFound(outcome);
        Assert.Equal(Enumerable.Range(1, AwkSolver.Trials(outcome).Length), solver.Calls.Order());
    }

    // The crash itself came in about one start of twenty, so the test is for its cause, which UCX logs.
    [Fact]
    public void UCX_does_not_rewrite_code_that_other_threads_run()
    {
        using var space = new Workspace();
        Outcome outcome = Launch("mpiexec.mpich", 2, ["discover", space.Problem], options: " -genv UCX_MEM_LOG_LEVEL debug")
            .Finish().Succeeds();
        Assert.DoesNotContain("hook for mmap", outcome.Output + outcome.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("OMPI_COMM_WORLD_SIZE=1", null)]
    [InlineData("SLURM_STEP_NUM_TASKS=4", null)]
    [InlineData("PMI_SIZE=4 TENSITE_MPI=off", null)]
    [InlineData("OMPI_COMM_WORLD_SIZE=4", "libmpi.so.40")]
    [InlineData("PMI_SIZE=4", "libmpich.so.12")]
    [InlineData("PMIX_RANK=0 SLURM_STEP_NUM_TASKS=4 TENSITE_MPI=/opt/libmpi.so", "/opt/libmpi.so")]
    [InlineData("SLURM_STEP_NUM_TASKS=4 TENSITE_MPI=/opt/libmpi.so", "/opt/libmpi.so")]
    [InlineData("TENSITE_MPI=/opt/libmpi.so", null)]
    [InlineData("PALS_RANKID=0", "libmpi_cray.so.12")]
    [InlineData("PALS_RANKID=0 SLURM_STEP_NUM_TASKS=1", null)]
    [InlineData("PALS_RANKID=3 PMI_SIZE=4 CRAY_MPICH_DIR=/opt/cray", "/opt/cray/lib-abi-mpich/libmpi.so.12")]
    public void MPI_is_loaded_only_under_a_launcher(string environment, string? library) => Assert.Equal(
        library,
        Launcher.Detect(name => environment.Split(' ').Select(pair => pair.Split('='))
            .FirstOrDefault(pair => pair[0] == name)?[1])?.Libraries[0]);

    [Fact]
    public void Of_tasks_without_MPI_one_searches_for_each_command_and_step()
    {
        using var space = new Workspace();
        bool Searches(int task, string command, int step = 0)
        {
            string? folder = space.Out;
            Dictionary<string, string> variables = new()
            {
                ["SLURM_STEP_NUM_TASKS"] = "4",
                ["SLURM_PROCID"] = $"{task}",
                ["SLURM_STEP_ID"] = $"{step}",
            };
            return SlurmStep.Detect(variables.GetValueOrDefault, command)!.TryClaim(ref folder);
        }

        Assert.True(Searches(2, "discover a"));
        Assert.False(Searches(0, "discover a"));
        Assert.True(Searches(2, "discover a"));
        Assert.True(Searches(1, "discover b"));
        Assert.True(Searches(0, "discover a", step: 1));
        Assert.Null(SlurmStep.Detect(name => name == "TENSITE_MPI" ? "off" : "4", "discover a"));
    }

    [Fact]
    public void A_missing_library_is_refused_with_the_mend() => Assert.Contains(
        "TENSITE_MPI", Assert.Throws<InputException>(
            () => new MpiExchange(new Launcher(2, ["no-such-mpi"]))).Message, StringComparison.Ordinal);

    [Fact]
    public void Ranks_that_would_idle_get_a_notice()
    {
        Assert.Empty(Cluster.IdleNotices(8, new SearchOptions()));
        Assert.StartsWith(
            "2 of the 3 ranks",
            Assert.Single(Cluster.IdleNotices(3, new() { Strategy = Strategy.Paper })),
            StringComparison.Ordinal);
    }

    // Both are held to this machine: shared memory for the ranks, and loopback for the launcher.
    private static Process Launch(string launcher, int ranks, string[] words, string pids = "/dev/null", string options = "")
    {
        Assert.SkipUnless(File.Exists($"/usr/bin/{launcher}"), $"{launcher} is not installed.");
        string local = launcher == "mpirun.openmpi"
            ? "--allow-run-as-root --oversubscribe --bind-to none --host localhost:3 "
                + "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo"
            : "-launcher fork -hosts 127.0.0.1 -localhost 127.0.0.1 -genv UCX_TLS self,sm";
        string[] rank = ["sh", "-c", "echo $$ >> \"$0\"; exec \"$@\"", pids, Tool.Host, Tool.Assembly, .. words];
        return LongRun.Start(launcher, [.. (local + options).Split(' '), "-n", $"{ranks}", .. rank]);
    }
}
