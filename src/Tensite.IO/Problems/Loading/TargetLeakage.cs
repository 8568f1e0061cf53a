using Tensite.Expressions;

namespace Tensite.IO.Problems.Loading;

/// <summary>Finds the inputs that would explain the target by its own definition.</summary>
internal static class TargetLeakage
{
    /// <summary>Leaves out the target, what it follows from without a derivative, and definitions that restate those.</summary>
    public static List<string> Remove(IEnumerable<string> candidates, string target, CaseData data, List<string> notices)
    {
        int rank = data.Fields[target].Rank;
        Dictionary<string, int> sources = new() { [target] = rank };
        foreach (string name in data.Fields.Keys.Reverse().Where(data.Definitions.ContainsKey))
        {
            foreach (Expression part in sources.ContainsKey(name) ? Parts(data.Definitions[name]) : [])
            {
                if (part is not Symbol symbol || data.Fields[symbol.Name].Count > 1)
                {
                    sources[part.Text] = part.Rank;
                }
            }
        }

        foreach ((string name, Field field) in data.Fields)
        {
            if (field.Rank >= rank && data.Definitions.TryGetValue(name, out Expression? definition)
                && Parts(definition).Any(part => sources.GetValueOrDefault(part.Text, -1) >= rank))
            {
                sources[name] = field.Rank;
            }
        }

        List<string> left = [.. candidates.Where(name => name != target && sources.ContainsKey(name))];
        if (left.Count > 0)
        {
            notices.Add($"Not taken as inputs, since {target} follows from them: {Wording.List(left)}.");
        }

        return [.. candidates.Where(name => !sources.ContainsKey(name))];
    }

    // The names outside any derivative, and the derivatives as wholes.
    private static IEnumerable<Expression> Parts(Expression expression) =>
        expression is Symbol || (expression is Operation operation && operation.Operator.IsDerivative())
            ? [expression]
            : expression.Arguments.SelectMany(Parts);
}
