using System.Numerics.Tensors;
using Tensite.Numerics;

namespace Tensite.Derivatives;

/// <summary>Small operations on arrays of one value for each row.</summary>
internal static class Arrays
{
    /// <summary>The place of each number in an order of all.</summary>
    public static int[] Inverse(int[] order)
    {
        var places = new int[order.Length];
        for (int place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }

        return places;
    }

    /// <summary>Adds the others to the first, and returns it.</summary>
    public static double[] AddUp(double[][] columns)
    {
        foreach (double[] column in columns.Skip(1))
        {
            TensorPrimitives.Add(columns[0], column, columns[0]);
        }

        return columns[0];
    }

    public static double Deviation(double[] column) =>
        Math.Sqrt(Sums.OfSquares(column, Sums.Of(column) / column.Length) / column.Length);

    public static (double Least, double Most) Range(double[] column)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (double value in column)
        {
            least = value < least ? value : least;
            most = value > most ? value : most;
        }

        return (least, most);
    }
}
