using System.Runtime.CompilerServices;
using Tensite.Expressions;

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

    private static readonly int[] Costs = Array.ConvertAll(Enum.GetValues<Primitive>(), CostOf);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Arity(this Primitive primitive) =>
        (primitive < Primitive.Plasmid ? 1 : 0) + (primitive < Primitive.Constant ? 1 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasConstant(this Primitive primitive) =>
        primitive is Primitive.AddScaled or (>= Primitive.OnePlus and <= Primitive.Power);

    /// <summary>What a function adds to the complexity: its price in the table of functions, and its fitted number.</summary>
    public static int Cost(this Primitive primitive) => Costs[(int)primitive];

    public static Primitive Terminal(int index) => Primitive.Terminal + (byte)index;

    private static int CostOf(Primitive primitive)
    {
        int symbols = primitive switch
        {
            Primitive.Multiply or Primitive.Divide or Primitive.Dot or Primitive.Reciprocal or Primitive.Constant => 0,
            Primitive.Power or Primitive.Square => Operator.Power.Row().Price,
            Primitive.Sqrt => Operator.Sqrt.Row().Price,
            Primitive.Log => Operator.Log.Row().Price,
            Primitive.Exp => Operator.Exp.Row().Price,
            Primitive.Tanh => Operator.Tanh.Row().Price,

            // A sum costs a symbol, so that of equal published hosts the one that spells the law most plainly is kept.
            _ => 1,
        };
        bool hasNumber = primitive.HasConstant() || primitive == Primitive.Constant;
        return symbols + (hasNumber ? NumberCost : 0);
    }
}
