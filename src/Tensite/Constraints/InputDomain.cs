using Tensite.Evaluation;
using Tensite.Expressions;

namespace Tensite.Constraints;

/// <summary>All the inputs that a law may meet in use. It draws probes from them. Immutable.</summary>
internal sealed class InputDomain
{
    private readonly InputKind[] _kinds;
    private readonly int[] _starts;
    private readonly int _coordinates;

    /// <param name="inputs">Their data gives their kinds, and the ranges that are not given.</param>
    /// <param name="ranges">In the units that the inputs were given in.</param>
    /// <param name="includesRest">
    /// Whether a rate or a gradient without a range may vanish, though it does not in the data.
    /// </param>
    /// <exception cref="InputException">A range names no input, or is empty.</exception>
    public InputDomain(IReadOnlyList<Field> inputs, IReadOnlyList<InputRange> ranges, bool includesRest = false)
    {
        if (ranges.CountBy(range => range.Input).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new InputException($"'range' is given twice for '{twice}'.");
        }

        var given = ranges.ToDictionary(range => range.Input, range => InSI(range, Find(inputs, range.Input, "range")));
        _kinds = [.. inputs.Select(
            input => new InputKind(input, given.TryGetValue(input.Name, out var range) ? range : null, includesRest))];
        _starts = [.. Enumerable.Range(0, _kinds.Length + 1).Select(i => _kinds[..i].Sum(kind => kind.Length))];
        _coordinates = _kinds.Sum(kind => kind.Coordinates);
    }

    public IReadOnlyList<InputKind> Kinds => _kinds;

    /// <exception cref="InputException">There is no such input.</exception>
    public static Field Find(IReadOnlyList<Field> inputs, string name, string key) =>
        inputs.FirstOrDefault(input => input.Name == name) ?? throw new InputException(
            $"'{key}' names '{name}', which is no input.{Spelling.Hint(name, inputs.Select(input => input.Name))}");

    /// <summary>Probes from all over the domain. Some lie exactly at the ends of ranges, and the first is at rest.</summary>
    public Probes Draw(int count, RandomStream random)
    {
        double[][] coordinates = [.. Enumerable.Range(0, count).Select(_ => Uniform(ref random))];

        // A wide range would leave few probes where the law changes from the form that the data shows to its form far away.
        for (int probe = 2; probe < count; probe += Tuning.Probing.OneNearDataIn)
        {
            SetPlaces(coordinates[probe], kind => kind.PlaceNearData(ref random));
        }

        SetPlaces(coordinates[0], kind => kind.Field.Rank == 0 ? 0.5 : 0);
        return At(coordinates);
    }

    /// <summary>Probes at which no input is zero or extreme.</summary>
    public Probes DrawModerate(int count, RandomStream random)
    {
        double Place(InputKind kind)
        {
            double size = 0.4 + 0.5 * random.NextDouble();
            return !kind.Extent.IsSigned ? size : random.Next(2) == 0 ? (1 - size) / 2 : (1 + size) / 2;
        }

        double[][] coordinates = [.. Enumerable.Range(0, count).Select(_ => Uniform(ref random))];
        Array.ForEach(coordinates, probe => SetPlaces(probe, Place));
        return At(coordinates);
    }

    /// <summary>The probes at some coordinates, each from 0 to 1. Near coordinates give near inputs.</summary>
    public Probes At(double[][] coordinates) => Of(Array.ConvertAll(coordinates, Point), coordinates);

    /// <param name="points">Each holds the components of all inputs, one input after the other.</param>
    /// <param name="coordinates">Where they came from, if they were drawn.</param>
    public Probes Of(IReadOnlyList<double[]> points, double[][]? coordinates = null)
    {
        Field FieldOf(InputKind kind, int i)
        {
            var components = new double[kind.Length][];
            for (int c = 0; c < components.Length; c++)
            {
                int mirror = kind.Field.Symbol.Symmetry == Symmetry.Symmetric ? kind.Field.Type.Permuted(c, [1, 0]) : c;
                components[c] = mirror < c ? components[mirror] : Column(points, _starts[i] + c);
            }

            return new Field(kind.Field.Name, kind.Field.Rank, components, null);
        }

        return new Probes(this, [.. _kinds.Select(FieldOf)], points, coordinates);
    }

