using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.IO.Export.Components;

/// <summary>Writes an equation out component by component, with the same arithmetic as the evaluator.</summary>
internal abstract class ComponentExport(Routine routine, FunctionNames functions)
{
    // Longer expressions are split, which keeps within Fortran's limit on continuation lines.
    private const int LongestExpression = 1500;

    private readonly ScalarGraph _graph = new();
    private readonly List<Code> _inputs = [];
    private readonly Dictionary<Variable, int[]> _components = [];
    private readonly Dictionary<int, Code> _written = [];
    private readonly Dictionary<int, int> _uses = [];

    protected Routine Routine => routine;

    /// <summary>The scalars that hold what is used more than once.</summary>
    protected List<string> Temporaries { get; } = [];

    /// <summary>The operators that <see cref="Steps"/> used.</summary>
    protected IEnumerable<Operator> Operators =>
        _graph.Nodes.Where(node => node.Kind == NodeKind.Operation).Select(node => node.Operator).Distinct();

    protected abstract string Element(Variable variable, int[] indices);

    protected virtual string Literal(double value) => CodeText.Literal(value);

    protected virtual string Sign(Operator op) => op.Name();

    protected virtual Code Power(Code a, Code b, string? wholeExponent) => functions.Call(Operator.Power, a, b);

    /// <summary>The constants, the definitions and the target, each with the assignments that compute it.</summary>
    protected List<(Variable Variable, List<Assignment> Assignments)> Steps()
    {
        var lowering = new Lowering(_graph, leaf => _components[routine[leaf]]);
        foreach (Variable argument in routine.Arguments)
        {
            _components[argument] =
                [.. Enumerable.Range(0, argument.Symbol.Type.ComponentCount).Select(k => Input(Element(argument, k)))];
        }

        return [.. routine.Constants.Concat(routine.Definitions).Append(routine.Target)
            .Select(variable => (variable, Assign(variable, lowering.Lower(variable.Value!))))];
    }

    private string Element(Variable variable, int component) => variable.Rank == 0
        ? variable.Identifier
        : Element(variable, variable.Symbol.Type.Indices(component));

    private int Input(string text)
    {
        _inputs.Add(new Code(text));
        return _graph.Input(_inputs.Count - 1);
    }

    private List<Assignment> Assign(Variable variable, int[] nodes)
    {
        _uses.Clear();
        foreach (int node in nodes.Distinct())
        {
            Count(node);
        }

        // Later steps see equal components as one, so what is symmetric stays so, and zeros drop out.
        List<Assignment> assignments = [];
        Dictionary<int, int> stored = [];
        for (int k = 0; k < nodes.Length; k++)
        {
            string element = Element(variable, k);
            assignments.Add(new Assignment(element, Write(nodes[k], assignments, keep: false).Text, variable.Rank == 0));
            if (!stored.ContainsKey(nodes[k]) && (variable.Rank == 0 || _graph.ValueOf(nodes[k]) is null))
            {
                stored[nodes[k]] = Input(element);
                if (_graph.Nodes[nodes[k]].Kind == NodeKind.Operation)
                {
                    _written[nodes[k]] = new Code(element);
                }
            }
        }

        _components[variable] = Array.ConvertAll(nodes, node => stored.GetValueOrDefault(node, node));
        return assignments;
    }

    private void Count(int index)
    {
        Node node = _graph.Nodes[index];
        if ((_uses[index] = _uses.GetValueOrDefault(index) + 1) == 1 && node.Kind == NodeKind.Operation
            && !_written.ContainsKey(index))
        {
            Count(node.A);
            if (node.Operator.Arity() == 2)
            {
                Count(node.B);
            }
        }
    }

    private Code Write(int index, List<Assignment> assignments, bool keep = true)
    {
        Node node = _graph.Nodes[index];
        if (node.Kind != NodeKind.Operation || _written.ContainsKey(index))
        {
            return node.Kind == NodeKind.Constant ? Code.Number(Literal(node.Value))
                : node.Kind == NodeKind.Input ? _inputs[node.A]
                : _written[index];
        }

        Code a = Write(node.A, assignments), code = Combine(node, a, node.Operator.Arity() == 2 ? Write(node.B, assignments) : a);
        if (!keep || (_uses[index] == 1 && code.Text.Length < LongestExpression))
        {
            return code;
        }

        Temporaries.Add(routine.Identifiers.Temporary());
        assignments.Add(new Assignment(Temporaries[^1], code.Text, IsNewScalar: true));
        return _written[index] = new Code(Temporaries[^1]);
    }

    private Code Combine(Node node, Code a, Code b)
    {
        // The graph sorts the operands of + and *. Exchanging them changes no digit, puts numbers first and saves brackets.
        bool exchange = node.Operator == Operator.Add ? b.Precedence == Precedence.Sum && a.Precedence > Precedence.Sum
            : node.Operator == Operator.Multiply && _graph.ValueOf(node.A) is null
                && (_graph.ValueOf(node.B) is not null
                    || (a.Precedence != Precedence.Product && b.Precedence == Precedence.Product));
        (a, b) = exchange ? (b, a) : (a, b);
        return node.Operator switch
        {
            Operator.Add or Operator.Subtract => Code.Sum(a, node.Operator.Name(), b),
            Operator.Multiply or Operator.Divide => Code.Product(a, Sign(node.Operator), b),
            Operator.Negate => a.Negated(),
            Operator.Power => Power(a, b, CodeText.WholeExponent(_graph.ValueOf(node.B))),
            _ => functions.Call(node.Operator, a, b),
        };
    }
}

/// <summary>One statement.</summary>
/// <param name="Left">A scalar, or one element of an array.</param>
/// <param name="Right">Its value.</param>
/// <param name="IsNewScalar">Whether it is a scalar, which some languages declare at this place.</param>
internal sealed record Assignment(string Left, string Right, bool IsNewScalar);
