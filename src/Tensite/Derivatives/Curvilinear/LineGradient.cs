namespace Tensite.Derivatives.Curvilinear;

/// <summary>The gradients of some columns at the regular points of a mesh, from their slopes along its lines.</summary>
internal sealed class LineGradient
{
    public LineGradient(MeshLines lines, double[][] columns, int? degree, ParallelOptions parallel)
    {
        int count = lines.Points.Length;
        double[][] PerAxis() => [.. Enumerable.Range(0, lines.Dimensions).Select(_ => new double[count])];
        Values = Array.ConvertAll(columns, _ => PerAxis());
        SquaredErrors = Array.ConvertAll(columns, _ => PerAxis());
        Lengthwise = new Point[count];
        LengthwiseErrors = new double[count];
        ParallelLoop.For(count, 256, parallel, (first, end) =>
        {
            LineDifference[] along = [.. Values[0].Select(_ => new LineDifference(lines, columns, degree))];
            var gradients = new Point[columns.Length];
            for (int point = first; point < end; point++)
            {
                if (lines.IsRegular(point))
                {
                    Differentiate(point, along, gradients);
                }
            }
        });
    }

    /// <summary>By column, then axis.</summary>
    public double[][][] Values { get; }

    public double[][][] SquaredErrors { get; }

    /// <summary>At each point, the direction of the long side of the cells.</summary>
    public Point[] Lengthwise { get; }

    /// <summary>The squared error of the slope in that direction, summed over the columns.</summary>
    public double[] LengthwiseErrors { get; }

    // The chain rule. Returns the normals to the lines, a row for each.
    private static Matrix Join(LineDifference[] along, Point[] gradients)
    {
        bool isSolid = along.Length == 3;
        Matrix normals = new Matrix(along[0].Tangent, along[1].Tangent, isSolid ? along[2].Tangent : Point.Along(2)).Dual;
        for (int c = 0; c < gradients.Length; c++)
        {
            gradients[c] = along[0].Slopes[c] * normals.X + along[1].Slopes[c] * normals.Y
                + (isSolid ? along[2].Slopes[c] : 0) * normals.Z;
        }

        return normals;
    }

    private void Differentiate(int point, LineDifference[] along, Point[] gradients)
    {
        for (int line = 0; line < along.Length; line++)
        {
            along[line].Start(point, line);
        }

        Matrix normals = Join(along, gradients);

        // The steep slope across the cells comes first, since the error of the others is judged with it.
        for (int line = along.Length - 1; line >= 0; line--)
        {
            along[line].Refine(gradients);
            normals = Join(along, gradients);
        }

        Lengthwise[point] = along[0].Tangent;
        for (int c = 0; c < gradients.Length; c++)
        {
            LengthwiseErrors[point] += along[0].SquaredErrors[c];
            for (int axis = 0; axis < along.Length; axis++)
            {
                Values[c][axis][point] = gradients[c][axis];
                for (int line = 0; line < along.Length; line++)
                {
                    SquaredErrors[c][axis][point] += along[line].SquaredErrors[c] * normals[line][axis] * normals[line][axis];
                }
            }
        }
    }
}
