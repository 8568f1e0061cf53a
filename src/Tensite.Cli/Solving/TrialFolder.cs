using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Tensite.Cli.Output;
using Tensite.IO;

namespace Tensite.Cli.Solving;

/// <summary>
/// The folder of one trial: the exported law, the solver's output, and a record that lets a resumed run pass over it.
/// </summary>
internal sealed class TrialFolder(string trials, int number)
{
    private const string RecordName = "trial.txt";
    private const int ShownLines = 20, LongestLine = 300;

    public string Path { get; } = System.IO.Path.Combine(trials, number.ToString("D4", CultureInfo.InvariantCulture));

    /// <summary>Removes the trials of an earlier run, and nothing else that lies among them.</summary>
    public static void Clear(string trials)
    {
        foreach (string folder in Directory.Exists(trials) ? Directory.GetDirectories(trials) : [])
        {
            if (IsOurs(folder))
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    /// <summary>Tells a trial from any with another command or law.</summary>
    public static string KeyOf(string command, Dictionary<string, string> files) => Convert.ToHexString(SHA256.HashData(
        Encoding.UTF8.GetBytes(string.Join('\0', files.SelectMany(file => (string[])[file.Key, file.Value]).Prepend(command)))));

    /// <summary>What the same trial gave in an earlier run, if it was finished.</summary>
    public SolverOutput? Saved(string key) =>
        IsOurs(Path) && File.ReadAllLines(In(RecordName)) is [var saved, var time, var failure, .. var residuals] && saved == key
            && Parse(time) is { } seconds && residuals.All(line => Parse(line) is not null)
            ? new SolverOutput([.. residuals.Select(line => Parse(line)!.Value)])
            {
                Seconds = seconds,
                Failure = failure == "" ? null : failure,
                Log = Path,
            }
            : null;

    /// <summary>Makes the folder afresh, with the exported law in it.</summary>
    public void Prepare(Dictionary<string, string> files)
    {
        if (Directory.Exists(Path))
        {
            bool mayGo = IsOurs(Path) || Directory.GetFileSystemEntries(Path).Length == 0;
            Directory.Delete(mayGo
                ? Path
                : throw new InputException($"{Path} is not a trial's folder. Choose another --out."), true);
        }

        Directory.CreateDirectory(Path);
        File.WriteAllText(In(RecordName), "");
        foreach ((string name, string text) in files)
        {
            OutputFile.Write(In(name), text);
        }
    }

    public void Save(string key, SolverOutput output)
    {
        static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);
        string failure = output.Failure?.ReplaceLineEndings(" ") ?? "";
        OutputFile.Write(
            In(RecordName), string.Join('\n', [key, Text(output.Seconds ?? 0), failure, .. output.Residuals.Select(Text), ""]));
    }

    /// <summary>
    /// What the solver printed. Any line that is not one number fails the trial, since it may be a part of a message.
    /// </summary>
    public SolverOutput Read()
    {
        List<double> residuals = [];
        foreach ((int index, string line) in Lines(TrialProcess.Output).Index()
            .Where(line => !string.IsNullOrWhiteSpace(line.Item)))
        {
            if (Parse(line) is not { } value)
            {
                return new SolverOutput([])
                {
                    Failure = $"Line {index + 1} of its output, \"{Wording.Clip(line.Trim())}\", is not one number. "
                        + "Send all but the residuals to standard error.",
                };
            }

            residuals.Add(value);
        }

        return new SolverOutput(residuals);
    }

    /// <summary>The last lines of both logs, each under its path.</summary>
    public string Tail() => string.Concat(
        from name in (string[])[TrialProcess.Output, TrialProcess.Errors]
        let lines = Lines(name).TakeLast(ShownLines).Select(line => $"  {line[..Math.Min(line.Length, LongestLine)]}\n").ToList()
        where lines.Count > 0
        select $"{In(name)} ends with:\n{string.Concat(lines)}");

    private static bool IsOurs(string folder) =>
        System.IO.Path.GetFileName(folder).All(char.IsAsciiDigit) && File.Exists(System.IO.Path.Combine(folder, RecordName));

    // Fortran writes 1.5D-3, and C writes nan, -nan and inf.
    private static double? Parse(string line) =>
        double.TryParse(
            line.Replace('D', 'e').Replace('d', 'e'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : line.Trim().TrimStart('-', '+').ToUpperInvariant() is "NAN" or "INF" ? double.NaN
        : null;

    private string In(string name) => System.IO.Path.Combine(Path, name);

    private IEnumerable<string> Lines(string name) => File.Exists(In(name)) ? File.ReadLines(In(name)) : [];
}
