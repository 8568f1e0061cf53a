using System.Buffers.Binary;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Tensite.IO.Readers.Workbook;

/// <summary>Reads one sheet of an Excel workbook: .xlsx, .xlsm, .xlsb or .xls.</summary>
internal static class WorkbookReader
{
    /// <summary>A compound file, or a zip archive with the parts of an Office document.</summary>
    public static bool Recognises(DataSource source) => source.Head switch
    {
        [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1, ..] => true,
        [(byte)'P', (byte)'K', 3, 4, ..] => source.Head.IndexOf("[Content_Types].xml"u8) >= 0
            || source.Head.IndexOf("_rels/.rels"u8) >= 0 || source.Head.IndexOf("docProps/"u8) >= 0
            || source.Head[Math.Min(30, source.Head.Length)..].StartsWith("xl/"u8),
        _ => false,
    };

    public static DataFile Read(DataSource source, ReadOptions options)
    {
        // The library asks for Windows-1252 even when it does not need it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using Stream stream = source.OpenSeekable();
        try
        {
            CheckCompoundHeader(source.Head, stream.Length);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
            List<string> notices = [];
            Sheet sheet = Choose(reader, source.Path, options.Sheet, notices);
            List<DataArray> arrays = sheet.Read(reader, source.Path, options, notices);
            return new DataFile(source.Path, $"Excel workbook, sheet '{sheet.Name}'", arrays)
            {
                Notices = notices,
                WhyEmpty = Sheet.UnsavedFormulas,
            };
        }
        catch (InvalidPasswordException error)
        {
            throw new InputException($"{source.Path} is protected by a password. Save a copy without one.", error);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library lets through whatever a damaged file happens to cause.
            throw new InputException(
                $"{source.Path} is cut off, corrupt or not an Excel workbook. Save it again as .xlsx or as CSV.", error);
        }
    }

    // The library allocates whatever the header of an .xls file claims.
    private static void CheckCompoundHeader(ReadOnlySpan<byte> head, long length)
    {
        const int sectorShift = 30, miniSectorShift = 32, tableSectors = 44, miniTableSectors = 64, indexSectors = 72;
        if (head[0] == 'P')
        {
            return;
        }

        bool isSound = head[sectorShift..] is [9 or 12, 0, ..] && head[miniSectorShift..] is [6, 0, ..];
        foreach (int count in (ReadOnlySpan<int>)[tableSectors, miniTableSectors, indexSectors])
        {
            isSound &= (long)BinaryPrimitives.ReadUInt32LittleEndian(head[count..]) << head[sectorShift] <= length;
        }

        if (!isSound)
        {
            throw new InvalidDataException("The header claims more sectors than the file holds.");
        }
    }

    private static Sheet Choose(IExcelDataReader reader, string path, string? wanted, List<string> notices)
    {
        List<Sheet> sheets = [];
        do
        {
            sheets.Add(new Sheet(reader, sheets.Count));
        }
        while (reader.NextResult());

        if (wanted is not null)
        {
            return sheets.Find(sheet => sheet.Name == wanted)
                ?? sheets.Find(sheet => sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? sheets.Find(sheet => $"{sheet.Index + 1}" == wanted)
                ?? throw new InputException($"{path} has no sheet '{wanted}'. Its sheets are {Names(sheets)}.");
        }

        // A sheet of notes has a few numbers too.
        List<Sheet> visible = sheets.Exists(sheet => sheet is { IsVisible: true, Numbers: > 0 })
            ? sheets.FindAll(sheet => sheet.IsVisible) : sheets;
        int most = visible.Max(sheet => sheet.Numbers);
        Sheet chosen = visible.First(sheet => 4 * sheet.Numbers >= most);
        if (sheets.FindAll(sheet => sheet != chosen && sheet.Numbers > 0) is [_, ..] others)
        {
            notices.Add($"{path}: sheet '{chosen.Name}' was read. Set 'sheet' to read another: {Names(others)}.");
        }

        return chosen;
    }

    private static string Names(List<Sheet> sheets) => string.Join(", ", sheets.Select(sheet => $"'{sheet.Name}'"));
}
