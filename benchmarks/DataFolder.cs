using System.Globalization;

namespace Tensite.Benchmarks;

/// <summary>
/// A folder for generated data. It is deleted afterwards, unless TENSITE_BENCH_DATA names a place to keep it for the next run.
/// </summary>
internal sealed class DataFolder(string name) : IDisposable
{
    private static readonly string? Kept = Environment.GetEnvironmentVariable("TENSITE_BENCH_DATA");

    public string Path { get; } = Kept is null
        ? Directory.CreateTempSubdirectory($"tensite-{name}").FullName
        : Directory.CreateDirectory(System.IO.Path.Combine(Kept, name)).FullName;

    public string PathOf(string file) => System.IO.Path.Combine(Path, file);

    /// <summary>Writes a table with nine digits, from blocks of rows that are given as columns.</summary>
    public void WriteCsv(string file, IEnumerable<string> headings, IEnumerable<double[][]> blocks)
    {
        if (File.Exists(PathOf(file)))
        {
            return;
        }

        using var writer = new StreamWriter(PathOf(file));
        writer.WriteLine(string.Join(',', headings));
        Span<char> text = stackalloc char[32];
        foreach (double[][] columns in blocks)
        {
            for (int cell = 0; cell < columns.Length * columns[0].Length; cell++)
            {
                (int row, int column) = Math.DivRem(cell, columns.Length);
                _ = columns[column][row].TryFormat(text, out int length, "G9", CultureInfo.InvariantCulture);
                text[length] = column == columns.Length - 1 ? '\n' : ',';
                writer.Write(text[..(length + 1)]);
            }
        }
    }

    public void Dispose()
    {
        if (Kept is null)
        {
            Directory.Delete(Path, recursive: true);
        }
    }
}
