using Tensite.Evaluation;
using Tensite.Numerics;

namespace Tensite.Constraints;

/// <summary>The least-squares solution under linear constraints.</summary>
/// <param name="Values">The unknowns.</param>
/// <param name="Excess">What the constraints add to the sum of squares.</param>
/// <param name="Active">The constraints that hold as equalities.</param>
internal sealed record QuadraticSolution(double[] Values, double Excess, int[] Active);

/// <summary>
/// Least squares under linear constraints, by the dual active-set method of Goldfarb and Idnani. It starts from the free solution
/// and takes in one broken constraint at a time, which suits a few unknowns and hundreds of constraints.
/// </summary>
internal sealed class QuadraticProgram
{
    // Of a squared length: what the Gram matrix resolves, and below which a normal lies in the span of the active ones.
    private const double DependentColumn = 1e-14, DependentNormal = 1e-18;

    // Constraints are scaled to a size near 1, so this is their rounding.
    private const double Tolerance = 1e-13;

    private const int StepsPerUnknown = 20;

    private readonly Cholesky _factor;
    private readonly double[] _shift;
    private readonly List<(int Row, double[] Normal)> _active = [];
    private readonly List<double> _multipliers = [];
    private readonly int _equalities;

    private QuadraticProgram(double[][] gram, int equalities)
    {
        (_factor, _shift, _equalities) = (new Cholesky(gram.Length, DependentColumn), new double[gram.Length], equalities);
        for (int i = 0; i < gram.Length; i++)
        {
            gram[i].AsSpan(0, i + 1).CopyTo(_factor.Row(i));
        }

        _factor.Factor();
    }

    /// <summary>Minimises x'Gx - 2 x's where Ax reaches the bounds. Null if no x does.</summary>
    /// <param name="gram">G, with a diagonal near 1.</param>
    /// <param name="slope">s.</param>
    /// <param name="columns">A, as one column for each unknown.</param>
    /// <param name="bounds">One for each row of A.</param>
    /// <param name="equalities">So many leading rows must equal their bounds. They must be independent.</param>
    public static QuadraticSolution? Solve(
        double[][] gram, double[] slope, double[][] columns, double[] bounds, int equalities = 0) =>
        new QuadraticProgram(gram, equalities).Solve(slope, columns, bounds);

    // In the coordinates of the Cholesky factor, the task is to find the shortest shift from the free solution.
    private QuadraticSolution? Solve(double[] slope, double[][] columns, double[] bounds)
    {
        double[] free = [.. slope], values = new double[slope.Length], shortfalls = new double[bounds.Length];
        _factor.SolveLower(free);
        for (int step = 0; step <= StepsPerUnknown * slope.Length; step++)
        {
            Kernels.Combine(free, 1, _shift, 1, values);
            _factor.SolveUpper(values);
            bounds.CopyTo(shortfalls, 0);
            for (int j = 0; j < values.Length; j++)
            {
                Kernels.AddScaled(columns[j], -values[j], shortfalls);
            }

            int row = step < _equalities ? step : MostBroken(shortfalls);
            if (row < 0)
            {
                return new QuadraticSolution(values, Kernels.Dot(_shift, _shift), [.. _active.Select(one => one.Row)]);
            }

            double sign = shortfalls[row] < 0 ? -1 : 1;
            double[] normal = Array.ConvertAll(columns, column => sign * column[row]);
            _factor.SolveLower(normal);
            if (!TakeIn(row, normal, sign * shortfalls[row]))
            {
                break;
            }
        }

        return null;
    }

    private int MostBroken(double[] shortfalls)
    {
        _active.ForEach(one => shortfalls[one.Row] = 0);
        (int worst, double largest) = (-1, Tolerance);
        for (int row = _equalities; row < shortfalls.Length; row++)
        {
            if (shortfalls[row] > largest)
            {
                (worst, largest) = (row, shortfalls[row]);
            }
        }

        return worst;
    }

    // Moves towards the constraint, and lets go of each active one whose multiplier falls to zero on the way.
    private bool TakeIn(int row, double[] normal, double shortfall)
    {
        for (double multiplier = 0; ;)
        {
            (double[] direction, double[] along) = Split(normal);
            double square = Kernels.Dot(direction, direction);
            double length = square > DependentNormal * Kernels.Dot(normal, normal) ? shortfall / square : double.PositiveInfinity;
            int leaving = -1;
            for (int i = 0; i < along.Length; i++)
            {
                if (_active[i].Row >= _equalities && along[i] > 0 && _multipliers[i] / along[i] < length)
                {
                    (leaving, length) = (i, _multipliers[i] / along[i]);
                }
            }

            if (!double.IsFinite(length))
            {
                return false;
            }

            Kernels.AddScaled(direction, length, _shift);
            (multiplier, shortfall) = (multiplier + length, shortfall - length * square);
            for (int i = 0; i < along.Length; i++)
            {
                _multipliers[i] -= length * along[i];
            }

            if (leaving < 0)
            {
                _active.Add((row, normal));
                _multipliers.Add(multiplier);
                return true;
            }

            _active.RemoveAt(leaving);
            _multipliers.RemoveAt(leaving);
        }
    }

    // By Gram-Schmidt: the part of a normal outside the span of the active ones, and its weights on those.
    private (double[] Outside, double[] Weights) Split(double[] normal)
    {
        int count = _active.Count;
        double[][] parts = new double[count + 1][], weights = new double[count + 1][];
        for (int i = 0; i <= count; i++)
        {
            (parts[i], weights[i]) = ([.. i < count ? _active[i].Normal : normal], new double[count]);
            for (int j = 0; j < i; j++)
            {
                double share = Sums.Dot(parts[j], parts[i]) / Sums.Dot(parts[j], parts[j]);
                Kernels.AddScaled(parts[j], -share, parts[i]);
                Kernels.AddScaled(weights[j], -share, weights[i]);
                weights[i][j] += share;
            }
        }

        return (parts[count], weights[count]);
    }
}
