using Tensite.Units;

namespace Tensite.Expressions;

/// <summary>A literal. Only a fitted material constant has a dimension.</summary>
internal sealed class Number(double value, Dimension dimension = default) : Expression(TensorType.Scalar(dimension))
{
    public double Value { get; } = value;

    public override double? ConstantValue => Dimension.IsNone ? Value : null;

    public override bool IsNonNegative => Value >= 0;
}

/// <summary>A field, constant or definition, with what the data shows about it.</summary>
internal sealed class Symbol(string name, TensorType type, Symmetry symmetry = Symmetry.General, bool nonNegative = false)
    : Expression(type)
{
    public string Name { get; } = name;

    public Symmetry Symmetry { get; } = symmetry;

    /// <summary>What <see cref="Symmetry"/> says of rank 2, for any rank.</summary>
    public IndexSymmetry IndexSymmetry
    {
        get => field ??= IndexSymmetry.Of(Rank, Symmetry);
        init;
    }

    public override bool IsNonNegative { get; } = nonNegative;
}

/// <summary>An unknown scalar constant, to be fitted. Equal names are one constant.</summary>
internal sealed class Parameter(string name, double value = 1) : Expression(TensorType.Scalar())
{
    public string Name { get; } = name;

    /// <summary>The current estimate, which is no part of the text.</summary>
    public double Value { get; } = value;
}

/// <summary>The identity tensor, <c>I</c>.</summary>
internal sealed class Identity(int size) : Expression(new TensorType(2, size, Dimension.None));

/// <summary><c>e_x</c>, <c>e_y</c> or <c>e_z</c>. <see cref="Scope.Axis(int)"/> gives one that no user's name hides.</summary>
internal sealed class UnitVector(int axis, int size) : Expression(new TensorType(1, size, Dimension.None))
{
    public int Axis { get; } = axis;

    public string Name => NameOf(Axis);

    public static string NameOf(int axis) => $"e_{TensorType.AxisNames[axis]}";

    public static bool IsName(string name) => name is "e_x" or "e_y" or "e_z";
}
