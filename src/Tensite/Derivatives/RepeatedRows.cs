using Tensite.Fields;
using Tensite.Numerics;

namespace Tensite.Derivatives;

/// <summary>
/// Takes rows at one position and time as one point, as where the blocks of a mesh meet. Their values must agree: otherwise
/// the field is no function of the coordinates given.
/// </summary>
/// <param name="inner">Over the distinct points. Made late, since values that disagree are the likelier fault.</param>
/// <param name="pointOfRow">Which of them each row is.</param>
/// <param name="firstRows">The first row of each.</param>
/// <param name="what">"coordinates", "time", or both.</param>
internal sealed class RepeatedRows(Lazy<IScheme> inner, int[] pointOfRow, int[] firstRows, string what) : IScheme
{
    // Allows for copies that were rounded apart.
    private const double Agreement = 1e-5;

    public string Layout => inner.Value.Layout;

    public required Domain Distinct { get; init; }

    /// <summary>Null if no row is repeated.</summary>
    public static RepeatedRows? Find(Domain domain, Func<Domain, IScheme> schemeFor)
    {
        var (pointOfRow, count) =
            Groups.OfEqualRows(domain.Time is null ? domain.Coordinates : [.. domain.Coordinates, domain.Time]);
        if (count == pointOfRow.Length)
        {
            return null;
        }

        var members = Groups.Of(pointOfRow, count);
        int[] firstRows = [.. Enumerable.Range(0, count).Select(point => members[point][0])];
        var distinct = new Domain(
            [.. domain.Coordinates.Select(column => Indexing.Take(column, firstRows))],
            domain.Time is null ? null : Indexing.Take(domain.Time, firstRows),
            domain.Neighbours is null ? null : Groups.Links(members, pointOfRow, domain.Neighbours))
        {
            Edges = () => domain.Edges() is { } edges ? Groups.Links(members, pointOfRow, edges) : null,
        };
        string what = domain.Time is null ? "coordinates" : domain.Coordinates.Count == 0 ? "time" : "coordinates and time";
        return new(new Lazy<IScheme>(() => schemeFor(distinct)), pointOfRow, firstRows, what) { Distinct = distinct };
    }

    public Estimate[] Differentiate(DerivativeKind kind, double[][] columns)
    {
        Array.ForEach(columns, RequireAgreement);
        int repeats = pointOfRow.Length - firstRows.Length;
        string notice = $"Rows that repeat the {what} and the values of another were merged with it ({repeats} of them).";
        return Array.ConvertAll(
            inner.Value.Differentiate(kind, Array.ConvertAll(columns, column => Indexing.Take(column, firstRows))),
            estimate => estimate with
            {
                Values = Array.ConvertAll(estimate.Values, values => Indexing.Take(values, pointOfRow)),
                PointErrors = estimate.PointErrors is { } errors ? Indexing.Take(errors, pointOfRow) : null,
                Notices = [.. estimate.Notices, notice],
            });
    }

    private void RequireAgreement(double[] column)
    {
        var (least, most) = Arrays.Range(column);
        for (int row = 0; row < column.Length; row++)
        {
            int first = firstRows[pointOfRow[row]];
            if (Math.Abs(column[row] - column[first]) > Agreement * (most - least))
            {
                throw new InputException(
                    $"Repeated {what}: rows {first + 1} and {row + 1} have the same {what} but different values, so there is no "
                    + "derivative. Is a coordinate or the time missing from `coordinates` and `time`, or written with too few "
                    + "digits? Separate runs each need a [[case]].");
            }
        }
    }
}
