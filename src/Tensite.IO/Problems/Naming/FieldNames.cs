using System.Text;
using Tensite.Expressions;

namespace Tensite.IO.Problems.Naming;

/// <summary>How the names in files become names that expressions can use.</summary>
internal static class FieldNames
{
    public static string Sanitise(string name)
    {
        var clean = new StringBuilder();
        bool gap = false;
        foreach (char c in name)
        {
            if (Lexer.IsNamePart(c))
            {
                clean.Append(gap && clean.Length > 0 ? "_" : "").Append(c);
            }

            gap = !Lexer.IsNamePart(c);
        }

        return clean.ToString() switch
        {
            "" => "unnamed",
            "I" => "I_",
            [>= '0' and <= '9', ..] numbered => "_" + numbered,
            var usual => usual,
        };
    }

    /// <summary>The name with its marks in words: <c>y_plus</c> for <c>y+</c>, <c>G_prime</c> for <c>G'</c>.</summary>
    public static string Spelled(string name)
    {
        name = name is ['|', .. var inside, '|'] ? "abs " + inside : name is ['<', .. var mean, '>'] ? "mean " + mean : name;
        name = name is [.. var stem, '-' or '−' or '⁻'] ? stem + " minus" : name;
        return Sanitise(string.Concat(name.Select(c => c switch
        {
            '+' or '⁺' => " plus ",
            '*' or '∗' => " star ",
            '\'' or '′' or '’' or '´' or '`' => " prime ",
            '"' or '″' or '”' => " prime prime ",
            '~' => " tilde ",
            '%' => " percent ",
            _ => $"{c}",
        })));
    }

    public static bool HasMarks(string name) => Spelled(name) != Sanitise(name);

    /// <summary>Renames fields whose different headings give one name. A heading that is a name as it stands keeps it.</summary>
    public static List<StoredField> ToldApart(List<StoredField> fields)
    {
        HashSet<string> taken = [.. fields.Select(field => field.Name)];
        Dictionary<string, string> names = [];
        foreach (IGrouping<string, StoredField> alike in fields.GroupBy(field => field.Name))
        {
            string[] headings = [.. alike.Select(field => field.Source).Distinct()];
            string? keeper = headings.Length == 1 || headings.Contains(alike.Key) ? null : OnlyUnmarked(headings);
            int number = 2;
            foreach (string heading in headings.Where(heading => headings.Length > 1 && heading != (keeper ?? alike.Key)))
            {
                string spelled = Spelled(heading), name = spelled;
                while (!taken.Add(name))
                {
                    name = FormattableString.Invariant($"{spelled}_{number++}");
                }

                names[heading] = name;
            }
        }

        return fields.ConvertAll(field => names.TryGetValue(field.Source, out string? name) ? field with { Name = name } : field);
    }

    /// <summary>The name without the groups, structs or models that hold it: R of <c>flow/R</c>.</summary>
    public static string LastPart(string name) => name[(name.AsSpan().LastIndexOfAny("/:.") + 1)..];

    private static string? OnlyUnmarked(string[] headings) =>
        Array.FindAll(headings, heading => !HasMarks(heading)) is [var only] ? only : null;
}
