namespace Tensite.IO.Report;

/// <summary>A linear law as its Voigt matrix and its engineering constants.</summary>
internal static class StiffnessSection
{
    private const int Digits = 4;

    public static string Of(Stiffness? stiffness, Formulas formulas)
    {
        if (stiffness is null)
        {
            return "";
        }

        var table = new VoigtTable(stiffness);
        string Number(double value) => formulas.Number(value, Digits);
        IEnumerable<string> rows = table.Components.Zip(table.Rows, (name, row) => Html.Row(row.Select(Number).Prepend(name)));
        IEnumerable<string> constants = table.Constants.Select(constant => Html.Row(
            Html.Escape(constant.Name),
            $"{Number(constant.Value)} {Html.Escape(Formulas.Unit(constant.Unit))}",
            constant.Uncertainty is { } known ? $"{Number(known.Low)} to {Number(known.High)}" : "–"));
        return $"<section id=stiffness><h2>Stiffness</h2><p class=note>{Html.Escape(table.Title)}.</p>"
            + Html.Table("numbers", table.Components.Prepend(""), rows)
            + Html.Table("numbers", ["Constant", "Value", "95% interval"], constants)
            + "</section>";
    }
}
