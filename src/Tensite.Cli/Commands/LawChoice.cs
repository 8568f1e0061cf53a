using Tensite.Cli.Shell;
using Tensite.IO;

namespace Tensite.Cli.Commands;

/// <summary>Picks one of the laws that a search through a solver found together.</summary>
internal static class LawChoice
{
    public static Option Option { get; } =
        new("--law", "NAME", "Which target, where a solver's search had several; by default the first");

    public static ResultDocument Of(ResultDocument document, Arguments arguments) =>
        arguments.Text(Option) is { } target ? document.About(target) : document;

    /// <summary>Says which laws a command has left out.</summary>
    public static IEnumerable<string> Notices(Equation equation) =>
        equation.Companions.Select(law => $"The law for {law.Target} goes with this one: add --law {law.Target}.");
}
