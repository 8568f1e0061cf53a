using System.Runtime.CompilerServices;

namespace Tensite.Search.Evolution.Genetics;

/// <summary>
/// One symbol of a gene. Where a function has a constant c, u stands for its last argument over that argument's root mean
/// square, so that one range of c suits data of any size. Checkpoints hold these numbers.
/// </summary>
internal enum Primitive : byte
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Dot,

    /// <summary>a + c u rms(a).</summary>
    AddScaled,

    /// <summary>The paper's <c>p</c>: its argument times the scalar of its plasmid.</summary>
    Plasmid,
    Reciprocal,
    Square,
    Sqrt,
    Log,

    /// <summary>1 + c u.</summary>
    OnePlus,

    /// <summary>exp(c u).</summary>
    Exp,

    /// <summary>tanh(c u).</summary>
    Tanh,

    /// <summary>a^c.</summary>
    Power,

    /// <summary>Ferreira's <c>?</c>: the next of the gene's random constants.</summary>
    Constant,

    /// <summary>The first terminal of the primitive set. The others follow.</summary>
    Terminal,
}

internal static class PrimitiveCodes
{
    public const int MostTerminals = byte.MaxValue - (int)Primitive.Terminal;

    /// <summary>What a fitted number adds to the complexity, in symbols.</summary>
    public const int NumberCost = 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Arity(this Primitive primitive) =>
        (primitive < Primitive.Plasmid ? 1 : 0) + (primitive < Primitive.Constant ? 1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasConstant(this Primitive primitive) =>
        primitive is Primitive.AddScaled or (>= Primitive.OnePlus and <= Primitive.Power);

    /// <summary>
    /// What a function adds to the complexity. Those that can mimic any curve cost most, or they would be used to.
    /// </summary>
    public static int Cost(this Primitive primitive) => primitive switch
    {
        Primitive.Multiply or Primitive.Divide or Primitive.Dot or Primitive.Reciprocal => 0,
        Primitive.Constant or Primitive.Log => 2,
        Primitive.OnePlus or Primitive.AddScaled or Primitive.Power => 3,
        Primitive.Exp => 5,
        Primitive.Tanh => 7,
        _ => 1,
    };

    public static Primitive Terminal(int index) => Primitive.Terminal + (byte)index;
}
