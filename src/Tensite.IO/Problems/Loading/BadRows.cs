using System.Globalization;
using Tensite.Evaluation;
using Tensite.IO.Problems.Naming;

namespace Tensite.IO.Problems.Loading;

/// <summary>Finds the rows in which a value in use is not a finite number.</summary>
internal static class BadRows
{
    public const string Mend = "leave such rows out with --drop-bad-rows, or drop_bad_rows = true in the problem.";

    // The sum of squares is quick, and fails to decide only where it overflows.
    public static bool IsFinite(double[] values) => double.IsFinite(Kernels.Dot(values, values)) || FirstBad(values) < 0;

    /// <summary>The rows in which every column is finite, or null if that is all of them.</summary>
    public static int[]? Good(IEnumerable<double[]> columns, int count)
    {
        bool[]? good = null;
        foreach (double[] column in columns.Distinct().Where(column => !IsFinite(column)))
        {
            good ??= [.. Enumerable.Repeat(true, count)];
            for (int row = 0; row < count; row++)
            {
                good[row] &= double.IsFinite(column[column.Length == 1 ? 0 : row]);
            }
        }

        return good is null ? null : Chosen(good);
    }

    public static int[] Chosen(bool[] flags)
    {
        int[] rows = new int[flags.AsSpan().Count(true)];
        for (int row = 0, at = 0; at < rows.Length; row++)
        {
            rows[at] = row;
            at += flags[row] ? 1 : 0;
        }

        return rows;
    }

    public static int FirstBad(double[] values)
    {
        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsFinite(values[row]))
            {
                return row;
            }
        }

        return -1;
    }

    /// <summary>Names the earliest bad cell of these columns, of which there is at least one outside the holes.</summary>
    public static InputException Refusal(IEnumerable<Column> columns, int badRows, int count, bool[]? filled = null)
    {
        int FirstInUse(double[] values) => filled?.Length == values.Length
            ? FirstBad([.. values.Select((value, row) => filled[row] ? value : 0)])
            : FirstBad(values);
        (Column column, int row) = columns.Select(column => (column, Row: FirstInUse(column.Values)))
            .Where(cell => cell.Row >= 0).MinBy(cell => cell.Row);
        string text = column.Array.FirstBadCell is { } cell && cell.Row == row
            ? cell.Text
            : column.Values[row].ToString(CultureInfo.InvariantCulture);
        bool isEmpty = string.IsNullOrWhiteSpace(text);
        string cause = isEmpty ? "the cell is empty" : $"'{Wording.Clip(text)}' is not a finite number";
        string mend = badRows == count
            ? $"No row is free of such cells. Mend the file, or leave that field out. {(isEmpty ? column.File.WhyEmpty : "")}"
            : $"{(badRows > 1 ? $"{Wording.Count(badRows, "row")} have such cells. " : "")}Mend the file, or {Mend}";
        return new InputException($"{column.File.Path}, {column.PlaceOf(row)}, column {column.Name}: {cause}. {mend.TrimEnd()}");
    }
}
