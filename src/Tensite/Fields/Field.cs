using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Tensite.Expressions;
using Tensite.Fields;
using Tensite.Units;

namespace Tensite;

/// <summary>
/// A named scalar, vector or tensor at a number of points, held in SI. Immutable, and safe to share between threads.
/// </summary>
public sealed class Field
{
    private Symbol? _symbol;

    /// <summary>Takes the arrays over: row by row, in SI. Equal components may share one array.</summary>
    internal Field(string name, int rank, double[][] components, Unit? declaredUnit, double resolution = Rounding.OfDouble)
    {
        int size = rank > 1 ? (int)Math.Round(Math.Pow(components.Length, 1.0 / rank)) : components.Length;
        (Name, Components, DeclaredUnit, Resolution) = (name, components, declaredUnit, resolution);
        Type = TensorType.Of(rank, size, declaredUnit?.Dimension ?? default);
    }

    /// <summary>The name by which equations refer to it.</summary>
    public string Name { get; }

    /// <summary>The number of indices: 0 for a scalar, 1 for a vector, and 2 to 4 for a tensor.</summary>
    public int Rank => Type.Rank;

    /// <summary>The number of points. A field with one point is a constant, and holds at every point of the others.</summary>
    public int Count => Components[0].Length;

    /// <summary>The SI unit of the values, or null for a field that was given none.</summary>
    public string? Unit => DeclaredUnit?.Dimension.ToString();

    internal TensorType Type { get; }

    /// <summary>Whether it came from <see cref="Declared"/>, and so holds no data.</summary>
    internal bool IsDeclared { get; private set; }

    internal int Size => Type.Size;

    internal Dimension Dimension => Type.Dimension;

    internal double[][] Components { get; }

    internal bool IsZero => Array.TrueForAll(Components, component => !component.AsSpan().ContainsAnyExcept(0));

    /// <summary>The unit in which the values came, or null if none was given.</summary>
    internal Unit? DeclaredUnit { get; }

    /// <summary>The largest relative rounding error of the numbers that the values came from.</summary>
    internal double Resolution { get; }

    /// <summary>The field as a leaf of expressions, with the symmetry and sign that its values show.</summary>
    internal Symbol Symbol => _symbol ??= FieldTraits.SymbolOf(this);

    /// <summary>Those that its index symmetries leave free, each with the number of components that it stands for.</summary>
    internal IndependentComponent[] IndependentComponents => Symbol.IndexSymmetry.IndependentComponents(Size);

    /// <summary>A scalar, from one value per point.</summary>
    /// <param name="name">Letters, digits and underscores, other than <c>I</c>.</param>
    /// <param name="unit">
    /// Such as <c>kg/(m s)</c>; <c>1</c> for a pure number; null on every field to turn the unit check off.
    /// </param>
    /// <param name="values">They are copied.</param>
    /// <exception cref="InputException">The name or the unit is not valid.</exception>
    public static Field Scalar(string name, string? unit, params ReadOnlySpan<double> values) =>
        FromCaller(name, 0, [values.ToArray()], unit);

    /// <summary>A vector, from an array indexed by point and by component (1 to 3).</summary>
    /// <inheritdoc cref="Scalar"/>
    public static Field Vector(string name, string? unit, double[,] values) => FromArray(name, values, unit);

    /// <summary>A tensor, from an array indexed by point, row and column (1 x 1 to 3 x 3).</summary>
    /// <inheritdoc cref="Scalar"/>
    public static Field Tensor(string name, string? unit, double[,,] values) => FromArray(name, values, unit);

    /// <summary>A tensor of rank 3, from an array indexed by point and then by its three indices.</summary>
    /// <inheritdoc cref="Scalar"/>
    public static Field Tensor(string name, string? unit, double[,,,] values) => FromArray(name, values, unit);

    /// <summary>A tensor of rank 4, from an array indexed by point and then by its four indices.</summary>
    /// <inheritdoc cref="Scalar"/>
    public static Field Tensor(string name, string? unit, double[,,,,] values) => FromArray(name, values, unit);

    /// <summary>
    /// A constant tensor from its Voigt matrix, in the order xx yy zz yz xz xy and without factors of 2. A 6 x 6 matrix gives
    /// rank 4, with C_ijkl = C_IJ. A 3 x 6 matrix gives rank 3, with e_ijk = e_iJ.
    /// </summary>
    /// <inheritdoc cref="Scalar"/>
    public static Field Voigt(string name, string? unit, double[,] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        (int rank, double[][] components) = VoigtNotation.Expand(values);
        return FromCaller(name, rank, components, unit);
    }

