using Tensite.Cli.Output;
using Tensite.Cli.Shell;
using Tensite.IO;
using Tensite.IO.Problems;
using Tensite.IO.Problems.Writing;
using Tensite.IO.Results;
using static Tensite.Cli.Commands.CommonOptions;

namespace Tensite.Cli.Commands;

internal static class PredictCommand
{
    private static readonly Option Constant =
        new("--constant", "NAME=VALUE", "Another value for a constant, such as \"lambda=0.5 s\"") { Repeats = true };

    private static readonly Option FromData =
        new("--from-data", "NAME", "A constant that the data holds, and may vary") { Repeats = true };

    private static readonly Option Like =
        new("--like", "NUMBER", "The case whose define, observe and loading hold for this data");

    private static readonly Option Test =
        new("--test", "KIND", "The data's standard test: " + string.Join(", ", ResultNames.Tests));

    private static readonly Option Summary = Json with { Help = "Print the counts and the error as JSON" };

    public static Command Command { get; } = new(
        "predict",
        "Apply an equation to new data",
        ["RESULT.json", "DATA..."],
        [Table, FrontChoice.Option, LawChoice.Option, Constant, FromData, Like, Test, Summary, Force, Threads, DropBadRows,
            .. Reading],
        Run);

    private static int Run(Arguments arguments, Terminal terminal)
    {
        string path = arguments.Text(Table)!;
        Action<PointTable, Stream> write = PointTable.WriterFor(path);
        OutputFile.RequireFree(path, arguments.Has(Force), arguments.Operands);
        ResultDocument document = LawChoice.Of(ResultDocument.Open(arguments.Operands[0]), arguments);
        Equation equation = FrontChoice.Of(document.Result, arguments);
        var options = new PredictOptions
        {
            Equation = equation,
            Constants = arguments.All(Constant),
            FromData = arguments.All(FromData),
            Like = (int?)arguments.Integer(Like, 1, 1_000_000),
            Test = (StandardTest?)arguments.Choice(Test, [.. ResultNames.Tests]),
        };
        PredictedData predicted = Work.Load(terminal, context => document.PredictIn(
            context, [.. arguments.Operands.Skip(1)], options, file => GivenProblem.Override(file, arguments)));
        (SavedResult saved, Prediction prediction) = (document.Saved, predicted.Prediction);
        terminal.Notices([.. predicted.Table.Notices, .. LawChoice.Notices(equation)]);
        OutputFile.Write(path, stream => write(prediction.Table, stream), terminal.Interruption);
        if (arguments.Has(Summary))
        {
            terminal.Print(ToJson(prediction));
            return ExitStatus.Finished;
        }

        string law = equation.Energy is { } energy
            ? EnergyText.Render(energy, saved.Result.Target, terminal)
            : TextLayout.WrapSum(equation.ToString(), terminal.Width, $"{saved.Result.Target} = ");
        terminal.Print(law + "\n");
        foreach (string sentence in Sentences(prediction, saved, path))
        {
            terminal.Print(TextLayout.Wrap(Terminal.Plain(sentence), terminal.Width));
        }

        return ExitStatus.Finished;
    }

    private static IEnumerable<string> Sentences(Prediction prediction, SavedResult saved, string path)
    {
        static string Error(Score score) =>
            $"{Numbers.Share(score.RelativeError)} of the target; loss {Numbers.Short(score.Loss, 6)}.";
        yield return $"Wrote {Wording.Count(prediction.Table.Count, "row")} to {path}.";
        int outside = prediction.Outside;
        yield return outside == 0
            ? "No row lies outside the training range."
            : $"{Wording.Count(outside, "row")} ({Numbers.Share((double)outside / prediction.Table.Count)}) "
                + $"{(outside == 1 ? "lies" : "lie")} outside the training range of {Wording.List(prediction.Culprits, "or")}; "
                + "the equation was not checked there.";
        yield return prediction.Score is { } all
            ? $"Error on {Wording.Count(all.Rows, "row")}: {Error(all)}"
            : $"The error is unknown without {saved.Result.Target} in the data.";
        if (prediction.ScoreWhere is { } chosen)
        {
            yield return $"Error on the {Wording.Count(chosen.Rows, "row")} where {saved.Where}: {Error(chosen)}";
        }
    }

    private static string ToJson(Prediction prediction) => JsonOutput.Document(indented: true, json =>
    {
        void Write(Score score)
        {
            json.Integer("rows", score.Rows);
            json.Number("relative_error", double.IsFinite(score.RelativeError) ? score.RelativeError : null);
            json.Number("loss", double.IsFinite(score.Loss) ? score.Loss : null);
        }

        json.Integer("rows", prediction.Table.Count);
        json.Integer("outside_training_range", prediction.Outside);
        json.Object("error", prediction.Score, Write);
        json.Object("error_where", prediction.ScoreWhere, Write);
    }) + "\n";
}
