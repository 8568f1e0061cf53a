using System.Text;
using Tensite.IO.Readers;
using Tensite.IO.Readers.Text;

namespace Tensite.IO.Tests.Readers.Text;

public class DelimitedReaderTests
{
    [Theory]
    [InlineData("a,b,c\n1.5,-2,3000\n4,5.25,6\n")]
    [InlineData("a,b,c\r\n1.5,-2,3000\r\n4,5.25,6")]
    [InlineData("a,b,c\r1.5,-2,3000\r4,5.25,6\r")]
    [InlineData("\uFEFF a , b\u00A0, c \n 1.5 , −2 , 3.0D+03 \n\n  \n4, 5.25, +6\n,,\n\u001A")]
    [InlineData("a;b;c\n1,5;-2;3000\n4;5,25;6\n")]
    [InlineData("a;b;c\n1,5;-2;3.000,0\n4;5,25;6\n")]
    [InlineData("a;b;c\n1,5;-2;3\u00A0000\n4;5,25;6\n")]
    [InlineData("a\tb\tc\n1,5\t-2\t3000\n4\t5,25\t6\n")]
    [InlineData("a\t\tb\tc\n1.5\t-2\t3000\n4\t5.25\t\t6\n")]
    [InlineData("a b c\n1,5 -2 3000\n4 5,25 6\n")]
    [InlineData("   a     b     c\n ----- ----- -----\n  1.5   -2  3000\n    4 5.25     6  # the last 1\n")]
    [InlineData("a b c\n 0.15E+01-0.20E+01 0.30E+04\n 0.40E+01 0.525E+01 0.6E+01\n")]
    [InlineData("\"a\",\"b\",\"c\"\n\"1.5\",\"-2\",\"3,000.0\"\n\"4\",\"5.25\",\"6\"\n")]
    [InlineData("a,b,c\n\"1,5\",-2,3000\n4,\"5,25\",6\n")]
    [InlineData("a,b,c,\n1.5,-2,3000,\n4,5.25,6,\n")]
    [InlineData("sep=;\na;b;c\n1.5;-2;3000\n4;5.25;6\n")]
    [InlineData("Run 3, 12 May 2024\nRate,100\nGain,2,dB\n\na,b,c\n1.5,-2,3000\n4,5.25,6\nEnd of data\n")]
    [InlineData("Inputs,,Outputs\na,b,c\n1.5,-2,3000\n4,5.25,6\nMean,1.625,1503\n")]
    [InlineData("10 20 30\na b c\n1.5 -2 3000\n4 5.25 6\n")]
    [InlineData("# A run at 300 K\n# a b c\n# -------\n1.5 -2 3000\n# restart\n4 5.25 6\n")]
    [InlineData("% Columns: a b c\n1.5,-2,3000\n4,5.25,6\n")]
    [InlineData("a,b,c\n# first run, cold, dry\n1.5,-2,3000\na,b,c\n4,5.25,6\n")]
    [InlineData("# 1:a 2:b 3:c\n1.5 -2 3000\n4 5.25 6\n")]
    [InlineData("# [1]=a [2]=b [3]=c\n1.5 -2 3000\n4 5.25 6\n")]
    [InlineData("# Run 3\n# Column 1: a\n# Column 2: b\n# Column 3: c\n1.5 -2 3000\n4 5.25 6\n")]
    [InlineData("# a b c\n1.5 (-2 3000)\n4 (5.25 6)\n")]
    [InlineData("```csv\na,b,c\n1.5,-2,3000\n4,5.25,6\n```\n")]
    [InlineData("| a | b | c |\n|---|---|---|\n| 1.5 | -2 | 3000 |\n| 4 | 5.25 | 6 |\n")]
    public void Every_spelling_gives_the_same_table(string text) =>
        Assert.Equal("a: 1.5 4 | b: -2 5.25 | c: 3000 6", Show(Read(text)));

