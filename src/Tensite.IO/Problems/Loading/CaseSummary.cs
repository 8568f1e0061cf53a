using Tensite.IO.Results;

namespace Tensite.IO.Problems.Loading;

/// <summary>What a random sample of a case's rows cannot show of all of them.</summary>
/// <param name="Count">All the rows.</param>
/// <param name="Drawn">Those that are in the sample, in ascending order.</param>
/// <param name="Columns">For each column of the sample.</param>
internal sealed record CaseSummary(int Count, int[] Drawn, IReadOnlyDictionary<double[], ColumnSummary> Columns)
{
    /// <summary>A field of the sample, with the ranges of all the rows.</summary>
    public SavedField Describe(Field field) =>
        SavedField.Of(field) with { Ranges = Array.ConvertAll(field.Components, column => Columns[column].Range) };
}

/// <summary>The range and the CRC-32C of all the values of a column.</summary>
internal sealed record ColumnSummary(ValueRange Range, uint Checksum);
