using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Tensite.Tests;

public partial class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "Numerics", "Units", "Expressions", "Fields", "Evaluation", "Execution", "Constraints", "Observations", "Fitting",
        "Terms",
        "Search", "Selection", "Closures", "Solving",
    ];

    public static TheoryData<string> Folders => [.. Layers, "Derivatives"];

    [Theory]
    [MemberData(nameof(Folders))]
    public void A_folder_uses_only_those_before_it(string folder)
    {
        string[] allowed = folder == "Derivatives"
            ? ["Numerics", "Units", "Fields", folder]
            : Layers[..(Array.IndexOf(Layers, folder) + 1)];
        Assert.All(Sources(folder), file => Assert.All(
            FolderUse().Matches(File.ReadAllText(file)).Select(match => match.Groups["folder"].Value),
            used => Assert.True(used == nameof(Tuning) || allowed.Contains(used), $"{Path.GetFileName(file)} uses {used}")));
    }

    [Fact]
    public void The_library_touches_no_files_console_or_network() =>
        Assert.All(Sources(""), file => Assert.DoesNotMatch(OutsideWorld(), File.ReadAllText(file)));

    private static string[] Sources(string folder, [CallerFilePath] string here = "")
    {
        string[] files = Directory.GetFiles(Path.Combine(Path.GetDirectoryName(here)!, "..", "..", "src", "Tensite", folder),
            "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        return files;
    }

    // A using directive, or a type named through its folder.
    [GeneratedRegex(
        @"(?:\bTensite\.|(?<=[\s(]))"
        + @"(?<folder>(?<=Tensite\.)\w+|(?:Evaluation|Selection|Derivatives)(?=\.[A-Z]\w+\.))")]
    private static partial Regex FolderUse();

    [GeneratedRegex(@"\b(?:Console|File|Directory)\.[A-Z]|\bFileStream\b|System\.Net\b")]
    private static partial Regex OutsideWorld();
}