    [Theory]
    [InlineData("1 2\n3 4\n", "c1: 1 3 | c2: 2 4")]
    [InlineData("My run\n1,2,3\n", "c1: 1 | c2: 2 | c3: 3")]
    [InlineData("0,1,2\n0.5,1.5,2.5\n", "c1: 0.5 | c2: 1.5 | c3: 2.5")]
    [InlineData("shear rate\n1\n2\n", "shear rate: 1 2")]
    [InlineData(",a\n0,5\n1,6\n", "index: 0 1 | a: 5 6")]
    [InlineData("a b\n1 7 8\n2 9 10\n", "index: 1 2 | a: 7 9 | b: 8 10")]
    [InlineData("x (mm)  shear rate (1/s)\n1 2\n", "x [mm]: 1 | shear rate [1/s]: 2")]
    [InlineData("x (mm) p [Pa]\n1 2\n", "x [mm]: 1 | p [Pa]: 2")]
    [InlineData("x,Re,p\nmm,1,Pa\n1,2,3\n", "x [mm]: 1 | Re [1]: 2 | p [Pa]: 3")]
    [InlineData("a,b,p\n1,1,Pa\n1,2,3\n", "a [1]: 1 | b [1]: 2 | p [Pa]: 3")]
    [InlineData("x u\n[m] [m s^-1]\n1 2\n", "x [m]: 1 | u [m s^-1]: 2")]
    [InlineData("# x u\n# m m/s\n1 2\n", "x [m]: 1 | u [m/s]: 2")]
    [InlineData("x [m],n\n-,-\n1,2\n", "x [m]: 1 | n [-]: 2")]
    [InlineData("U [M/S],W [1/S],P [MPA]\n1,2,3\n", "U [m/s]: 1 | W [1/s]: 2 | P: 3")]
    [InlineData("X [Mm],Rate [1/S]\n1,2\n", "X [mm]: 1 | Rate [1/s]: 2")]
    [InlineData("X mm,Y pixel,U m/s,X force\n1,2,3,4\n", "X [mm]: 1 | Y: 2 | U [m/s]: 3 | X force: 4")]
    [InlineData("t,300,400\n1,2,3\n4,5,6\n", "t: 1 4 | 300: 2 5 | 400: 3 6")]
    [InlineData("x,y,u\npx,px,px/frame\n1,2,3\n", "x: 1 | y: 2 | u: 3")]
    [InlineData("   x shear rate wall stress\n 1.0    2.00000     3.00000\n", "x: 1 | shear rate: 2 | wall stress: 3")]
    [InlineData("Gas data,\nT,V\n1,2\n", "T: 1 | V: 2")]
    [InlineData("\"x\n[mm]\",\"say \"\"y\"\"\"\n1,2\n", "x [mm]: 1 | say \"y\": 2")]
    [InlineData("U,,B,\nx,y,x,y\n1,2,3,4\n", "U x: 1 | U y: 2 | B x: 3 | B y: 4")]
    [InlineData("f(x,y),g\n1,2\n", "f(x,y): 1 | g: 2")]
    [InlineData("t,a,t\n1,2,1\n", "t: 1 | a: 2")]
    [InlineData("a,a\n1,2\n", "a (1st column): 1 | a (2nd column): 2")]
    [InlineData("Geschwindigkeit,压力\n1,2\n", "Geschwindigkeit: 1 | 压力: 2")]
    [InlineData("% Length unit: mm\n% x p (Pa) @ t=1 p (Pa) @ t=2\n1 2 3\n", "x [mm]: 1 | p @ t=1 [Pa]: 2 | p @ t=2 [Pa]: 3")]
    [InlineData("when,who,a\n2024-05-01 12:00,\"Smith, J\",1\n2024-05-02 12:00,B 2,2\n", "when: NaN NaN | who: NaN NaN | a: 1 2")]
    [InlineData("a\tb\tc\n1\t\t3\n4\t5\t6\n", "a: 1 4 | b: NaN 5 | c: 3 6")]
    [InlineData("a,b,c\n1,2,3\n4,5\n7,8,9\n", "a: 1 4 7 | b: 2 5 8 | c: 3 NaN 9")]
    [InlineData("a,b,c\n,,3\n4,5,6\n7,8,9\n", "a: NaN 4 7 | b: NaN 5 8 | c: 3 6 9")]
    [InlineData("a,b\n1,2\n3,4,fine\n", "a: 1 3 | b: 2 4")]
    [InlineData("a b note\n1 2 ok\n3 4 not so good\n5 6\n7 8 ok\n", "a: 1 3 5 7 | b: 2 4 6 8 | note: NaN NaN NaN NaN")]
    public void Finds_names_units_and_values(string text, string expected) => Assert.Equal(expected, Show(Read(text)));

