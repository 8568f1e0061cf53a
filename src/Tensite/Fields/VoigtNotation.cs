using Tensite.Expressions;

namespace Tensite.Fields;

/// <summary>Numbers the pairs of indices of a symmetric tensor in the order xx yy zz yz xz xy.</summary>
internal static class VoigtNotation
{
    public static (int Row, int Column)[] Pairs(int size) =>
        Array.FindAll<(int Row, int Column)>([(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)], pair => pair.Column < size);

    public static int IndexOf(int row, int column) => row == column ? row : 6 - row - column;

    /// <summary>The components of the constant tensor that a Voigt matrix stands for.</summary>
    /// <exception cref="InputException">The matrix has another shape than 6 x 6 or 3 x 6.</exception>
    public static (int Rank, double[][] Components) Expand(double[,] matrix)
    {
        int rank = (matrix.GetLength(0), matrix.GetLength(1)) switch
        {
            (6, 6) => 4,
            (3, 6) => 3,
            var (rows, columns) => throw new InputException(
                $"A Voigt matrix is 6 x 6 for rank 4, or 3 x 6 for rank 3, but this one is {rows} x {columns}."),
        };
        var type = new TensorType(rank, 3, default);
        double[] Entry(int[] at) => [matrix[rank == 4 ? IndexOf(at[0], at[1]) : at[0], IndexOf(at[^2], at[^1])]];
        return (rank, [.. Enumerable.Range(0, type.ComponentCount).Select(type.Indices).Select(Entry)]);
    }
}
