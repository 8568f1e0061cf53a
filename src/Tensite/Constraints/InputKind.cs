using Tensite.Evaluation;
using Tensite.Expressions;
using Tensite.Fields;

namespace Tensite.Constraints;

/// <summary>
/// The values that one input can take: an extent of sizes, and every direction of the kind that the data shows.
/// </summary>
internal sealed class InputKind
{
    private readonly bool _isTraceless, _followsData;
    private readonly (double From, double To) _nearData;

    /// <param name="field">The input's data.</param>
    /// <param name="range">In SI, if the user gave one.</param>
    /// <param name="includesRest">
    /// Whether a rate or a gradient without a range may vanish, though it does not in the data.
    /// </param>
    public InputKind(Field field, (double Low, double High)? range, bool includesRest)
    {
        Field = field;
        var evaluator = new Evaluator([field], field.Count);
        double[] sizes = field.Rank == 0 ? field.Components[0] : evaluator.Evaluate(field.Symbol.Apply(Operator.Norm))[0];
        int step = Math.Max(1, sizes.Length / Tuning.Probing.Quick);
        double median = Columns.Quantiles([.. sizes.Where((_, row) => row % step == 0)], 0.5)[0];
        double typical = median > 0 ? median : 1;
        IsFixed = range is null && field.Components.All(column => !column.AsSpan().ContainsAnyExcept(column[0]));
        _isTraceless = FieldTraits.IsTraceless(field) && !field.IsZero;
        _followsData = field.Rank > 2 || IsLikeDeformation(field, evaluator);
        Extent = range is var (low, high) ? Extent.Between(low, high, typical) : Extent.Around(sizes.Min(), sizes.Max(), typical);

        // A deformation never vanishes, nor does a direction, whose norm varies only by its rounding.
        bool canRest = field.Rank > 0 && !_followsData && sizes.Max() > (1 + FieldTraits.Tolerance(field)) * sizes.Min();
        Extent = includesRest && range is null && canRest ? Extent with { Low = 0 } : Extent;
        _nearData = (Extent.PlaceOf(typical / Tuning.Probing.NearData), Extent.PlaceOf(typical * Tuning.Probing.NearData));
    }

    public Field Field { get; }

    public Extent Extent { get; }

    /// <summary>Whether it is a constant, which keeps its value.</summary>
    public bool IsFixed { get; }

    public int Length => Field.Components.Length;

    /// <summary>How many random numbers a value takes: a place in the extent, a place among the rows, and a direction.</summary>
    public int Coordinates => Field.Rank == 0 ? 1 : 2 + Length;

    /// <summary>Whether it is a scalar of one sign whose range ends at 0.</summary>
    public bool EndsAtZero => Field.Rank == 0 && !IsFixed && (Extent.Low == 0 || Extent.High == 0);

    /// <summary>A random place in the extent, at which the size is near that of the data.</summary>
    public double PlaceNearData(ref RandomStream random)
    {
        double place = double.Lerp(_nearData.From, _nearData.To, random.NextDouble());
        return Extent.IsSigned && random.Next(2) == 0 ? 1 - place : place;
    }

    /// <summary>Writes the components that belong to some coordinates from 0 to 1.</summary>
    public void Write(ReadOnlySpan<double> coordinates, Span<double> value)
    {
        if (IsFixed)
        {
            CopyRow(0, value);
            return;
        }

        if (Field.Rank == 0)
        {
            value[0] = Extent.At(coordinates[0]);
            return;
        }

        if (_followsData)
        {
            CopyRow(Math.Min((int)(coordinates[1] * Field.Count), Field.Count - 1), value);
            if (Field.Rank == 2)
            {
                Reflect(value, coordinates.Slice(2, Field.Size));
            }
        }
        else
        {
            Direction(coordinates[2..], value);
        }

        double norm = Kernels.Norm(value);
        Kernels.Scale(value, norm > 0 ? Extent.At(coordinates[0]) / norm : 0, value);
    }

    // A deformation or a positive definite tensor: a random one would be singular or inside out.
    private static bool IsLikeDeformation(Field field, Evaluator evaluator)
    {
        bool IsPositive(Operator invariant) => Array.TrueForAll(evaluator.Evaluate(field.Symbol.Apply(invariant))[0], x => x > 0);
        return field is { Rank: 2, Size: > 1 } && IsPositive(Operator.Trace) && IsPositive(Operator.Determinant);
    }

    private void CopyRow(int row, Span<double> value)
    {
        for (int c = 0; c < Length; c++)
        {
            value[c] = Field.Components[c][row];
        }
    }

    private void Direction(ReadOnlySpan<double> coordinates, Span<double> value)
    {
        int size = Field.Size;
        double mirror = Field.Symbol.Symmetry switch { Symmetry.Symmetric => 1, Symmetry.Skew => -1, _ => 0 }, trace = 0;
        for (int c = 0; c < Length; c++)
        {
            (int i, int j) = Math.DivRem(c, size);
            value[c] = coordinates[c] - 0.5 + (Field.Rank == 2 ? mirror * (coordinates[j * size + i] - 0.5) : 0);
            trace += i == j ? value[c] : 0;
        }

        for (int i = 0; _isTraceless && i < size; i++)
        {
            value[i * (size + 1)] -= trace / size;
        }
    }

    // H A H for Householder's H turns the principal axes, and keeps the invariants.
    private void Reflect(Span<double> tensor, ReadOnlySpan<double> coordinates)
    {
        int size = Field.Size;
        double[] normal = [.. coordinates.ToArray().Select(x => x - 0.5)], before = tensor.ToArray();
        double square = Math.Max(Kernels.Dot(normal, normal), double.Epsilon);
        double Entry(int i, int j) => (i == j ? 1 : 0) - 2 * normal[i] * normal[j] / square;
        for (int c = 0; c < Length; c++)
        {
            tensor[c] = 0;
            for (int k = 0; k < Length; k++)
            {
                tensor[c] += Entry(c / size, k / size) * before[k] * Entry(k % size, c % size);
            }
        }
    }
}
