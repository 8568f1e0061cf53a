using System.Globalization;
using System.Text.RegularExpressions;
using Tensite.Execution;
using Tensite.IO.Checkpoints;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Sharing;
using Tensite.IO.Report;
using Tensite.IO.Results;
using Tensite.Tests.Execution;

namespace Tensite.IO.Tests.Problems;

public sealed partial class ShareTests : IDisposable
{
    private const int Rows = 45_000, OutlierPeriod = 40;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Large_cases_give_one_result_on_any_ranks_and_it_is_of_all_the_rows()
    {
        ProblemFile file = Large();
        (LoadedProblem loaded, Result result) = Search(file, new RankGroup());
        (LoadedProblem Loaded, Result Result)[] shared = ThreadRank.Run(2, ranks => Search(file, ranks));
        Assert.All(shared, rank => Assert.Equal(Json(loaded, result), Json(rank.Loaded, rank.Result)));

        Problem all = ProblemLoader.Load(file, new()).Problem;
        Assert.InRange(loaded.Problem.Count, 1, all.Count / 3);
        Assert.Equal(Fingerprint.Of(all, file.Search), Fingerprint.Of(shared[1].Loaded.Problem, file.Search));
        Assert.False(shared[1].Loaded.Problem.Inputs[0].Symbol.IsNonNegative);

        Result stacked = Discovery.Discover(all, file.Search, cancellation: TestContext.Current.CancellationToken);
        (Equation found, Equation expected) = (result.Equation!, stacked.Equation!);
        Assert.Equal(3 * Rows, result.Search.Points);
        Assert.Empty(Enumerable.Range(0, 3 * Rows / OutlierPeriod).Select(i => i * OutlierPeriod).Except(found.Outliers));
        Assert.Equal(expected.Terms[0].Coefficient, Assert.Single(found.Terms).Coefficient, 1e-5);
        Assert.Equal(1, found.Terms[0].Uncertainty!.StandardError / expected.Terms[0].Uncertainty!.StandardError, 0.05);
        Assert.Equal(1, found.Components[0].RootMeanSquare / expected.Components[0].RootMeanSquare, 0.01);
        Assert.Equal(stacked.CaseErrors.Select(error => error.Points), result.CaseErrors.Select(error => error.Points));
        Assert.All(result.CaseErrors.Zip(stacked.CaseErrors), pair => Assert.Equal(pair.Second.Error, pair.First.Error, 1e-5));

        Assert.Equal(all.Rows([.. found.Outliers.Take(60)]).Target.Components, shared[0].Result.FirstOutliers!.Target.Components);
        string report = HtmlReport.Render(shared[0].Loaded.Save(shared[0].Result, null), shared[0].Loaded.Problem);
        Assert.Contains("\"points\":135000", report, StringComparison.Ordinal);
        Assert.Contains("Rows set aside", report, StringComparison.Ordinal);
    }

    [Fact]
    public void Small_cases_travel_whole_with_their_derivatives_and_notices()
    {
        ProblemFile file = Small("x,u,y", "x,u,y", "x,u,y");
        LoadedProblem alone = ProblemLoader.Load(file, new());
        string expected =
            Json(alone, Discovery.Discover(alone.Problem, file.Search, cancellation: TestContext.Current.CancellationToken));
        Assert.Contains("Finite differences", expected, StringComparison.Ordinal);
        Assert.All(
            ThreadRank.Run(4, ranks => Search(file, ranks)), rank => Assert.Equal(expected, Json(rank.Loaded, rank.Result)));
    }

    [Fact]
    public void Every_rank_gets_the_error_that_one_process_would()
    {
        ProblemFile file = Small("x,u,y", "x,v,y", "x,w,y");
        string expected = Assert.Throws<InputException>(() => ProblemLoader.Load(file, new())).Message;
        Assert.Contains("1.csv", expected, StringComparison.Ordinal);
        Assert.All(
            ThreadRank.Run(2, ranks => Assert.Throws<InputException>(new CaseShare(file, new(), ranks).Join).Message),
            message => Assert.Equal(expected, message));
    }

    [Fact]
    public void Ranks_whose_first_cases_offer_other_inputs_do_not_join() => Assert.All(
        Among(2, Small("x,u,y", "x,u,y,extra")), Assert.Null);

