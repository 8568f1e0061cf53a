using Tensite.Expressions;
using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Problems.Loading;

/// <summary>All that some names need, found from the text of the definitions alone.</summary>
internal sealed class Dependencies
{
    private readonly OrderedDictionary<string, Setting> _definitions;
    private readonly CaseSource? _source;
    private readonly HashSet<string> _done = [];

    /// <param name="definitions">Every definition of the problem.</param>
    /// <param name="roots">Settings whose text is a name or an expression.</param>
    /// <param name="source">Tells the data's names from the unit vectors and the components of definitions.</param>
    /// <exception cref="InputException">A definition needs itself.</exception>
    public Dependencies(OrderedDictionary<string, Setting> definitions, IEnumerable<Setting> roots, CaseSource? source)
    {
        (_definitions, _source) = (definitions, source);
        foreach (Setting root in roots)
        {
            Visit(root);
        }
    }

    /// <summary>The definitions in use, each after those that it needs.</summary>
    public List<string> Order { get; } = [];

    /// <summary>The other names in use, each with the first place that uses it.</summary>
    public OrderedDictionary<string, Setting> Leaves { get; } = [];

    public Setting? SpaceDerivative { get; private set; }

    public Setting? TimeDerivative { get; private set; }

    /// <summary>Looks at every definition, whether it is in use or not.</summary>
    public static void RefuseCircles(OrderedDictionary<string, Setting> definitions) =>
        _ = new Dependencies(definitions, definitions.Select(pair => pair.Value with { Value = pair.Key }), null);

    // With a stack of its own, since a chain of definitions may be of any length.
    private void Visit(Setting root)
    {
        OrderedDictionary<string, Queue<string>> path = new() { [""] = NamesIn(root) };
        while (path.Count > 0)
        {
            (string current, Queue<string> pending) = path.GetAt(path.Count - 1);
            Setting place = path.Count == 1 ? root : _definitions[current];
            if (!pending.TryDequeue(out string? name))
            {
                path.RemoveAt(path.Count - 1);
                if (path.Count > 0 && _done.Add(current))
                {
                    Order.Add(current);
                }
            }
            else if (!_definitions.TryGetValue(name, out Setting? definition))
            {
                Leaves.TryAdd(name, place);
            }
            else if (!_done.Contains(name) && !path.TryAdd(name, NamesIn(definition)))
            {
                throw Circle(definition, [.. path.Keys.SkipWhile(other => other != name)]);
            }
        }
    }

    private static InputException Circle(Setting definition, string[] names) => definition.Error(names is [var name]
        ? $"the definition is circular: {name} needs {name}. If the data has a field {name}, give the definition another name."
        : $"the definitions are circular: {Wording.Clip(string.Join(" needs ", names))} needs {names[0]}. "
            + "Define one of them from the data's fields.");

    // F_zz needs the definition or the constant F, and e_x needs nothing, unless the data has that very name.
    private string? Needed(string name, Setting user)
    {
        if (_source is null || _definitions.ContainsKey(name) || Scope.WholeOf(name) is not { } whole || _source.HasExactly(name))
        {
            return name;
        }

        bool isOtherDefinition = _definitions.TryGetValue(whole, out Setting? definition) && definition != user;
        return isOtherDefinition || _source.Constant(whole) is not null ? whole : UnitVector.IsName(name) ? null : name;
    }

    private Queue<string> NamesIn(Setting setting)
    {
        List<Token> tokens = Lexer.Tokenize(setting.Text());
        Queue<string> names = [];
        bool isCondition = setting.Key is "where" or "valid";
        for (int i = 0; i < tokens.Count - 1; i++)
        {
            bool isUnit = isCondition && i > 0 && tokens[i - 1].Kind == TokenKind.Number;
            if (tokens[i].Kind != TokenKind.Name || (isCondition && Condition.IsKeyword(tokens[i])))
            {
                continue;
            }

            if (isUnit)
            {
                i = Condition.EndOfOperand(tokens, i) - 1;
            }
            else if (!tokens[i + 1].Is("(") && tokens[i].Text != "I")
            {
                if (Needed(tokens[i].Text, setting) is { } name)
                {
                    names.Enqueue(name);
                }
            }
            else if (Operators.FunctionNamed(tokens[i].Text) is { } function && function.IsDerivative())
            {
                (SpaceDerivative, TimeDerivative) = function == Operator.Ddt
                    ? (SpaceDerivative, TimeDerivative ?? setting)
                    : (SpaceDerivative ?? setting, TimeDerivative);
            }
        }

        return names;
    }
}
