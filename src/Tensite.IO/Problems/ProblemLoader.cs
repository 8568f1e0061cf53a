using Tensite.Expressions;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Problems;

/// <summary>Goes from a problem file to fields in memory.</summary>
internal static class ProblemLoader
{
    /// <exception cref="InputException">The data or the problem is wrong.</exception>
    public static LoadedProblem Load(ProblemFile file, LoadContext context) => Load(file, context, Mentioned(file));

    /// <summary>The names in the problem's template.</summary>
    public static IReadOnlyList<string> Mentioned(ProblemFile file) =>
        file.Search.Template is { } template ? Lexer.NamesIn(template) : [];

    /// <param name="file">The problem.</param>
    /// <param name="context">Gets the notices.</param>
    /// <param name="mentioned">Names that become inputs too, where the problem or its data has them.</param>
    public static LoadedProblem Load(ProblemFile file, LoadContext context, IReadOnlyList<string> mentioned)
    {
        file = SnapshotCases.Expand(file, context.Notices);
        var sequence = new CaseSequence(file, context, mentioned);
        CaseData[] cases = [.. Enumerable.Range(0, file.Cases.Count).Select(sequence.Load)];
        CaseStack.RequireAlike(cases);
        return new LoadedProblem(sequence.File, cases, sequence.Inputs, [.. context.Notices.Distinct()]);
    }

    /// <summary>The rows where the condition holds.</summary>
    public static CaseData Chosen(ProblemFile file, CaseData data) => data.Chosen is { Length: 0 }
        ? throw file.Where!.Error(
            $"no row of {Wording.List(data.Run.Paths)} meets it. A bare number is in its field's declared unit; "
            + "'inspect' shows the ranges.")
        : data.Keep(data.Chosen);

    // Only an exact name counts here: in 'c*S', c is an unknown even if the data has a C.
    public static bool Knows(ProblemFile file, CaseSource source, string name) => file.Definitions.ContainsKey(name)
        || file.Fields.ContainsKey(name) || source.Constant(name) is not null
        || source.Catalogue.Find(name, anyCase: false) is not null;

    /// <summary>The target and inputs may be given as a file's headings, or as expressions, which become definitions.</summary>
    public static ProblemFile WithPlainNames(ProblemFile file, CaseSource source)
    {
        file = TypedHeadings.WithLinesNamed(file, source.Catalogue);
        OrderedDictionary<string, Setting> definitions = new(file.Definitions);
        Setting Plain(Setting given)
        {
            string text = given.Text(), name = FieldNames.Sanitise(text);
            if (name != text && given.Blame(() => source.Catalogue.Find(text)) is { } stored)
            {
                name = TypedHeadings.NameOf(file, stored);
                file = TypedHeadings.Tie(file, name, stored.Source);
                return given with { Value = name };
            }

            // Words side by side are a heading that is not there, not an expression.
            if (name != text && !text.All(c => Lexer.IsNamePart(c) || c == ' '))
            {
                while (definitions.ContainsKey(name) || Knows(file, source, name))
                {
                    name += "_";
                }

                definitions[name] = given;
            }

            return given with { Value = name };
        }

        Setting? target = file.Target is null ? null : Plain(file.Target);
        List<Setting>? inputs = file.Inputs?.Where(input => input.Text() != "I" || source.Has("I_")).Select(Plain).ToList();
        return file with { Target = target, Inputs = inputs, Definitions = definitions };
    }
}
