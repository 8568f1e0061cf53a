using Tensite.Expressions;

namespace Tensite.Fitting;

/// <summary>
/// A factor with constants inside it, such as <c>(1 + c*g)^a</c>. Terms share one by holding the same object. Constants that
/// the search made are its own; those that a template named are the same in every curve.
/// </summary>
internal sealed class Curve
{
    private const char Own = '#';

    /// <summary>Takes the constants' values from the tree's parameters.</summary>
    public Curve(Expression valued)
    {
        List<Parameter> found = [];
        Form = valued.Replace(node =>
        {
            if (node is not Parameter parameter)
            {
                return node.HasParameter ? null : node;
            }

            int index = found.FindIndex(other => other == parameter || (!IsOwn(other.Name) && other.Name == parameter.Name));
            if (index < 0)
            {
                index = found.Count;
                found.Add(parameter);
            }

            return IsOwn(parameter.Name) ? new Parameter($"{Own}{index}") : parameter;
        });
        Names = [.. found.Select((parameter, index) => IsOwn(parameter.Name) ? $"{Own}{index}" : parameter.Name)];
        Values = [.. found.Select(parameter => parameter.Value)];

        // A function within a function can imitate much, and is hard to read. A kink can sit on a few stray points.
        int functions = Form.Nodes().Count(node => node is Operation { Operator: Operator.Exp or Operator.Log or Operator.Tanh }
            or Operation { Operator: Operator.Power or Operator.Sqrt, Arguments: [Operation { Operator: Operator.Add }, ..] });
        int kinks = Form.Nodes().Count(node => node is Operation { Operator: Operator.Min or Operator.Max });
        Cost = Complexity.Of(Form) + 2 * (Math.Max(0, functions - 1) + kinks);
    }

    private Curve(Curve other, double[] values) => (Form, Names, Cost, Values) = (other.Form, other.Names, other.Cost, values);

    /// <summary>The tree, whose text is the same for all values of the constants.</summary>
    public Expression Form { get; }

    public string[] Names { get; }

    public double[] Values { get; }

    public int Cost { get; init; }

    /// <summary>A new constant for a curve, starting at the given value.</summary>
    public static Parameter Constant(double value) => new($"{Own}", value);

    public static bool IsOwn(string name) => name[0] == Own;

    public Curve With(double[] values) => new(this, values);

    /// <summary>The tree with each constant replaced, given its index.</summary>
    public Expression Substitute(Func<int, Expression> replacement)
    {
        Expression[] replacements = [.. Enumerable.Range(0, Names.Length).Select(replacement)];
        return Form.Replace(node =>
            node is Parameter parameter ? replacements[Array.IndexOf(Names, parameter.Name)] : node.HasParameter ? null : node);
    }

    /// <summary>The tree with the current values in its parameters, ready to be edited into a new curve.</summary>
    public Expression Valued() => Substitute(i => new Parameter(Names[i], Values[i]));
}
