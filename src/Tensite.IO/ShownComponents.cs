namespace Tensite.IO;

/// <summary>The components of a field that tables and figures show.</summary>
internal static class ShownComponents
{
    /// <summary>
    /// All of them, row by row, except that indices which may change places are sorted: a symmetric tensor is its upper triangle.
    /// </summary>
    public static int[] Of(Field field)
    {
        IEnumerable<int> places = Enumerable.Range(0, field.Rank);
        (int First, int Second)[] pairs = [.. places.SelectMany(first => places.Skip(first + 1).Select(second => (first, second)))
            .Where(pair => field.Symbol.IndexSymmetry.IsSymmetricIn(pair.first, pair.second))];
        bool IsSorted(int[] indices) => Array.TrueForAll(pairs, pair => indices[pair.First] <= indices[pair.Second]);
        return [.. Enumerable.Range(0, field.Components.Length).Where(index => IsSorted(field.Type.Indices(index)))];
    }
}
