using Tensite.Evaluation;
using Tensite.IO.Results;

namespace Tensite.IO.Report;

/// <summary>The section of the report that lists the rows which the recommended equation sets aside.</summary>
internal static class OutlierTable
{
    private const int MostInputs = 6;

    public static string Of(SavedResult saved, Problem problem, Formulas formulas)
    {
        if (saved.Result.Equation is not { Outliers.Count: > 0 } equation)
        {
            return "";
        }

        int[] rows = [.. equation.Outliers.Take(Result.MostOutliersListed)];
        if ((problem.Whole is null ? problem.Rows(rows) : saved.Result.FirstOutliers) is not { } shown)
        {
            return "";
        }

        Field[] fields = [.. problem.Inputs.Zip(shown.Inputs).Where(pair => pair.First.Count > 1).Select(pair => pair.Second)
            .Take(MostInputs)];
        double[][][] columns = [.. fields.Select(field => field.Components)];
        List<string> headings = ["Point", .. fields.Select(field => formulas.Name(field.Name))];
        if (problem.Observation is null)
        {
            double[][] predicted = new Evaluator(shown.Inputs, rows.Length).Evaluate(formulas.Parse(equation.Expression));
            columns = [.. columns, shown.Target.Components, [.. shown.Target.Components.Zip(predicted, Columns.Difference)]];
            headings.AddRange([formulas.Target, "Residual"]);
        }

        string Cell(double[][] components, int i) =>
            formulas.Number(components is [var scalar]
                ? scalar[i]
                : Kernels.Norm(Array.ConvertAll(components, column => column[i])));
        string more = equation.Outliers.Count > rows.Length ? $" These are the first {rows.Length}; result.json has all." : "";
        return "<section id=outliers><h2>Rows set aside</h2>"
            + "<p class=note>They lie far beyond the noise of the others, and no number "
            + "of the equation uses them. Points are counted from 1 among the fitted rows. Vectors and tensors are shown by "
            + $"their norms, in SI.{more}</p>"
            + Html.Table("numbers", [.. headings],
                rows.Select((row, i) => Html.Row([Formulas.Count(row + 1), .. columns.Select(one => Cell(one, i))])))
            + "</section>";
    }
}
