using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Observations;

/// <summary>One measured number at each of some rows, as a weighted sum of the target's components there.</summary>
/// <param name="Name">What its errors are reported under.</param>
/// <param name="Source">The measurement that it is, or is a component of.</param>
/// <param name="Values">The data.</param>
/// <param name="Weights">For each component of the target, its weight at each row; null where that is zero throughout.</param>
internal sealed record Reading(string Name, Measurement Source, double[] Values, double[]?[] Weights)
{
    // A sum that is this much smaller than its parts is their rounding. It would pass for a term once it is scaled.
    private const double Cancelled = 1e-13;

    /// <summary>The row of its first value.</summary>
    public int FirstRow { get; init; } = Source.FirstPoint;

    /// <summary>One reading for each independent component of the measured data.</summary>
    /// <param name="measurement">The data, and what it equals.</param>
    /// <param name="target">Gives the name and type of the law.</param>
    /// <param name="inputs">At all the points of the problem.</param>
    /// <exception cref="InputException">The expression is not linear in the target, or does not fit the data.</exception>
    public static List<Reading> Of(Measurement measurement, Field target, IEnumerable<Field> inputs)
    {
        Field data = measurement.Data;
        Field[] fields = FieldsOf(measurement, target, inputs);
        int size = fields.Append(target).Max(field => Math.Max(1, field.Size));
        var scope = new Scope(size, fields.Append(target).Select(field => field.Symbol));
        Expression expression = scope.Parse(measurement.Expression);
        Check(expression, data, target.Name);
        double[][][] weights = [.. target.Components.Select(
            (_, c) => new Evaluator([.. fields, UnitComponent(target, c)], data.Count).Evaluate(expression))];
        if (weights.SelectMany(columns => columns).Any(column => !Array.TrueForAll(column, double.IsFinite)))
        {
            throw new InputException("It is not finite at some point. Look for a division by zero.");
        }

        bool isMirrored = expression.Rank == 2 && TensorSymmetry.IsSymmetric(expression);
        Reading Component(int index) => new(
            (measurement.Label ?? data.Name) + (data.Rank > 0 ? $" {data.Type.ComponentName(index)}" : ""),
            measurement,
            data.Components[index],
            [.. weights.Select(columns => columns[index].AsSpan().ContainsAnyExcept(0) ? columns[index] : null)]);
        return [.. Enumerable.Range(0, data.Components.Length)
            .Where(index => !isMirrored || index / data.Size <= index % data.Size).Select(Component)];
    }

    /// <summary>Writes what it shows of a field of the target's rank, given at all rows of the problem.</summary>
    public void Apply(double[][] components, Span<double> shown)
    {
        var sizes = new double[shown.Length];
        shown.Clear();
        for (int c = 0; c < Weights.Length; c++)
        {
            double[] weights = Weights[c] ?? [], values = components[c];
            for (int row = 0; row < weights.Length; row++)
            {
                double part = weights[row] * values[FirstRow + row];
                shown[row] += part;
                sizes[row] += Math.Abs(part);
            }
        }

        for (int row = 0; row < shown.Length; row++)
        {
            shown[row] = Math.Abs(shown[row]) < Cancelled * sizes[row] ? 0 : shown[row];
        }
    }

    /// <param name="rows">Of the problem, in ascending order.</param>
    public Reading Rows(int[] rows)
    {
        int[] own = [.. rows.Select(row => row - FirstRow).Where(row => row >= 0 && row < Values.Length)];
        double[]? Cut(double[]? column) => column is null ? null : Array.ConvertAll(own, row => column[row]);
        return this with
        {
            FirstRow = own.Length == 0 ? 0 : Array.BinarySearch(rows, FirstRow + own[0]),
            Values = Cut(Values)!,
            Weights = Array.ConvertAll(Weights, Cut),
        };
    }

    private static Field[] FieldsOf(Measurement measurement, Field target, IEnumerable<Field> inputs)
    {
        (int start, int count) = (measurement.FirstPoint, measurement.Data.Count);
        IReadOnlyList<string> names = Lexer.NamesIn(measurement.Expression);
        HashSet<string?> mentioned = [.. names, .. names.Select(Scope.WholeOf)];
        Field Cut(Field input) => input.Count >= start + count ? input.Map(column => column[start..(start + count)]) : input;
        Field[] fields = [.. measurement.Fields.Concat(inputs.Where(input => mentioned.Contains(input.Name)).Select(Cut))
            .Where(field => mentioned.Contains(field.Name) && field.Name != target.Name)
            .Where(field => Scope.WholeOf(field.Name) != target.Name)
            .DistinctBy(field => field.Name)];
        return Array.Find(fields, field => field.Count != 1 && field.Count != count) is { } odd
            ? throw new InputException($"'{odd.Name}' has {odd.Count} points, but '{measurement.Data.Name}' has {count}.")
            : fields;
    }

    private static Field UnitComponent(Field target, int component) =>
        new(target.Name, target.Rank, [.. target.Components.Select((_, c) => new[] { c == component ? 1.0 : 0 })], null);

    /// <exception cref="InputException">The expression is not linear in the target, or does not fit the data.</exception>
    public static void Check(Expression expression, Field data, string target)
    {
        if (expression.Nodes().Any(node => node is Operation operation && operation.Operator.IsDerivative()))
        {
            throw new InputException("An observation sees the law at one point, so it cannot hold a derivative.");
        }

        if (!IsLinear(expression, target))
        {
            throw new InputException(
                $"It is not linear in {target}. Each of its terms must hold {target} once, as a factor. "
                + "Move the rest to the data's side with a definition.");
        }

        if ((expression.Rank, expression.Size) != (data.Rank, data.Size))
        {
            static string Describe(TensorType type) => type.Rank == 0 ? "scalar" : $"{type.Size}-dimensional {type.RankName}";
            throw new InputException($"It is a {Describe(expression.Type)}, but '{data.Name}' is a {Describe(data.Type)}.");
        }

        if (expression.Dimension != data.Dimension && !data.IsZero)
        {
            throw new InputException(
                $"It has the unit {expression.Dimension}, but '{data.Name}' is in {data.DeclaredUnit?.Text ?? "no unit"}.");
        }
    }

    private static bool IsLinear(Expression expression, string target)
    {
        bool Holds(Expression part) => part.Nodes().Any(node => node is Symbol symbol && symbol.Name == target);
        if (expression is not Operation operation || !Holds(expression))
        {
            return Holds(expression);
        }

        IReadOnlyList<Expression> parts = operation.Arguments;
        return operation.Operator switch
        {
            Operator.Add or Operator.Subtract or Operator.List => parts.All(part => part.IsZero || IsLinear(part, target)),
            Operator.Multiply or Operator.Dot or Operator.DoubleDot or Operator.Outer or Operator.Cross =>
                parts.Where(Holds).ToList() is [var only] && IsLinear(only, target),
            Operator.Divide => !Holds(parts[1]) && IsLinear(parts[0], target),
            Operator.Negate or Operator.Trace or Operator.Transpose or Operator.Permute => IsLinear(parts[0], target),
            Operator.Sym or Operator.Skew or Operator.Deviator => IsLinear(parts[0], target),
            _ => false,
        };
    }
}