    [Fact]
    public void Each_snapshot_can_be_a_case()
    {
        static string Zone(int time) =>
            $"ZONE I=3, DATAPACKING=POINT, SOLUTIONTIME={time}\n1 {time}\n2 {2 * time}\n3 {3 * time}\n";
        _folder.Write("series.dat", "VARIABLES = \"a\", \"b\"\n" + Zone(1) + Zone(2) + Zone(5));
        ProblemFile file = ProblemFile.Parse("data = 'series.dat'\nsnapshot = 'each'\ntarget = 'b'", "test", _folder.Path);
        Assert.All(Among(2, file), loaded =>
        {
            Assert.Equal([0, 0, 0, 1, 1, 1, 2, 2, 2], loaded!.Problem.Cases);
            Assert.Equal([1, 2, 3, 2, 4, 6, 5, 10, 15], loaded.Problem.Target.Components[0]);
        });
    }

    private static LoadedProblem?[] Among(int count, ProblemFile file) =>
        ThreadRank.Run(count, ranks => new CaseShare(file, new(), ranks).Join());

    private static (LoadedProblem Loaded, Result Result) Search(ProblemFile file, RankGroup ranks)
    {
        LoadedProblem loaded = new CaseShare(file, new(), ranks).Join()!;
        SearchOptions options = file.Search with { Threads = ranks.Rank + 1 };
        Result result = Discovery.Discover(loaded.Problem, options, new RunContext(options, null, default) { Ranks = ranks });
        ranks.Leave(null, []);
        return (loaded, result);
    }

    private static string Json(LoadedProblem loaded, Result result) =>
        Seconds().Replace(ResultFile.ToJson(loaded.Save(result, null)), "");

    [GeneratedRegex("\"seconds\": *[-+.0-9eE]+")]
    private static partial Regex Seconds();

    // y = 3 c a, with a constant c for each case, weights, outliers, and one negative a that a random sample would miss.
    private ProblemFile Large()
    {
        var random = new Random(1);
        string Line(int number, int row)
        {
            double a = number == 1 && row == 7 ? -1 : 1 + random.NextDouble(), noise = 0.02 * (random.NextDouble() - 0.5);
            double y = 3 * (number + 1) * a + noise + (row % OutlierPeriod == 0 ? 2 + 5 * random.NextDouble() : 0);
            return string.Create(CultureInfo.InvariantCulture, $"{a:F6},{y:F6},{1 + row % 2}\n");
        }

        IEnumerable<string> cases = Enumerable.Range(0, 4).Select(number =>
        {
            int rows = number < 3 ? Rows : 100;
            _folder.Write($"{number}.csv", "a,y,w\n" + string.Concat(Enumerable.Range(0, rows).Select(row => Line(number, row))));
            string role = number < 3 ? "train" : "test";
            return $"[[case]]\ndata = '{number}.csv'\nconstants = {{ c = {number + 1} }}\nrole = '{role}'\n";
        });
        return ProblemFile.Parse(
            "target = 'y'\ninputs = ['a', 'c']\nweights = 'w'\n[search]\ntemplate = 'k*a*c'\n" + string.Concat(cases),
            "test",
            _folder.Path);
    }

    // y = 2 du/dx, in files with these headings.
    private ProblemFile Small(params string[] headings)
    {
        IEnumerable<string> cases = headings.Select((heading, number) =>
        {
            string Line(double x) => string.Join(',', new[] { x, Math.Sin(x + number), 2 * Math.Cos(x + number), x * x }
                .Take(heading.Split(',').Length).Select(value => value.ToString("R", CultureInfo.InvariantCulture))) + "\n";
            IEnumerable<string> lines = Enumerable.Range(0, 80).Select(row => Line(row / 40.0));
            _folder.Write($"{number}.csv", heading + "\n" + string.Concat(lines));
            return $"[[case]]\ndata = '{number}.csv'\n";
        });
        return ProblemFile.Parse(
            "target = 'y'\ncoordinates = ['x']\n[define]\ng = 'dx(u)'\n" + string.Concat(cases), "test", _folder.Path);
    }
}
