using System.IO.Compression;
using System.Text;
using Tensite.IO.Problems.Loading;
using Tensite.IO.Problems.Naming;
using Tensite.IO.Readers;
using Tensite.IO.Readers.Workbook;
using Tensite.IO.Tests.Readers.Text;

namespace Tensite.IO.Tests.Readers.Workbook;

/// <summary>The fixtures hold the same three sheets, written by openpyxl (.xlsx) and xlwt (.xls).</summary>
public class WorkbookReaderTests
{
    private const string SheetPart = "xl/worksheets/sheet2.xml";

    [Theory]
    [InlineData("runs.xlsx")]
    [InlineData("runs.xls")]
    public void Finds_the_table_past_notes_and_a_title_and_leaves_out_its_total(string name)
    {
        DataFile file = DataReader.Read(Fixture(name), new ReadOptions());

        Assert.Equal("when: NaN NaN NaN | rate [1/s]: 1.5 3 4.5 | stress [kPa]: 2.5 NaN 7.25", DelimitedReaderTests.Show(file));
        Assert.Equal((1, "oops"), file.Arrays[2].FirstBadCell);
        Assert.Equal("row 6", file.Arrays[2].PlaceOf!(1));
        Assert.Contains(file.Notices, notice => notice.Contains("'Run 2'", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("runs.xlsx", "run 2")]
    [InlineData("runs.xls", "3")]
    public void The_user_chooses_the_sheet(string name, string sheet) => Assert.Equal(
        "x [mm]: 1 3 | Größe [1]: 2 4",
        DelimitedReaderTests.Show(DataReader.Read(Fixture(name), new ReadOptions { Sheet = sheet })));

    [Fact]
    public void A_missing_sheet_is_refused_with_the_names_of_the_others()
    {
        var error = Assert.Throws<InputException>(
            () => DataReader.Read(Fixture("runs.xlsx"), new ReadOptions { Sheet = "Run 9" }));

        Assert.Contains("'Notes', 'Run 1', 'Run 2'", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("runs.xlsx", 300)]
    [InlineData("runs.xls", 2500)]
    public void A_damaged_workbook_gives_data_or_a_refusal(string name, int count) =>
        Mutations.Check(File.ReadAllBytes(Fixture(name)), Read, count);

    [Fact]
    public void A_damaged_sheet_gives_data_or_a_refusal()
    {
        using ZipArchive original = ZipFile.OpenRead(Fixture("runs.xlsx"));

        Mutations.Check(Inflation.Drain(original.GetEntry(SheetPart)!.Open(), SheetPart), WithSheet);
    }

    [Fact]
    public void A_row_of_errors_is_left_out_with_a_notice()
    {
        static string Row(int row, string type, string value) => $"<row r='{row}'>"
            + string.Concat("AB".Select(column => $"<c r='{column}{row}' t='{type}'><v>{value}</v></c>")) + "</row>";
        DataFile file = WithSheet(Encoding.UTF8.GetBytes(
            "<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData>"
            + $"{Row(1, "n", "1")}{Row(2, "n", "2")}{Row(3, "e", "#DIV/0!")}{Row(4, "n", "4")}</sheetData></worksheet>"));

        Assert.Equal([1, 2, 4], file.Arrays[0].Columns[0]);
        Assert.Contains(file.Notices, notice => notice.Contains("starting with row 3", StringComparison.Ordinal));
    }

    [Fact]
    public void A_column_of_formulas_that_were_never_computed_is_refused_with_that_cause()
    {
        static string Row(int row) => $"<row r='{row}'><c r='A{row}'><v>1</v></c><c r='B{row}'><f>A{row}</f></c></row>";
        static string Name(char column) => $"<c r='{column}1' t='str'><v>{column}</v></c>";
        DataFile file = WithSheet(Encoding.UTF8.GetBytes(
            "<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData>"
            + $"<row r='1'>{Name('A')}{Name('B')}</row>{Row(2)}{Row(3)}</sheetData></worksheet>"));

        InputException refusal = BadRows.Refusal([new Column(file, file.Named("B"), 0)], badRows: 2, count: 2);

        Assert.Contains("formulas", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Each_table_of_a_sheet_keeps_its_own_names()
    {
        static string Cell(string text) =>
            char.IsDigit(text[0]) ? $"<c><v>{text}</v></c>" : $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>";
        IEnumerable<string> rows = "a b|1 2|3 4|5 6|Second|b c|7 8".Split('|')
            .Select(row => $"<row>{string.Concat(row.Split(' ').Select(Cell))}</row>");
        string sheet = "<worksheet xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\">"
            + $"<sheetData>{string.Concat(rows)}</sheetData></worksheet>";

        Assert.Equal(
            "a: 1 3 5 NaN | b: 2 4 6 7 | c: NaN NaN NaN 8", DelimitedReaderTests.Show(WithSheet(Encoding.UTF8.GetBytes(sheet))));
    }

    private static DataFile WithSheet(byte[] sheet)
    {
        using var copy = new MemoryStream();
        copy.Write(File.ReadAllBytes(Fixture("runs.xlsx")));
        using (var archive = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
        {
            archive.GetEntry(SheetPart)!.Delete();
            using Stream entry = archive.CreateEntry(SheetPart).Open();
            entry.Write(sheet);
        }

        return Read(copy.ToArray());
    }

    private static DataFile Read(byte[] bytes) => WorkbookReader.Read(new DataSource("runs", bytes), new ReadOptions());

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Readers", "Workbook", "Fixtures", name);
}
