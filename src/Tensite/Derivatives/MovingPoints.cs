using Tensite.Derivatives.Clouds;
using Tensite.Derivatives.Grids;
using Tensite.Fields;
using Tensite.Numerics;

namespace Tensite.Derivatives;

/// <summary>
/// The time derivative at fixed places, where the points differ from one snapshot to the next. The snapshots before and after
/// are interpolated to each point's place, and those values are differenced in time.
/// </summary>
internal sealed class MovingPoints : IScheme
{
    private const int Window = 5;

    private const string Notice = "The points differ between times, so ddt is taken at fixed places, not along their paths.";

    private readonly Domain _domain;
    private readonly DerivativeOptions _options;
    private readonly ParallelOptions _parallel;
    private readonly (double Time, int[] Rows)[] _snapshots;

    private MovingPoints(Domain domain, Adjacency rowsOfTime, DerivativeOptions options, ParallelOptions parallel)
    {
        (_domain, _options, _parallel) = (domain, options, parallel);
        _snapshots = [.. Enumerable.Range(0, rowsOfTime.Starts.Length - 1)
            .Select(time => (Time: domain.Time![rowsOfTime[time][0]], rowsOfTime[time].ToArray())).OrderBy(one => one.Time)];
    }

    public string Layout => "the rows are snapshots of points that move";

    /// <summary>Null unless there are three snapshots or more, each with enough points to interpolate.</summary>
    public static MovingPoints? Find(Domain domain, DerivativeOptions options, ParallelOptions parallel)
    {
        var (timeOfRow, count) = Groups.OfEqualRows([domain.Time!]);
        Adjacency rows = Groups.Of(timeOfRow, count);
        bool areFull = Enumerable.Range(0, count).All(time => rows[time].Length >= Cloud.LeastPoints(domain.Coordinates.Count));
        return count >= 3 && areFull ? new(domain, rows, options, parallel) : null;
    }

    public Estimate[] Differentiate(DerivativeKind kind, double[][] columns)
    {
        double[][] PerColumn() => Array.ConvertAll(columns, column => new double[column.Length]);
        double[][] rates = PerColumn(), lastTerms = PerColumn();
        double[] errors = new double[columns.Length];
        double[][] places = [.. _domain.Coordinates];
        for (int source = 0; source < _snapshots.Length; source++)
        {
            int[] own = _snapshots[source].Rows;
            Adjacency? links = _domain.Neighbours is null ? null : Groups.Among(own, _domain.Neighbours);
            var cloud = new Cloud(Array.ConvertAll(places, column => Indexing.Take(column, own)), links, _parallel);
            double[][] ofSnapshot = Array.ConvertAll(columns, column => Indexing.Take(column, own));
            var field = new Interpolation(cloud, _options.Degree, ofSnapshot);
            for (int target = Math.Max(0, source - Window); target < Math.Min(_snapshots.Length, source + Window); target++)
            {
                (double weight, double lower) = Weights(target, source);
                if (target == source || (weight == 0 && lower == 0))
                {
                    continue;
                }

                int[] rows = _snapshots[target].Rows;
                (double[][] values, double[][] squaredErrors) = field.At(places, rows);
                for (int c = 0; c < columns.Length; c++)
                {
                    for (int i = 0; i < rows.Length; i++)
                    {
                        double change = values[c][i] - columns[c][rows[i]];
                        rates[c][rows[i]] += weight * change;
                        lastTerms[c][rows[i]] += (weight - lower) * change;
                        errors[c] += weight * weight * squaredErrors[c][i];
                    }
                }
            }
        }

        return [.. rates.Select((rate, c) =>
            new Estimate([rate], errors[c] + lastTerms[c].Sum(term => term * term), DerivativeMethod.LocalPolynomial)
            {
                Notices = [Notice],
            })];
    }

    // Of one snapshot in the derivative at another, and in the derivative of one degree less, which shows its error.
    private (double Weight, double Lower) Weights(int target, int source)
    {
        double In(int width)
        {
            int first = Math.Clamp(target - width / 2, 0, _snapshots.Length - width);
            double[] weights = new double[width];
            double[] times = Array.ConvertAll(_snapshots[first..(first + width)], snapshot => snapshot.Time);
            DifferenceStencil.Fornberg(times, _snapshots[target].Time, order: 1, weights);
            return weights.ElementAtOrDefault(source - first);
        }

        int window = Math.Min(Window, _snapshots.Length);
        return (In(window), In(window - 1));
    }
}