    /// <summary>A target that is not stored. It has a name, a kind and a unit, and its values mean nothing.</summary>
    /// <param name="name">Letters, digits and underscores, other than <c>I</c>.</param>
    /// <param name="unit">As for any other field.</param>
    /// <param name="rank">0 to 4.</param>
    /// <param name="dimension">The number of space dimensions: 1 to 3.</param>
    /// <param name="symmetric">Whether the order of its indices makes no difference.</param>
    /// <exception cref="InputException">One of these is not valid.</exception>
    public static Field Declared(string name, string? unit, int rank, int dimension = 3, bool symmetric = false)
    {
        if (rank is < 0 or > TensorType.HighestRank || dimension is < 1 or > TensorType.LargestSize || (symmetric && rank < 2))
        {
            throw new InputException($"'{name}' needs a rank of 0 to 4 and 1 to 3 dimensions. Only a tensor can be symmetric.");
        }

        // The traits of a field are read from its values, so these are positive and differ wherever they may.
        TensorType type = TensorType.Of(rank, dimension, default);
        double[] Value(int component) => [1 + (symmetric ? type.Component([.. type.Indices(component).Order()]) : component)];
        Field field = FromCaller(name, rank, [.. Enumerable.Range(0, type.ComponentCount).Select(Value)], unit);
        field.IsDeclared = true;
        return field;
    }

    /// <summary>One component at every point, in SI. Indices count from 0; those beyond the rank must be 0.</summary>
    public ReadOnlySpan<double> Component(int row = 0, int column = 0)
    {
        if (Rank > 2)
        {
            throw new InvalidOperationException($"'{Name}' has {Rank} indices. Use {nameof(ComponentAt)}.");
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)(Rank > 0 ? Size : 1), nameof(row));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)(Rank > 1 ? Size : 1), nameof(column));
        return Components[Rank == 2 ? row * Size + column : row];
    }

    /// <summary>
    /// One component of a field of any rank at every point, in SI. It takes as many indices as the rank, from 0.
    /// </summary>
    public ReadOnlySpan<double> ComponentAt(params ReadOnlySpan<int> indices)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(indices.Length, Rank, nameof(indices));
        foreach (int index in indices)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Size, nameof(indices));
        }

        return Components[Type.Component(indices)];
    }

    /// <summary>
    /// Converts stored values to SI and notes their rounding. The given arrays are never changed, but may be shared.
    /// </summary>
    internal static Field FromStored(string name, int rank, double[][] components, Unit? unit)
    {
        var stored = new Field(name, rank, components, unit, components.Distinct().Max(column => Rounding.Of(column)));
        return unit is null or { IsSI: true } ? stored : stored.Map(column => Array.ConvertAll(column, unit.ToSI));
    }

    /// <summary>Applies a function to each array once, so that shared components stay shared.</summary>
    internal Field Map(Func<double[], double[]> function)
    {
        var mapped = new double[Components.Length][];
        for (int c = 0; c < mapped.Length; c++)
        {
            mapped[c] = mapped[Array.IndexOf(Components, Components[c])] ?? function(Components[c]);
        }

        return new Field(Name, Rank, mapped, DeclaredUnit, Resolution);
    }

    /// <summary>The chosen points. A constant stays one. What all the points show about symmetry and sign still holds.</summary>
    internal Field Rows(int[] rows)
    {
        Field chosen = Count == 1 ? this : Map(column => Array.ConvertAll(rows, row => column[row]));
        chosen._symbol = Symbol;
        return chosen;
    }

    /// <summary>A constant, written out at every point.</summary>
    internal Field Broadcast(int count) => Count == count ? this : Map(column => [.. Enumerable.Repeat(column[0], count)]);

    /// <summary>The same values, held to have this symmetry whatever they show.</summary>
    internal Field As(Symmetry symmetry) =>
        new(Name, Rank, Components, DeclaredUnit, Resolution) { _symbol = new(Name, Type, symmetry) };

    /// <summary>The same values, with the symmetry and sign of the rows that they were taken from.</summary>
    internal Field As(Symbol symbol) => new(Name, Rank, Components, DeclaredUnit, Resolution) { _symbol = symbol };

    internal Field Named(string name) => new(name, Rank, Components, DeclaredUnit, Resolution);

    private static Field FromArray(string name, Array values, string? unit)
    {
        ArgumentNullException.ThrowIfNull(values);
        var type = new TensorType(values.Rank - 1, values.GetLength(1), default);
        bool isSquare = Enumerable.Range(1, type.Rank).All(axis => values.GetLength(axis) == type.Size);
        if (!isSquare || type.Size is < 1 or > TensorType.LargestSize)
        {
            throw new InputException(
                $"Field '{name}' needs the point as its first index, then 1 to 3 components along each other one.");
        }

        ReadOnlySpan<double> flat = MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(values)), values.Length);
        double[][] components = [.. Enumerable.Range(0, type.ComponentCount).Select(_ => new double[values.GetLength(0)])];
        for (int at = 0; at < flat.Length; at++)
        {
            components[at % components.Length][at / components.Length] = flat[at];
        }

        return FromCaller(name, type.Rank, components, unit);
    }

    private static Field FromCaller(string name, int rank, double[][] components, string? unit)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Lexer.IsName(name) && name != "I"
            ? FromStored(name, rank, components, unit is null ? null : Units.Unit.Parse(unit))
            : throw new InputException(
                $"'{name}' cannot name a field. Use letters, digits and '_', and not 'I', which is the identity.");
    }
}
