using Tensite.IO.Readers.Text;

namespace Tensite.IO.Readers;

/// <summary>Names the formats that are recognised but not read, with the way to convert each.</summary>
internal static class ForeignFormats
{
    private const string ViaParaView = "Open it in ParaView and save the data as .vtu or .csv";
    private const string Unpack = "Unpack it first; only gzip is read directly";
    private const string AsCsv = "Save the table as CSV";

    /// <summary>The refusal of a file that is not a table of text, or null if it may be one.</summary>
    public static InputException? Refusal(DataSource source) =>
        (Binary(source.Head) ?? Textual(TextEncoding.Head(source))) is { } what ? new($"{source.Path} is {what}.") : null;

    private static string? Binary(ReadOnlySpan<byte> head) => head switch
    {
        _ when head.StartsWith("#!TDV"u8) || head.StartsWith("#!SZPLT"u8) => Advice("a binary Tecplot file",
            "In Tecplot, choose File > Write Data and the ASCII format (.dat), or open it in ParaView and save it as .vtu"),
        [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] => Advice("a classic NetCDF file",
            "Convert it to NetCDF-4, which is HDF5, with 'nccopy -k nc4 IN OUT'; "
            + "open an Exodus mesh in ParaView and save it as .vtu"),
        _ when head[..Math.Min(head.Length, 32)].IndexOf("ADF Database"u8) >= 0 => Advice("a CGNS file", ViaParaView),
        [0x0E, 0x03, 0x13, 0x01, ..] => Advice("an HDF4 file", "Convert it to HDF5 with 'h4toh5'"),
        _ when head.StartsWith("C Binary"u8) => "the geometry of an EnSight case. Name its .case file",
        _ when head.StartsWith("SIMPLE  ="u8) => Advice("a FITS file", "Save its arrays with numpy.savez"),
        _ when head.StartsWith("TDSm"u8) => Advice("a LabVIEW TDMS file", AsCsv),
        _ when head.StartsWith("SQLite format 3"u8) => Advice("an SQLite database", AsCsv),
        _ when head.StartsWith("ARROW1"u8) => Advice("an Arrow (Feather) file", "Save the table as Parquet"),
        [0x80, >= 2 and <= 5, ..] => Advice("a Python pickle", "Save the arrays with numpy.savez, or the table as CSV"),
        [(byte)'P', (byte)'K', 3, 4, ..] when head.IndexOf("opendocument.spreadsheet"u8) >= 0 =>
            Advice("an OpenDocument spreadsheet", "Save it as .xlsx or as CSV"),
        [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => Advice("a zip archive", Unpack),
        [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', ..] => Advice("a bzip2 file", Unpack),
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => Advice("an xz file", Unpack),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Advice("a Zstandard file", Unpack),
        [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => Advice("a 7-Zip archive", Unpack),
        { Length: > 262 } when head[257..].StartsWith("ustar"u8) && head.Contains((byte)0) => Advice("a tar archive", Unpack),
        _ when head.StartsWith("%PDF-"u8) => Advice("a PDF document", AsCsv),
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..] or [(byte)'I', (byte)'I', (byte)'*', 0, ..] =>
            Advice("an image", "Name the file that holds the numbers"),
        _ => null,
    };

    private static string? Textual(ReadOnlySpan<byte> head)
    {
        head = head.TrimStart(" \t\r\n"u8);
        return head switch
        {
            _ when head.Contains((byte)0) => "a binary file of no known format, or a corrupt one. "
                + "Save the data as CSV, VTK, HDF5, NumPy, MATLAB, Parquet or Tecplot text",
            _ when head.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer, not the data. Run 'git lfs pull'",
            _ when head.StartsWith("<?xml"u8) || head.StartsWith("<!"u8) || head.StartsWith("<html"u8) =>
                Advice("an XML or HTML document", AsCsv),
            _ when head.StartsWith("$MeshFormat"u8) => Advice("a Gmsh file", "Export it from Gmsh as .vtk"),
            [(byte)'{' or (byte)'[', .. var rest] when rest.TrimStart(" \t\r\n"u8) is [(byte)'"' or (byte)'{' or (byte)'[', ..] =>
                Advice("a JSON file", AsCsv),
            _ => null,
        };
    }

    private static string Advice(string format, string mend) => $"{format}, which is not read. {mend}";
}
