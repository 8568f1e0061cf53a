using Tensite.Numerics;

namespace Tensite.Derivatives.Curvilinear;

/// <summary>
/// The difference along one mesh line at one point. Values and coordinates get the same weights, so a linear field is exact
/// on any line, and nothing leaks from across a wall layer into the derivative along it. One thread uses it again and again.
/// </summary>
/// <param name="lines">The mesh.</param>
/// <param name="columns">The values.</param>
/// <param name="degree">Null to take the degree, the parameter and the side that promise the least error.</param>
internal sealed class LineDifference(MeshLines lines, double[][] columns, int? degree)
{
    private const int UsualDegree = 4, MostNodes = 11;

    // A one-sided stencil is tried above this relative error, as beside a kink, and taken if it has this share of the square.
    private const double Rough = 1e-5, SidedPreference = 0.05;

    // The least of several estimates is too low by chance.
    private const double Caution = 2;

    private readonly int _width = (degree ?? UsualDegree) + 3;
    private readonly int[] _ahead = new int[MostNodes], _behind = new int[MostNodes], _nodes = new int[MostNodes];
    private readonly double[] _index = new double[MostNodes], _chord = new double[MostNodes];

    // Row k has the weights of the polynomial through the first k + 1 nodes.
    private readonly double[] _weights = new double[MostNodes * MostNodes], _top = new double[MostNodes];
    private readonly double[] _errors = new double[MostNodes * columns.Length];

    // Of each node from the point itself: its place, and then its value in each column.
    private readonly Point[] _offsets = new Point[MostNodes];
    private readonly double[] _changes = new double[MostNodes * columns.Length];
    private int _point, _countAhead, _countBehind, _count;

    /// <summary>A unit vector.</summary>
    public Point Tangent { get; private set; }

    /// <summary>Of each column along the tangent.</summary>
    public double[] Slopes { get; } = new double[columns.Length];

    public double[] SquaredErrors { get; } = new double[columns.Length];

    /// <summary>Moves to a point, and takes a plain difference there.</summary>
    public void Start(int point, int line)
    {
        _point = point;
        (_countAhead, _countBehind) = lines.Follow(point, line, _ahead.AsSpan(0, _width - 1), _behind.AsSpan(0, _width - 1));
        Gather(_countAhead, _countBehind, most: 3);
        Weigh(_chord);
        Take(_count - 1);
    }

    /// <summary>Takes the best difference.</summary>
    /// <param name="gradients">Roughly, of each column. An error of the tangent counts by the change that it stands for.</param>
    public void Refine(Point[] gradients)
    {
        Gather(_countAhead, _countBehind, _width);
        double least = Offer(_index, gradients, double.PositiveInfinity);
        if (degree is not null)
        {
            return;
        }

        // The index suits a wall layer that its mesh follows, and the length a jump in the spacing.
        least = Offer(_chord, gradients, least);
        double size = 0;
        foreach (double slope in Slopes)
        {
            size += slope * slope;
        }

        for (int side = 0; side < 2 && least > Rough * Rough * size; side++)
        {
            if ((side == 0 ? _countAhead : _countBehind) == _width - 1 && Math.Min(_countAhead, _countBehind) > 0)
            {
                Gather(side == 0 ? _countAhead : 0, side == 0 ? 0 : _countBehind, _width);
                double bar = SidedPreference * least, sided = Offer(_chord, gradients, Offer(_index, gradients, bar));
                least = sided < bar ? sided : least;
            }
        }
    }

    // The point itself, and then the others from either side in turn.
    private void Gather(int ahead, int behind, int most)
    {
        (_nodes[0], _index[0], _chord[0], _count) = (_point, 0, 0, 1);
        Span<double> lengths = [0, 0];
        for (int step = 0; step < Math.Max(ahead, behind); step++)
        {
            for (int side = 0; side < 2 && _count < most; side++)
            {
                (int[] points, int available, int sign) = side == 0 ? (_ahead, ahead, 1) : (_behind, behind, -1);
                if (step < available)
                {
                    lengths[side] += (lines.Points[points[step]] - lines.Points[step == 0 ? _point : points[step - 1]]).Length;
                    (_nodes[_count], _index[_count], _chord[_count]) = (points[step], sign * (step + 1), sign * lengths[side]);
                    _count++;
                }
            }
        }

        for (int j = 1; j < _count; j++)
        {
            _offsets[j] = lines.Points[_nodes[j]] - lines.Points[_point];
            for (int c = 0; c < columns.Length; c++)
            {
                _changes[c * MostNodes + j] = columns[c][_nodes[j]] - columns[c][_point];
            }
        }
    }

