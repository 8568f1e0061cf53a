using Tensite.Expressions;

namespace Tensite.IO.Export.OpenFoam;

/// <summary>Says in the operations that OpenFOAM has what it has none for, or says that this cannot be done.</summary>
internal static class FoamAlgebra
{
    // A higher power would be a very long product.
    private const int LargestProduct = 6;

    /// <exception cref="InputException">The equation needs what OpenFOAM's field algebra lacks.</exception>
    public static void RequireExpressible(Routine routine)
    {
        foreach (Expression node in routine.Definitions.Append(routine.Target).SelectMany(variable => variable.Value!.Nodes()))
        {
            string? lack = node switch
            {
                { Rank: > 2 } => $"no tensors of rank {node.Rank}",
                Operation { IsSpectral: true } function when Restated(function) is null => "no functions of a tensor",
                Operation { Operator: Operator.MinEigenvalue or Operator.MaxEigenvalue } => "no eigenvalues",
                _ => null,
            };
            if (lack is not null)
            {
                throw new InputException($"OpenFOAM's field algebra has {lack}, which {TypeRules.Quote(node)} needs. "
                    + "Export to C, and call that function for each cell.");
            }
        }
    }

    /// <summary>The same value by other operations, or null where there is no need or no way.</summary>
    public static Expression? Restated(Operation operation)
    {
        Expression a = operation.Arguments[0];
        return operation.Operator switch
        {
            Operator.List => AlongAxes(operation),
            Operator.Permute => operation.IndexOrder[0] == 0 ? a : a.Apply(Operator.Transpose),
            Operator.TensorPower => AsProduct(a, operation.Arguments[1].ConstantValue),
            Operator.Dx or Operator.Dy or Operator.Dz =>
                new Operation(Operator.Advect, new UnitVector(operation.Operator - Operator.Dx, Math.Max(a.Size, 1)), a),
            _ => null,
        };
    }

    /// <summary>By Cayley-Hamilton, since the 3 x 3 tensor that holds a plane one is singular.</summary>
    public static Expression InPlane(Operator op, Expression a)
    {
        Expression trace = a.Apply(Operator.Trace), identity = new Identity(a.Size);
        Expression determinant = a.Size == 1 ? trace : 0.5 * (trace.Pow(2) - a.Dot(a).Apply(Operator.Trace));
        return op == Operator.Deviator ? a - trace / a.Size * identity
            : op == Operator.Determinant ? determinant
            : (a.Size == 1 ? identity : trace * identity - a) / determinant;
    }

    private static Expression AlongAxes(Operation list)
    {
        Expression Along(Expression entry, int axis) => entry.Rank == 0
            ? entry * new UnitVector(axis, list.Size)
            : new Operation(Operator.Outer, new UnitVector(axis, list.Size), entry);
        return list.Arguments.Select(Along).Where((_, axis) => !list.Arguments[axis].IsZero)
            .DefaultIfEmpty(Along(list.Arguments[0], 0)).Aggregate((sum, next) => sum + next);
    }

    private static Expression? AsProduct(Expression tensor, double? exponent)
    {
        if (exponent is not { } power || !double.IsInteger(power) || Math.Abs(power) > LargestProduct)
        {
            return null;
        }

        return Enumerable.Repeat(power < 0 ? tensor.Apply(Operator.Inverse) : tensor, (int)Math.Abs(power))
            .DefaultIfEmpty(new Identity(tensor.Size)).Aggregate((product, next) => product.Dot(next));
    }
}
