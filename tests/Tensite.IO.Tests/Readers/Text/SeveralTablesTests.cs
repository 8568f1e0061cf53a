using System.Text;
using Tensite.IO.Problems;
using Tensite.IO.Readers;
using Tensite.IO.Readers.Text;
using Tensite.IO.Tests.Problems;

namespace Tensite.IO.Tests.Readers.Text;

public class SeveralTablesTests
{
    private const string Steps = "File\tgel\n[step]\nFlow - 1\na\tb\nPa\t1/s\n1\t2\n3\t4\n5\t6\n\n"
        + "[step]\nSweep - 2\nc\ta\n%\tkPa\n7\t8\n";

    private const string Intervals = "Test:;gel\nInterval and data points:;1;2\nInterval data:;Point No.;a;b\n;;;\n;;[s];[Pa]\n"
        + ";1;0,5;2\n;2;1,5;4\nInterval and data points:;2;1\nInterval data:;Point No.;b;a\n;;;\n;;[Pa];[s]\n;1;6;2,125\n";

    [Theory]
    [InlineData(Steps, null, "a [Pa]: 1 3 5 8000 | b [1/s]: 2 4 6 NaN | c [%]: NaN NaN NaN 7")]
    [InlineData(Steps, "2", "c [%]: 7 | a [kPa]: 8")]
    [InlineData(Steps, "flow", "a [Pa]: 1 3 5 | b [1/s]: 2 4 6")]
    [InlineData(Intervals, null, "Interval data:: NaN NaN NaN | Point No.: 1 2 1 | a [s]: 0.5 1.5 2.125 | b [Pa]: 2 4 6")]
    [InlineData(
        "Flow - 1\nKind\tshear rate\tb\nData point\t1\t2\nSweep - 2\nKind\tc\tb\nData point\t3\t4\n",
        null,
        "Kind: NaN NaN | shear rate: 1 NaN | b: 2 4 | c: NaN 3")]
    [InlineData("a,b\n1,2\nb,a\n3,4\n", null, "a: 1 4 | b: 2 3")]
    [InlineData("a,b\n1,2\n3,4\n5,6\nc,d,a\n7,8,9\n7,8,9\n7,8,9\n", "1", "a: 1 3 5 | b: 2 4 6")]
    [InlineData("# x u\n1 2\n\n# x v\n3 4\n", null, "x: 1 3 | u: 2 NaN | v: NaN 4")]
    [InlineData("# x u\n1 2\n# second run\n3 4\n", null, "x: 1 3 | u: 2 4")]
    [InlineData("a,b\nm,s\n1,2\na,b\nmm,s\n3,4\n", null, "a [m]: 1 0.003 | b [s]: 2 4")]
    [InlineData("a [m],b\n1,2\na [s],b\n3,4\n", null, "a [m]: 1 NaN | b: 2 4 | a in s [s]: NaN 3")]
    [InlineData("a,b\n1.5,2\n3,4\n5,6\n[Faces]\n0,1,2\n", "1", "a: 1.5 3 5 | b: 2 4 6")]
    [InlineData("a,b\n1,2\nerror,timeout\n3,4\n", null, "a: 1 NaN 3 | b: 2 NaN 4")]
    [InlineData("width,depth\n9,9\n\na,b,c\n1,2,3\n4,5,6\n", null, "a: 1 4 | b: 2 5 | c: 3 6")]
    public void No_row_is_read_under_the_header_of_another_table(string text, string? zone, string expected) =>
        Assert.Equal(expected, DelimitedReaderTests.Show(Read(Encoding.UTF8.GetBytes(text), zone)));

    [Fact]
    public void A_problem_takes_the_tables_that_have_its_columns()
    {
        LoadedProblem loaded = Trial.Load("target = 'q'", "p,x|1,2|3,4|5,6|q,x,k|7,8,1|9,10,2");

        Assert.Equal("x k", loaded.InputNames());
        Assert.Equal([8, 10], loaded.Input("x").Components[0]);
    }

    [Theory]
    [InlineData("inputs = ['p']", "p,x|1,2|3,4|5,6|q,x|7,8|9,10", "none has both p and q")]
    [InlineData("inputs = ['x']", "p,x|1,2|3,4|5,6|q,x|7,8|9,oops", "line 7, column x: 'oops'")]
    public void A_refusal_names_the_place_and_the_cause(string keys, string table, string words) =>
        Trial.Refuses("target = 'q'|" + keys, table, words);

    [Fact]
    public void Tables_with_nothing_in_common_are_refused_before_they_fill_the_memory()
    {
        string text = string.Concat(Enumerable.Range(0, 450).Select(i => $"a{i},b{i}\n1,2\n3,4\n5,6\n"));
        InputException error = Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(text), null));

        Assert.Contains("too few columns in common", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Steps)]
    [InlineData(Intervals)]
    public void A_damaged_text_gives_data_or_a_refusal(string text) =>
        Mutations.Check(Encoding.UTF8.GetBytes(text), bytes => Read(bytes, null), count: 200);

    private static DataFile Read(byte[] bytes, string? zone) =>
        DelimitedReader.Read(new DataSource("data.txt", bytes), new ReadOptions { Zone = zone });
}
