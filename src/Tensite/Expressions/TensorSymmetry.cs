using Tensite.Expressions.Canonical;

namespace Tensite.Expressions;

/// <summary>Tells from a tree alone whether a tensor of rank 2 is symmetric.</summary>
internal static class TensorSymmetry
{
    public static bool IsSymmetric(Expression tensor) => IsPlainlySymmetric(tensor) || tensor switch
    {
        Operation { Operator: Operator.Inverse } => IsSymmetric(tensor.Arguments[0]),
        Operation { Operator: Operator.Add or Operator.Subtract or Operator.Multiply or Operator.Divide }
            when tensor.Arguments.All(part => part.Rank == 0 || IsSymmetric(part)) => true,
        _ => Polynomial.Of(tensor.Apply(Operator.Skew)).Terms.Count == 0,
    };

    /// <summary>Without expanding any product.</summary>
    public static bool IsPlainlySymmetric(Expression tensor) => tensor switch
    {
        Symbol symbol => symbol.Symmetry == Symmetry.Symmetric,
        Identity or Operation { Operator: Operator.Sym } or Operation { IsSpectral: true } => true,
        Operation { Operator: Operator.List } => IsMirrored(tensor.Arguments),
        Operation { Operator: Operator.Dot or Operator.DoubleDot } => IsSymmetricIn(tensor, 0, 1),
        _ => false,
    };

    // Two free indices of a product may change places if both come from one factor, and may do so there.
    private static bool IsSymmetricIn(Expression tensor, int first, int second)
    {
        switch (tensor)
        {
            case Symbol symbol:
                return symbol.IndexSymmetry.IsSymmetricIn(first, second);
            case Identity or Operation { Operator: Operator.Sym }:
                return true;
            case Operation { Operator: Operator.Permute } permuted:
                return IsSymmetricIn(tensor.Arguments[0], permuted.IndexOrder[first], permuted.IndexOrder[second]);
            case Operation { Operator: Operator.Dot or Operator.DoubleDot or Operator.Outer, Arguments: [var left, var right] }:
                int contracted = (left.Rank + right.Rank - tensor.Rank) / 2, kept = left.Rank - contracted;
                return Math.Max(first, second) < kept ? IsSymmetricIn(left, first, second)
                    : Math.Min(first, second) >= kept
                        && IsSymmetricIn(right, first - kept + contracted, second - kept + contracted);
            default:
                return false;
        }
    }

    private static bool IsMirrored(IReadOnlyList<Expression> rows) =>
        rows.All(row => row is Operation { Operator: Operator.List })
        && Enumerable.Range(0, rows.Count).All(
            i => Enumerable.Range(0, i).All(j => rows[i].Arguments[j].Text == rows[j].Arguments[i].Text));
}