    // Newton's form: each degree adds a divided difference times the slope of its node polynomial. The last stays in _top.
    private void Weigh(double[] parameter)
    {
        double unit = 1 / Math.Abs(parameter[1]), slope = 1;
        _top[0] = 1;
        for (int k = 1; k < _count; k++)
        {
            double own = 1;
            for (int j = 0; j < k; j++)
            {
                double gap = (parameter[k] - parameter[j]) * unit;
                (_top[j], own) = (-_top[j] / gap, own * gap);
            }

            _top[k] = 1 / own;
            for (int j = 0; j <= k; j++)
            {
                _weights[k * MostNodes + j] = (j < k ? _weights[(k - 1) * MostNodes + j] : 0) + slope * _top[j];
            }

            slope *= -parameter[k] * unit;
        }
    }

    // Takes the best degree for this parameter if its squared error is below the bar. Returns the lesser of the two.
    private double Offer(double[] parameter, Point[] gradients, double bar)
    {
        Weigh(parameter);
        int last = _count - 1, highest = Math.Min(degree ?? UsualDegree, degree is null ? Math.Max(last - 1, 1) : last);
        int lowest = degree is null ? Math.Min(2, highest) : highest;
        Judge(gradients, lowest, highest);
        for (int k = highest; k >= lowest; k--)
        {
            Point tangent = TangentOf(k);
            double scale = Caution / tangent.Dot(tangent), total = 0;
            for (int c = 0; c < columns.Length; c++)
            {
                total += _errors[c * MostNodes + k] *= scale;
            }

            if (total < bar)
            {
                bar = total;
                Take(k);
                for (int c = 0; c < columns.Length; c++)
                {
                    SquaredErrors[c] = _errors[c * MostNodes + k];
                }
            }
        }

        return bar;
    }

    // Truncation shows in what the next two degrees would change, and noise in the highest difference.
    private void Judge(Point[] gradients, int lowest, int highest)
    {
        Span<double> rest = stackalloc double[MostNodes], slopes = stackalloc double[MostNodes];
        Span<double> gains = stackalloc double[MostNodes];
        double topGain = Sums.OfSquares(_top.AsSpan(0, _count));
        for (int k = lowest; k <= highest; k++)
        {
            gains[k] = Sums.OfSquares(_weights.AsSpan(k * MostNodes, k + 1)) / topGain;
        }

        for (int c = 0; c < columns.Length; c++)
        {
            Point gradient = gradients[c];
            double top = 0;
            for (int j = 1; j < _count; j++)
            {
                rest[j] = _changes[c * MostNodes + j] - gradient.Dot(_offsets[j]);
                top += _top[j] * rest[j];
            }

            for (int j = Math.Max(1, lowest - 1); j < _count; j++)
            {
                ReadOnlySpan<double> weights = _weights.AsSpan(j * MostNodes, j + 1);
                double slope = 0;
                for (int i = 1; i < weights.Length; i++)
                {
                    slope += weights[i] * rest[i];
                }

                slopes[j] = slope;
            }

            for (int k = lowest; k <= highest; k++)
            {
                double next = slopes[k + 1 < _count ? k + 1 : k - 1] - slopes[k];
                double after = k + 2 < _count ? slopes[k + 2] - slopes[k + 1] : 0;
                _errors[c * MostNodes + k] = _count > 2 ? next * next + after * after + gains[k] * top * top : 0;
            }
        }
    }

    private Point TangentOf(int k)
    {
        Point tangent = default;
        for (int j = 1; j <= k; j++)
        {
            tangent += _weights[k * MostNodes + j] * _offsets[j];
        }

        return tangent;
    }

    private void Take(int k)
    {
        Point tangent = TangentOf(k);
        double length = tangent.Length;
        Tangent = 1 / length * tangent;
        for (int c = 0; c < columns.Length; c++)
        {
            double change = 0;
            for (int j = 1; j <= k; j++)
            {
                change += _weights[k * MostNodes + j] * _changes[c * MostNodes + j];
            }

            Slopes[c] = change / length;
        }
    }
}
