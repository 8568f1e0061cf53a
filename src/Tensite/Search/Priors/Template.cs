using Tensite.Expressions;
using Tensite.Expressions.Canonical;
using Tensite.Fitting;
using Tensite.Terms;

namespace Tensite.Search.Priors;

/// <summary>A form that the user wrote, split into given terms and the structures that unknown functions multiply.</summary>
internal sealed class Template
{
    // No simple fraction, so that a unit which depends on an unknown exponent is not right by accident.
    private const double AnyValue = 0.7310585;

    private readonly List<LawTerm> _terms = [];
    private readonly List<(string Name, Word Structure)> _functions = [];

    public Template(RegressionTask task, string text)
    {
        Unknowns = [.. Lexer.NamesIn(text).Where(name => !task.Scope.Knows(name))];
        if (Unknowns.Contains(task.Problem.Target.Name) || text.Contains('=', StringComparison.Ordinal))
        {
            throw new InputException($"Give only the right-hand side, without the target '{task.Problem.Target.Name}'.");
        }

        Expression form = Prior.Parse(
            task, text, Unknowns.Aggregate(task.Scope, (scope, name) => scope.With(name, new Parameter(name, AnyValue))));
        IReadOnlyList<Summand> summands = Polynomial.Of(form).Terms;
        if (summands.Count == 0)
        {
            throw new InputException("It is zero.");
        }

        if (Unknowns.Count == 0)
        {
            Prior.CheckUnits(task, summands);
            AsWritten = [.. summands.Select(summand => summand.Coefficient)];
            _terms.AddRange(summands.Select(summand => new LawTerm(1, summand.Monomial.Expression, []) { IsGiven = true }));
            return;
        }

        Units = new UnitInference(task, [form]);
        if (!Units.IsConsistent)
        {
            throw new InputException(
                $"No units for {string.Join(", ", Unknowns)} give every term the unit of '{task.Problem.Target.Name}'.");
        }

        string[] linear = [.. Unknowns.Where(name => IsLinear(name, summands))];
        foreach (var group in summands.Select(summand => Split(summand, linear)).GroupBy(part => (part.Name, part.Varying?.Text)))
        {
            Add(task, group.Key.Name, group.First().Varying, [.. group.Select(part => part.Fixed)]);
        }
    }

    public IReadOnlyList<string> Unknowns { get; }

    public IReadOnlyList<LawTerm> Terms => _terms;

    public IReadOnlyList<(string Name, Word Structure)> Functions => _functions;

    /// <summary>The coefficients of the terms, where the form has no unknowns.</summary>
    public double[]? AsWritten { get; }

    public UnitInference? Units { get; }

    public static bool IsFunction(string name) => name[0] is 'f' or 'g' && name.Skip(1).All(char.IsAsciiDigit);

    private static bool Holds(Expression expression, Func<string, bool> name) =>
        expression.Nodes().Any(node => node is Parameter parameter && name(parameter.Name));

    // A constant is a coefficient if, wherever it stands, it multiplies one and the same function of the other unknowns.
    private static bool IsLinear(string name, IReadOnlyList<Summand> summands)
    {
        var parts = summands.Where(summand => Holds(summand.Monomial.Expression, other => other == name))
            .Select(summand => Split(summand, [name])).ToList();
        return parts.TrueForAll(
            part => part.Name == name && (part.Varying is null || !Holds(part.Varying, other => other == name)))
            && parts.DistinctBy(part => part.Varying?.Text).Count() == 1;
    }

    private static (string? Name, Expression? Varying, (double Coefficient, Expression Term) Fixed) Split(
        Summand summand, string[] linear)
    {
        Factor? coefficient = summand.Monomial.Factors
            .FirstOrDefault(factor => factor is { Atom: Parameter parameter, Exponent: 1 } && linear.Contains(parameter.Name));
        ILookup<bool, Factor> varies = summand.Monomial.Factors.Where(factor => factor != coefficient).ToLookup(
            factor => Holds(factor.Atom, _ => true));
        Structure structure = summand.Monomial.Structure;
        bool inside = structure.ToExpression() is { } tensor && Holds(tensor, _ => true);
        return (
            coefficient?.Atom.Text,
            inside || varies[true].Any() ? new Monomial(varies[true], inside ? structure : Structure.Scalar).Expression : null,
            (summand.Coefficient, new Monomial(varies[false], inside ? Structure.Scalar : structure).Expression));
    }

    private void Add(RegressionTask task, string? name, Expression? varying, (double Coefficient, Expression Term)[] parts)
    {
        Curve[] curves = varying is null ? [] : [new Curve(varying)];
        if (varying is not null && (Holds(varying, IsFunction) || (name is not null && IsFunction(name))))
        {
            throw new InputException(
                "An unknown function must multiply a known expression, as in f1*S, with no other unknown in that term.");
        }

        if (name is null)
        {
            _terms.AddRange(
                parts.Select(part => new LawTerm(1, part.Term, curves) { IsGiven = true, Coefficient = part.Coefficient }));
        }
        else if (IsFunction(name))
        {
            Expression structure = Polynomial.Sum(parts);
            _functions.Add((name, new Word(structure, task.Problem.Target.Dimension / Units!.DimensionOf(name))));
        }
        else
        {
            double factor = parts[0].Coefficient;
            Expression structure = Polynomial.Sum(parts.Select(part => (part.Coefficient / factor, part.Term)));
            _terms.Add(new LawTerm(1, structure, curves) { IsGiven = true, Named = (factor, name) });
        }
    }
}
