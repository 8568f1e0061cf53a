using Tensite.Constraints;
using Tensite.Evaluation;
using Tensite.Expressions;
using static System.FormattableString;

namespace Tensite.IO.Report;

/// <summary>Draws the law on the way from the data to each limit, beside that limit's law. Both axes are logarithmic.</summary>
internal static class LimitFigures
{
    private const int Steps = 80, MostRows = 2000, MostTicks = 6;

    // In decades: how far the way goes beyond the data, towards the limit and away from it.
    private const double Towards = 3, Away = 1;

    private const double Left = 44, Right = 432, Top = 8, Bottom = 250;

    public static string Of(IReadOnlyList<Asymptote> limits, Expression law, Problem problem, Formulas formulas)
    {
        Problem sample = problem.Rows(RandomStream.For(0).Sample(problem.Count, MostRows));
        string figures = string.Concat(limits.Select(limit => Figure(limit, law, sample.Inputs, formulas)));
        return figures.Length == 0 ? "" :
            "<section id=limits><h2>Along each limit</h2><p class=note>The size of the recommended equation as one input "
            + "moves and the "
            + "others stay at a point in the middle of the data. The band is the range of the data. All numbers are in SI.</p>"
            + "<div class=keys><span class=key>Equation</span><span class=\"key second\">The limit's law</span></div>"
            + $"<div class=grid style=\"--least:380px\">{figures}</div></section>";
    }

    private static string Figure(Asymptote limit, Expression law, IReadOnlyList<Field> inputs, Formulas formulas)
    {
        Field input = inputs.First(field => field.Name == limit.Limit.Input);
        double origin = double.IsFinite(limit.To) ? limit.To : 0;
        double Distance(int row) => Kernels.Norm(Array.ConvertAll(input.Components, column => column[row] - origin));
        int[] rows = [.. Enumerable.Range(0, input.Count).Where(row => Distance(row) > 0).OrderBy(Distance)];
        if (rows.Length == 0)
        {
            return "";
        }

        (int middle, double least, double most) =
            (rows[rows.Length / 2], Math.Log10(Distance(rows[0])), Math.Log10(Distance(rows[^1])));
        (double from, double to) = double.IsFinite(limit.To) ? (least - Towards, most + Away) : (least - Away, most + Towards);
        double[] places = [.. Enumerable.Range(0, Steps + 1).Select(step => from + (to - from) * step / Steps)];
        Field Along(Field field) => field.Map(column => Array.ConvertAll(places, place => field == input
            ? origin + (column[middle] - origin) * Math.Pow(10, place) / Distance(middle)
            : column[Math.Min(middle, column.Length - 1)]));
        var evaluator = new Evaluator(inputs.Select(Along), places.Length);
        double[] Logarithms(Expression? one) =>
            one is null
                ? []
                : Array.ConvertAll(evaluator.Evaluate(one.Apply(one.Rank == 0 ? Operator.Abs : Operator.Norm))[0], Math.Log10);

        double[] own = Logarithms(law), wanted = Logarithms(limit.Law),
            drawn = [.. own.Concat(wanted).Where(double.IsFinite).DefaultIfEmpty()];
        (double low, double high) = (Math.Floor(drawn.Min() - 0.1), Math.Ceiling(drawn.Max() + 0.1));
        double X(double place) => Left + (Right - Left) * (place - from) / (to - from);
        double Y(double value) => Bottom - (Bottom - Top) * (value - low) / (high - low);
        string Line(double[] values, string kind) => $"<polyline class=\"{kind}\" points=\""
            + string.Join(' ', places.Zip(values).Where(one => double.IsFinite(one.Second))
                .Select(one => Invariant($"{X(one.First):F1},{Y(one.Second):F1}")))
            + "\"/>";

        string name = input.Rank > 0
            ? $"norm({input.Name})"
            : origin == 0 ? input.Name : Invariant($"abs({input.Name} - {origin})");
        return $"<figure><figcaption><span>{formulas.Target} against {formulas.Of(name)}</span>"
            + $"<small>{Html.Escape(limit.Limit.ToString())}</small></figcaption><svg viewBox=\"0 0 440 272\" role=img>"
            + Invariant(
                $"<rect class=band x={X(least):F1} y={Top} width={Math.Max(1, X(most) - X(least)):F1} height={Bottom - Top} />")
            + string.Concat(Ticks(from, to).Select(tick => Label(X(tick), Bottom + 17, "middle", tick)))
            + string.Concat(Ticks(low, high).Select(tick => Label(Left - 5, Y(tick) + 4, "end", tick)))
            + Invariant($"<rect class=frame x={Left} y={Top} width={Right - Left} height={Bottom - Top} />")
            + $"{Line(own, "line")}{Line(wanted, "line second dashed")}</svg></figure>";
    }

    private static IEnumerable<int> Ticks(double from, double to)
    {
        int first = (int)Math.Ceiling(from), step = (int)Math.Ceiling((to - from) / MostTicks);
        return Enumerable.Range(first, (int)Math.Floor(to) - first + 1).Where(tick => tick % step == 0);
    }

    private static string Label(double x, double y, string anchor, int exponent) =>
        Invariant($"<text x={x:F1} y={y:F1} text-anchor={anchor}>10<tspan dy=-5 font-size=9>{exponent}</tspan></text>");
}
