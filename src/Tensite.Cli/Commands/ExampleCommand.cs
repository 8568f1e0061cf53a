using System.Reflection;
using Tensite.Cli.Output;
using Tensite.Cli.Shell;

namespace Tensite.Cli.Commands;

/// <summary>Writes one of the folders under examples/, which are embedded in the tool.</summary>
internal static class ExampleCommand
{
    private const string Prefix = "examples/", ProblemName = "problem.toml";

    public static Command Command { get; } = new(
        "example",
        "Write a bundled example, ready to run; with no name, list them",
        ["[NAME]", "[DIR]"],
        [CommonOptions.Force],
        Run);

    private static Assembly Tool => typeof(ExampleCommand).Assembly;

    private static int Run(Arguments arguments, Terminal terminal)
    {
        ILookup<string, Bundled> examples = Tool.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(resource => new Bundled(resource))
            .ToLookup(file => file.Example, StringComparer.OrdinalIgnoreCase);
        if (arguments.Operands.Count == 0)
        {
            int width = examples.Max(example => example.Key.Length) + 2;
            terminal.Print(string.Concat(
                examples.Select(example => TextLayout.Wrap(Summary(example), terminal.Width, example.Key.PadRight(width)))));
            return ExitStatus.Finished;
        }

        string name = arguments.Operands[0], folder = arguments.Operands[^1];
        IEnumerable<string> names = examples.Select(example => example.Key);
        if (!examples.Contains(name))
        {
            throw new InputException(
                $"There is no example '{name}'.{Spelling.Hint(name, names)} Choose from {string.Join(", ", names)}.");
        }

        if (File.Exists(folder))
        {
            throw new InputException($"'{folder}' is not a folder. Name one for the example: tensite example {name} DIR.");
        }

        // All are checked first, so that a refusal leaves nothing half written.
        if (!arguments.Has(CommonOptions.Force)
            && examples[name].Select(file => file.In(folder)).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException($"{taken} exists already. Name another folder, or add --force to replace it.");
        }

        foreach (Bundled file in examples[name])
        {
            using Stream contents = file.Open();
            OutputFile.Write(file.In(folder), contents.CopyTo);
        }

        bool hasSolver = examples[name].Any(file => file.In("") == "solve.py");
        string solver = hasSolver ? " --solver 'python3 \"$TENSITE_PROBLEM_DIR/solve.py\"'" : "";
        terminal.Print($"Wrote {string.Join(" and ", examples[name].Select(file => file.In(folder)))}. Run it with\n\n"
            + $"  tensite discover {Arguments.Quote(Path.Combine(folder, ProblemName))}{solver}\n");
        return ExitStatus.Finished;
    }

    // The first line of each problem file is a comment that sums it up.
    private static string Summary(IEnumerable<Bundled> files)
    {
        using var reader = new StreamReader(files.First(file => file.In("") == ProblemName).Open());
        return reader.ReadLine()!.TrimStart('#', ' ');
    }

    private sealed record Bundled(string Resource)
    {
        public string Example => Resource.Split('/', '\\')[1];

        public string In(string folder) => Path.Combine(folder, Resource.Split('/', '\\')[^1]);

        public Stream Open() => Tool.GetManifestResourceStream(Resource)!;
    }
}