    /// <summary>The same point with each component of one input changed.</summary>
    public double[] Move(double[] point, string input, Func<double, double> change)
    {
        int i = Array.FindIndex(_kinds, kind => kind.Field.Name == input);
        return [.. point.Select((value, c) => c >= _starts[i] && c < _starts[i + 1] ? change(value) : value)];
    }

    /// <summary>Such as <c>norm(S) = 12, k = 0.2</c>, in SI.</summary>
    public string Describe(double[] point)
    {
        string Part(InputKind kind, int i) => kind.Field.Rank == 0
            ? $"{kind.Field.Name} = {ExpressionPrinter.Format(point[_starts[i]], 3)}"
            : $"norm({kind.Field.Name}) = {ExpressionPrinter.Format(Kernels.Norm(point.AsSpan(_starts[i], kind.Length)), 3)}";

        return string.Join(", ", _kinds.Select(Part).Where((_, i) => !_kinds[i].IsFixed));
    }

    private static (double Low, double High) InSI(InputRange range, Field input)
    {
        if (!(range.Low <= range.High) || double.IsPositiveInfinity(range.Low) || double.IsNegativeInfinity(range.High))
        {
            throw new InputException($"The 'range' of '{input.Name}' is empty. Write the lower end first.");
        }

        if (input.Rank > 0 && range.Low < 0)
        {
            throw new InputException($"The 'range' of '{input.Name}' is that of its norm, so it cannot start below 0.");
        }

        return input.DeclaredUnit is { } unit ? (unit.ToSI(range.Low), unit.ToSI(range.High)) : (range.Low, range.High);
    }

    private static double[] Column(IReadOnlyList<double[]> points, int component)
    {
        double[] column = Columns.Unset(points.Count);
        for (int p = 0; p < column.Length; p++)
        {
            column[p] = points[p][component];
        }

        return column;
    }

    private double[] Uniform(ref RandomStream random)
    {
        var coordinates = new double[_coordinates];
        for (int c = 0; c < coordinates.Length; c++)
        {
            coordinates[c] = random.NextDouble();
        }

        return coordinates;
    }

    private void SetPlaces(double[] coordinates, Func<InputKind, double> place)
    {
        for (int i = 0, at = 0; i < _kinds.Length; at += _kinds[i++].Coordinates)
        {
            coordinates[at] = place(_kinds[i]);
        }
    }

    // Where a scale such as omega is 0 together with the rates that it scales, no bounded law has a value. Such a scalar is
    // therefore 0 only while all other inputs are not.
    private double[] Point(double[] coordinates)
    {
        var point = new double[_starts[^1]];
        Span<double> ValueOf(int i) => point.AsSpan(_starts[i], _kinds[i].Length);
        int zeros = 0;
        for (int i = 0, at = 0; i < _kinds.Length; at += _kinds[i++].Coordinates)
        {
            _kinds[i].Write(coordinates.AsSpan(at, _kinds[i].Coordinates), ValueOf(i));
            zeros += !_kinds[i].IsFixed && !ValueOf(i).ContainsAnyExcept(0) ? 1 : 0;
        }

        for (int i = 0; i < _kinds.Length && zeros > 1; i++)
        {
            if (_kinds[i].EndsAtZero && ValueOf(i)[0] == 0)
            {
                ValueOf(i)[0] = Math.Sign(_kinds[i].Extent.Low + _kinds[i].Extent.High) * _kinds[i].Extent.Smallest;
                zeros--;
            }
        }

        return point;
    }
}
