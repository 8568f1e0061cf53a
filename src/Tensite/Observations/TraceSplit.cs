using Tensite.Evaluation;

namespace Tensite.Observations;

/// <summary>
/// Turns a tensor's diagonal into its trace and its deviator. The change is orthogonal and its own inverse, so norms keep
/// their values, but errors that act on the trace alone, or on the deviator alone, then have a variance each.
/// </summary>
internal static class TraceSplit
{
    /// <summary>Reflects the diagonal components of a column, in place, so that the first one holds the trace.</summary>
    public static void Apply(double[] column, int[] components, int size)
    {
        int points = column.Length / components.Length;
        int[] starts = [.. Enumerable.Range(0, size).Select(i => Array.IndexOf(components, i * (size + 1)) * points)];

        // Householder's normal between the first axis and the direction of the identity.
        double[] normal = [.. starts.Select((_, i) => (i == 0 ? 1 : 0) - 1 / Math.Sqrt(size))], along = new double[points];
        for (int i = 0; i < size; i++)
        {
            Kernels.AddScaled(column.AsSpan(starts[i], points), normal[i], along);
        }

        for (int i = 0; i < size; i++)
        {
            Kernels.AddScaled(along, -2 * normal[i] / Kernels.Dot(normal, normal), column.AsSpan(starts[i]));
        }
    }
}
