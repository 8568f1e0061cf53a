using Tensite.Expressions;
using Tensite.Fields;
using Tensite.Units;

namespace Tensite.Evaluation;

/// <summary>Turns trees into columns over one set of points. Without derivatives it is safe to share between threads.</summary>
internal sealed class Evaluator
{
    // Sums lose a factor of two or three as a rule, which the tolerances allow for.
    private const double MarkedCancellation = 4;

    // That of four digits. A definition that seems to lose more cancels exactly, as the parts of S - transpose(S) do.
    private const double CoarsestDerivedResolution = 5e-4;

    private readonly Dictionary<string, Field> _fields;
    private readonly DerivativeRules? _derivatives;
    private readonly bool _hasExtremes;

    /// <param name="fields">Each has <paramref name="count"/> points, or one if it is a constant.</param>
    /// <param name="count">The number of points.</param>
    /// <param name="differentiator">Called when the first derivative is met. It may throw to say why there is none.</param>
    public Evaluator(IEnumerable<Field> fields, int count, Func<IDifferentiator>? differentiator = null)
    {
        (_fields, Count) = (fields.ToDictionary(field => field.Name), count);
        _hasExtremes = _fields.Values.Any(field => RangeReduction.ExponentOf(field.Components) != 0);
        _derivatives = differentiator is null ? null : new DerivativeRules(this, new Lazy<IDifferentiator>(differentiator));
    }

    public int Count { get; }

    public IReadOnlyDictionary<string, Field> Fields => _fields;

    /// <summary>The components, row by row, at every point. The arrays may be shared: do not write to them.</summary>
    public double[][] Evaluate(Expression expression) => Evaluate(expression, Count);

    /// <summary>Evaluates a definition and makes it known by name. One made only of constants is a constant.</summary>
    public Field Define(string name, Expression expression)
    {
        Field[] used = [.. expression.Nodes().OfType<Symbol>().Select(symbol => _fields[symbol.Name])];
        bool varies = used.Any(field => field.Count != 1)
            || expression.Nodes().Any(node => node is Operation o && o.Operator.IsDerivative());
        Unit? unit = expression is Symbol ? used[0].DeclaredUnit : used.All(field => field.DeclaredUnit is not null)
            ? Unit.SI(expression.Dimension)
            : null;
        double resolution = used.Select(field => field.Resolution).Append(Rounding.OfDouble).Max();
        double[][] values = Evaluate(expression, varies ? Count : 1);
        resolution = Math.Max(resolution, Math.Min(resolution * Cancellation(expression, values), CoarsestDerivedResolution));
        return _fields[name] = new Field(name, expression.Rank, values, unit, resolution);
    }

    /// <summary>A fresh graph over these fields.</summary>
    public Compilation Compile() => new(leaf => leaf switch
    {
        Symbol symbol => _fields[symbol.Name].Components,
        _ => _derivatives?.Evaluate((Operation)leaf)
            ?? throw new InputException($"'{leaf}' is a derivative, which only a definition may hold."),
    });

    // A small difference of large parts, such as R/(2*k) - I/3, has the rounding of those parts.
    private double Cancellation(Expression expression, double[][] values)
    {
        bool HasAny(Func<Operator, bool> test) => expression.Nodes().OfType<Operation>().Any(node => test(node.Operator));
        if (expression.Rank < 2 || HasAny(Operators.IsDerivative) || !HasAny(op => op is Operator.Add or Operator.Subtract))
        {
            return 1;
        }

        double parts = FieldTraits.Typical(Evaluate(Magnitude.Of(expression), values[0].Length));
        double ratio = parts / FieldTraits.Typical(values);
        return double.IsFinite(ratio) && ratio > MarkedCancellation ? ratio : 1;
    }

    private double[][] Evaluate(Expression expression, int count)
    {
        if (_hasExtremes)
        {
            var reduction = new RangeReduction(symbol => RangeReduction.ExponentOf(_fields[symbol.Name].Components));
            expression = reduction.Apply(expression);
        }

        Compilation compilation = Compile();
        return compilation.Run(compilation.Lower(expression), count);
    }
}
