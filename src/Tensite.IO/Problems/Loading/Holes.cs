using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Problems.Syntax;

namespace Tensite.IO.Problems.Loading;

/// <summary>Finds the rows that hold no data, by a tool's mask and by <c>valid</c>. Nothing is computed from them.</summary>
internal sealed class Holes(ProblemFile problem, CaseSource source, List<string> notices)
{
    /// <summary>All that <c>valid</c> needs, if there is one.</summary>
    public Dependencies Needs { get; } = new(problem.Definitions, problem.Valid is null ? [] : [problem.Valid], source);

    /// <summary>Whether each row holds data, or null if all do.</summary>
    /// <param name="data">The stored fields and constants, on all rows of the file.</param>
    /// <param name="builder">Made them.</param>
    /// <param name="used">The columns in use. In a file of several tables, only those that have them all count.</param>
    public bool[]? Filled(CaseData data, FieldBuilder builder, List<Column> used)
    {
        bool[]? filled = null;
        void Apply(bool[] passes, string cause)
        {
            int before = filled?.AsSpan().Count(true) ?? data.Count;
            filled = filled is null ? passes : [.. filled.Zip(passes, (first, second) => first && second)];
            int lost = before - filled.AsSpan().Count(true);
            if (lost > 0)
            {
                notices.Add($"Left out {Wording.Count(lost, "row")} of {source.Catalogue.Paths} {cause}, before any derivative.");
            }
        }

        Column[] partial = [.. used.Where(column => column.Array.Given?.Length == data.Count)];
        foreach (Column column in partial)
        {
            Apply(column.Array.Given!, $"from tables that have no {column.Name}");
            if (!filled!.Contains(true))
            {
                throw new InputException($"{source.Catalogue.Paths} holds several tables, and none has both {column.Name} and "
                    + $"{Wording.List(partial.TakeWhile(other => other != column).Select(other => other.Name).Distinct())}. "
                    + "Use the columns of one table.");
            }
        }

        // A mask that `valid` mentions means what the user says.
        foreach (StoredField mask in source.Catalogue.Fields.Where(field => !Needs.Leaves.ContainsKey(field.Name)))
        {
            if (mask.Count == data.Count && ToolMasks.TestOf(mask) is { } test)
            {
                Apply(Array.ConvertAll(mask.Columns[0].Values, flag => test(flag)), $"that {mask.Name} marks as holding no data");
                if (!filled!.Contains(true))
                {
                    throw new InputException(
                        $"{source.Catalogue.Paths}: {mask.Name} marks every row as holding no data. Sample inside the mesh, "
                        + $"or say which rows count, as in valid = \"{mask.Name} >= 0\".");
                }
            }
        }

        if (problem.Valid is { } valid)
        {
            Apply(Evaluate(valid, data, builder), $"where {Wording.Clip(valid.Text())} does not hold");
            if (!filled!.Contains(true))
            {
                throw valid.Error($"no row of {source.Catalogue.Paths} meets it. A bare number is in its field's declared unit; "
                    + "'inspect' shows the ranges.");
            }
        }

        return filled is not null && filled.Contains(false) ? filled : null;
    }

    /// <summary>Points out a quality flag that nothing heeds, since one spurious row spoils the derivatives around it.</summary>
    public void MentionFlags()
    {
        if (problem.Valid is null && source.Catalogue.Fields.FirstOrDefault(ToolMasks.IsQualityFlag) is { } flag)
        {
            notices.Add($"{flag.Name} may mark spurious rows, and derivatives are taken over all rows. "
                + $"To keep such rows out, write a line such as valid = \"{flag.Name} > 0\" in the problem.");
        }
    }

    private bool[] Evaluate(Setting valid, CaseData data, FieldBuilder builder)
    {
        if ((Needs.SpaceDerivative ?? Needs.TimeDerivative) is not null)
        {
            throw valid.Error("it applies before derivatives, so it cannot use one. Put that condition in 'where'.");
        }

        var evaluator = new Evaluator(data.Fields.Values, data.Count);
        var symbols = Needs.Leaves.Keys.ToDictionary(name => name, Expression (name) => data.Fields[name].Symbol);
        var scope = new Scope(data.Size, symbols);
        foreach (string name in Needs.Order)
        {
            Setting definition = problem.Definitions[name];
            Field field = definition.Blame(() => evaluator.Define(name, scope.Parse(definition.Text())));
            symbols[name] = builder.Unified(field).Symbol;
        }

        return valid.Blame(() => new Condition(valid.Text(), scope, evaluator).Evaluate());
    }
}
