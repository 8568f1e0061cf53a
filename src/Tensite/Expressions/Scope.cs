using Tensite.Units;

namespace Tensite.Expressions;

/// <summary>What the names in a text stand for.</summary>
/// <param name="size">The number of space dimensions, which <c>I</c> and the gradient of a scalar take.</param>
/// <param name="names">A name usually stands for a symbol, but any tree will do.</param>
internal sealed class Scope(int size, IReadOnlyDictionary<string, Expression> names)
{
    public Scope(int size, IEnumerable<Symbol> symbols)
        : this(size, symbols.ToDictionary(symbol => symbol.Name, Expression (symbol) => symbol))
    {
    }

    public int Size => size;

    public IReadOnlyDictionary<string, Expression> Names => names;

    /// <summary>What a derivative in space divides by: nothing, where the coordinates are scaled or units are off.</summary>
    public Dimension Length { get; init; } = Dimension.OfLength;

    /// <summary>What <c>ddt</c> divides by.</summary>
    public Dimension Time { get; init; } = Dimension.OfTime;

    /// <summary>The same symbols with the unit check off, for equations whose coefficients carry units.</summary>
    public Scope WithoutUnits() => new(size, names.ToDictionary(
        pair => pair.Key,
        pair => pair.Value is Symbol symbol
            ? new Symbol(symbol.Name, symbol.Type with { Dimension = default }, symbol.Symmetry, symbol.IsNonNegative)
            {
                IndexSymmetry = symbol.IndexSymmetry,
            }
            : pair.Value))
    {
        Length = default,
        Time = default,
    };

    public Scope With(string name, Expression meaning) =>
        new(size, new Dictionary<string, Expression>(names) { [name] = meaning }) { Length = Length, Time = Time };

    /// <summary>
    /// For <c>P_xy</c>, the name <c>P</c>, of which it may be a component. Null for a name without such an end.
    /// </summary>
    public static string? WholeOf(string name)
    {
        int cut = name.LastIndexOf('_');
        ReadOnlySpan<char> axes = name.AsSpan(cut + 1);
        bool namesAxes = axes.Length is > 0 and <= TensorType.HighestRank && !axes.ContainsAnyExcept('x', 'y', 'z');
        return cut > 0 && namesAxes ? name[..cut] : null;
    }

    /// <summary>Whether a text may use this name.</summary>
    public bool Knows(string name) => Find(name) is not null;

    /// <summary>The identity, one of the names, a component of one, or a unit vector: the first of these that fits.</summary>
    public Expression? Find(string name)
    {
        if (name == "I")
        {
            return new Identity(size);
        }

        if (names.TryGetValue(name, out Expression? meaning))
        {
            return meaning;
        }

        if (WholeOf(name) is not { } stem)
        {
            return null;
        }

        int[] axes = [.. name[(stem.Length + 1)..].Select(letter => letter - 'x')];
        if (names.TryGetValue(stem, out Expression? whole) && whole.Rank == axes.Length)
        {
            return axes.Max() < whole.Size ? Component(whole, axes) : null;
        }

        return UnitVector.IsName(name) && axes[0] < size ? new UnitVector(axes[0], size) : null;
    }

    /// <summary>The unit vector along an axis, as a literal where one of the names hides <c>e_x</c> and its like.</summary>
    public Expression Axis(int axis) => Axis(axis, size);

    /// <summary>One component, such as <c>dot(e_x,P@e_y)</c>.</summary>
    public Expression Component(Expression whole, params int[] axes)
    {
        for (int place = axes.Length - 1; place > 0; place--)
        {
            whole = whole.Dot(Axis(axes[place], whole.Size));
        }

        return Axis(axes[0], whole.Size).Dot(whole);
    }

    /// <exception cref="InputException">
    /// The text has a syntax error, an unknown name, or ranks or units that do not fit.
    /// </exception>
    public Expression Parse(string text) => new ExpressionParser(text, this).Parse();

    private Expression Axis(int axis, int length)
    {
        bool isHidden = names.ContainsKey(UnitVector.NameOf(axis)) || names.GetValueOrDefault("e") is { Rank: 1 };
        return isHidden || length != size
            ? new Operation(Operator.List, [.. Enumerable.Range(0, length).Select(i => (Expression)(i == axis ? 1 : 0))])
            : new UnitVector(axis, size);
    }
}