    [Theory]
    [InlineData("# note\na,b\n1,2\n\n# more\n3,oops\n5,bad\n7,8\n", "line 6", "oops")]
    [InlineData("a,b\n1,oops\n3,4\n5,6\n", "line 2", "oops")]
    [InlineData("a,b,c\nx,y,3\n3,4,5\n5,6,7\n", "line 2", "y")]
    [InlineData("# a b\n1 oops\n3 4\n5 6\n", "line 2", "oops")]
    [InlineData("a,b\n#N/A,#DIV/0!\n3,4\n", "line 2", "#DIV/0!")]
    [InlineData("a,b\r\n1,2\r\n3,\r\n4,5\r\n", "line 3", "")]
    [InlineData("a,b\n1,2\n3,-inf\n", "line 3", "-inf")]
    [InlineData("a,b\n1,2\n3,1e999\n", "line 3", "1e999")]
    [InlineData("a,b,n\n1,2,\"two\nlines\"\n3,x,y\n5,6,z\n", "line 4", "x")]
    [InlineData("a,b\n1,2\n3,4,5\n6,7\n", "line 3", "a row of 3 cells, not 2")]
    [InlineData("a b c\n1 2 3\n4 6\n7 8 9\n", "line 3", "a row of 2 cells, not 3")]
    [InlineData("a,b,c\n1,2,3\n4,5.1", "line 3", "a cut-off row of 2 cells, not 3")]
    [InlineData("a\tb\n1.5\t2.5\n3.5\t1,234\n", "line 3", "1,234")]
    public void A_bad_cell_is_kept_with_its_line(string text, string place, string cell)
    {
        DataArray b = Read(text).Arrays[1];
        (int row, string found) = b.FirstBadCell!.Value;

        Assert.Equal((place, cell), (b.PlaceOf!(row), found));
        Assert.False(double.IsFinite(b.Columns[0][row]));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("a,b\n", "no rows of numbers")]
    [InlineData("a;b\n1,234;5\n", "line 2: '1,234' may have a decimal comma")]
    [InlineData("a,b\n1,5,2,25\n", "decimal commas")]
    [InlineData("a,b,c\n1.5,2,3,4\n", "3 names")]
    public void Refuses_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("a;b\n1,234;5\n", ',', 1.234)]
    [InlineData("a;b\n1,234;5\n", '.', 1234)]
    [InlineData("a\n1,5\n", ',', 1.5)]
    public void The_user_settles_the_decimal_mark(string text, char mark, double expected) =>
        Assert.Equal([expected], Read(Encoding.UTF8.GetBytes(text), mark).Arrays[0].Columns[0]);

    [Theory]
    [InlineData(1252, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    public void Reads_each_encoding(int codePage, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] bytes = encoding.GetBytes((marked ? "\uFEFF" : "") + "Größe [µm²]\tT [°C]\r\n1,5\t20\r\n");

        Assert.Equal("Größe [µm²]: 1.5 | T [°C]: 20", Show(Read(bytes)));
    }

    [Fact]
    public void A_text_of_many_blocks_keeps_its_rows_and_lines()
    {
        const int rows = 120_000;
        IEnumerable<string> lines = Enumerable.Range(0, rows)
            .Select(i => $"{i},\"a\r\nnote\",{(i is 90_000 or 110_000 ? "x" : -i)}\r\n");
        DataFile file = Read("i,note,minus\r\n" + string.Concat(lines));

        Assert.Equal(Enumerable.Range(0, rows).Select(i => (double)i), file.Arrays[0].Columns[0]);
        Assert.Equal((90_000, "x"), file.Arrays[2].FirstBadCell);
        Assert.Equal("line 180002", file.Arrays[2].PlaceOf!(90_000));
    }

    [Theory]
    [InlineData("Title\n\n\"x [m]\",U:0,grad(U),note\n1.5,-2e3,3,\"a, b\"\n4,5.25D0,6,c\n7,8,9,d\nTotal,1,2\n")]
    [InlineData("# run 1\n# x (m) y (m) p\n# m m Pa\n 1.5\t-2.0-3.5\n 4 5 6\n 7 (8 9)\n")]
    [InlineData("a;b;c\r\nm;1;s\r\n1,5;−2;3.000,5\r\n4;5,25;6\r\n;;\r\n")]
    public void A_damaged_text_gives_data_or_a_refusal(string text) =>
        Mutations.Check(Encoding.UTF8.GetBytes(text), bytes => Read(bytes), count: 1500);

    internal static string Show(DataFile file) => string.Join(" | ", file.Arrays.Select(array =>
        $"{array.Name}{(array.Unit is { } unit ? $" [{unit.Text}]" : "")}: "
        + string.Join(' ', array.Columns[0].Select(value => FormattableString.Invariant($"{value}")))));

    private static DataFile Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private static DataFile Read(byte[] bytes, char? mark = null) =>
        DelimitedReader.Read(new DataSource("data.csv", bytes), new ReadOptions { DecimalMark = mark });
}
