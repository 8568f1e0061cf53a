using Tensite.IO.Problems.Naming;

namespace Tensite.IO.Problems.Loading;

/// <summary>
/// Tells whether a stored tensor is the transposed gradient of a stored vector. Between neighbouring points the vector changes by
/// the mean gradient times the step, so a few hundred such pairs settle it, and no derivative is taken.
/// </summary>
internal sealed class StoredGradient
{
    // The neighbours of a hundred points are sought among this many rows, which takes some hundredths of a second.
    private const int Centres = 100, Neighbours = 6, MostRows = 100_000;

    // The transposed reading must explain most of the differences, and leave half of what the stored one does.
    private const double LargestError = 0.4, ErrorRatio = 2;

    private readonly CaseData _data;
    private readonly double[][] _axes;
    private readonly int[] _directions;
    private readonly Lazy<(int From, int To)[]> _pairs;

    public StoredGradient(CaseData data, int[] directions)
    {
        (_data, _directions) = (data, directions);
        _axes = [.. data.Space.Select(axis => axis.Components[0])];
        _pairs = new(Pairs);
    }

    /// <summary>The name of the vector whose transposed gradient the tensor is, if there is one.</summary>
    public string? TransposeOf(Field tensor, IEnumerable<StoredField> stored)
    {
        bool isCandidate = tensor is { Rank: 2, Count: > Neighbours } && tensor.Symbol.Symmetry == Expressions.Symmetry.General;
        if (!isCandidate || _axes.Length == 0)
        {
            return null;
        }

        int rows = _data.Rows?[^1] + 1 ?? _data.Count;
        IEnumerable<StoredField> vectors = stored.Where(field => field is { Rank: 1, Fault: null } && field.Size >= tensor.Size
            && field.Columns.All(column => column.Values.Length >= rows));
        return vectors.FirstOrDefault(vector =>
            Error(tensor, vector, transposed: true) is < LargestError and double error
            && ErrorRatio * error < Error(tensor, vector, transposed: false))?.Name;
    }

    // The sine of the angle between the true and the predicted changes, so that the vector's unit plays no part.
    private double Error(Field tensor, StoredField vector, bool transposed)
    {
        double product = 0, ofVector = 0, ofTensor = 0;
        foreach ((int from, int to) in _pairs.Value)
        {
            for (int i = 0; i < tensor.Size; i++)
            {
                double[]? values = vector.Components[i]?.Values;
                double change = values is null ? 0 : values[_data.Rows?[to] ?? to] - values[_data.Rows?[from] ?? from],
                    predicted = 0;
                foreach ((double[] axis, int j) in _axes.Zip(_directions).Where(axis => axis.Second < tensor.Size))
                {
                    double[] component = tensor.Components[transposed ? j * tensor.Size + i : i * tensor.Size + j];
                    predicted += (component[from] + component[to]) / 2 * (axis[to] - axis[from]);
                }

                (product, ofVector, ofTensor) =
                    (product + change * predicted, ofVector + change * change, ofTensor + predicted * predicted);
            }
        }

        return Math.Sqrt(1 - Math.Min(1, product * product / (ofVector * ofTensor)));
    }

    private (int From, int To)[] Pairs()
    {
        int rows = Math.Min(_data.Count, MostRows);
        double[]? time = _data.Time?.Components[0];
        IEnumerable<(int, int)> Around(int centre)
        {
            var distances = new double[rows];
            foreach (double[] axis in _axes)
            {
                for (int row = 0; row < rows; row++)
                {
                    distances[row] += (axis[row] - axis[centre]) * (axis[row] - axis[centre]);
                }
            }

            return Enumerable.Range(0, rows).Where(row => distances[row] > 0 && time?[row] == time?[centre])
                .OrderBy(row => distances[row]).Take(Neighbours).Select(row => (centre, row));
        }

        return [.. RandomStream.For(0).Sample(rows, Centres).SelectMany(Around)];
    }
}
