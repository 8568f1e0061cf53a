using Tensite.Expressions;
using Tensite.IO.Results;
using Tensite.Units;

namespace Tensite.IO.Export;

/// <summary>
/// An equation with all that it needs, down to the stored fields: what comes in, and what is computed in which order.
/// </summary>
internal sealed class Routine
{
    private readonly Dictionary<string, Variable> _variables = [];

    /// <param name="saved">The result.</param>
    /// <param name="equation">One of its equations.</param>
    /// <param name="identifiers">Those of the language.</param>
    /// <param name="differentiates">Whether the language can take derivatives. Otherwise they come in as arguments.</param>
    public Routine(SavedResult saved, Equation equation, Identifiers identifiers, bool differentiates = false)
    {
        (Saved, Equation, Identifiers) = (saved, equation, identifiers);
        Scope scope = saved.ToScope();
        Expression right = scope.Parse(equation.Expression);
        SavedField target = saved.Find(saved.Result.Target) ?? new SavedField(saved.Result.Target, right.Rank, right.Size);
        Function = identifiers.Claim("compute_" + Identifiers.Ascii(target.Name));
        Target = Declare(target) with { Value = right.Rank == target.Rank ? right : Zero(target, right) };

        // Definitions come after those that they need, so one pass from the end finds all.
        Dictionary<string, Expression> needed = [], values = [];
        Gather(right, differentiates, needed);
        foreach (string input in saved.IsForSolver ? saved.Inputs : [])
        {
            Gather(scope.Names[input], differentiates, needed);
        }

        foreach (SavedField definition in saved.Definitions.Reverse().Where(definition => needed.ContainsKey(definition.Name)))
        {
            Gather(values[definition.Name] = scope.Parse(definition.Expression!), differentiates, needed);
        }

        foreach (SavedField field in saved.AllFields.Where(field => needed.ContainsKey(field.Name)))
        {
            Variable variable = Declare(field) with { IsUniform = field.Values.Count > 0 };
            Add(variable, field, values.GetValueOrDefault(field.Name), differentiates);
        }

        foreach (Operation derivative in needed.Values.OfType<Operation>()
            .Where(derivative => !_variables.ContainsKey(derivative.Text)))
        {
            var symbol = new Symbol(derivative.Text, derivative.Type);
            string? unit = target.SIUnit is null ? null : UnitOf(derivative);
            _variables[symbol.Name] = new(symbol.Name, identifiers.Claim(symbol.Name), symbol, unit) { Derivative = derivative };
            Arguments.Add(_variables[symbol.Name]);
        }
    }

    public SavedResult Saved { get; }

    public Equation Equation { get; }

    public Identifiers Identifiers { get; }

    public string Function { get; }

    public Variable Target { get; }

    public List<Variable> Arguments { get; } = [];

    public List<Variable> Constants { get; } = [];

    /// <summary>Each after those that it needs.</summary>
    public List<Variable> Definitions { get; } = [];

    /// <summary>The variable that a symbol or a derivative stands for.</summary>
    public Variable this[Expression leaf] => _variables[leaf.Text];

    public bool IsUniform(Expression expression) => expression switch
    {
        Symbol => this[expression].IsUniform,

        // OpenFOAM has the whole algebra of vectors only for fields.
        UnitVector or Operation { Operator: Operator.List } => false,
        Operation operation => !operation.Operator.IsDerivative() && operation.Arguments.All(IsUniform),
        _ => true,
    };

    private static Expression Zero(SavedField target, Expression zero) => target.Rank == 2
        ? zero * new Identity(target.Size)
        : Enumerable.Range(0, target.Rank).Aggregate(
            zero, (entry, _) => new Operation(Operator.List, [.. Enumerable.Repeat(entry, target.Size)]));

    private static void Gather(Expression expression, bool differentiates, Dictionary<string, Expression> needed)
    {
        if (expression is Symbol || (!differentiates && expression is Operation operation && operation.Operator.IsDerivative()))
        {
            needed.TryAdd(expression.Text, expression);
            return;
        }

        foreach (Expression argument in expression.Arguments)
        {
            Gather(argument, differentiates, needed);
        }
    }

    // Coordinates need not be lengths, nor the time a time: both may have been scaled.
    private string UnitOf(Operation derivative)
    {
        Dimension Of(string? name, Dimension usual) => Saved.Find(name ?? "")?.ToSymbol(withUnit: true).Dimension ?? usual;
        Dimension mesh = Unit.TryParse(Saved.LengthUnit ?? "m", out Unit? unit) ? unit.Dimension : Dimension.OfLength;
        return new Scope(Saved.Dimension, Saved.AllFields.Select(field => field.ToSymbol(withUnit: true)))
        {
            Length = Of(Saved.Coordinates is [var first, ..] ? first : null, mesh),
            Time = Of(Saved.Time, Dimension.OfTime),
        }.Parse(derivative.Text).Dimension.ToString();
    }

    private Variable Declare(SavedField field) =>
        new(field.Name, Identifiers.Claim(field.Name), field.ToSymbol(withUnit: true), field.ReadableUnit);

    private void Add(Variable variable, SavedField field, Expression? value, bool differentiates)
    {
        if (!differentiates && value is Operation derivative && derivative.Operator.IsDerivative()
            && !_variables.ContainsKey(value.Text))
        {
            // A definition that only names a derivative lends its name to the argument.
            Arguments.Add(variable = _variables[value.Text] = variable with { Derivative = derivative });
        }
        else if (value is not null)
        {
            Definitions.Add(variable = variable with { Value = value, IsUniform = IsUniform(value) });
        }
        else if (field.Rank == 0 && field.Values.Distinct().Count() == 1)
        {
            Constants.Add(variable = variable with { Value = field.Values[0] });
        }
        else
        {
            Arguments.Add(variable);
        }

        _variables[field.Name] = variable;
    }
}
