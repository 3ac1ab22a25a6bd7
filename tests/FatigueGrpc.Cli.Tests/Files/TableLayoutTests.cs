using System.Text;
using FatigueGrpc.Files;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Cli.Tests.Files;

public sealed class TableLayoutTests : ReaderTest
{
    private const string Expected = "241.5//-0.2 116159, 172//0.1 2000000";

    [Theory]
    [InlineData("max_stress_mpa,stress_ratio,cycles\n241.5,-0.2,116159\n172,0.1,2000000\n")]
    [InlineData("Smax,R,Nf\r\n241.5,-0.2,116159\r\n172,0.1,2000000")]
    [InlineData("Smax,R,Nf\r241.5,-0.2,116159\r172,0.1,2000000\r")]
    [InlineData("Smax,R,Nf\n241.5,-0.2,116159\n172,0.1,2000000\n\0\0\0\0")]
    [InlineData("Smax\tR\tNf\n241.5\t-0.2\t116,159\n172\t0.1\t2,000,000\n")]
    [InlineData("Smax R Nf\n241.5 -0.2 116159\n172 0.1 2000000\n")]
    [InlineData("# Smax [MPa] R Nf\n 241.5   -0.2  116159\n172\t0.1 2000000 \n")]
    [InlineData("Max stress (MPa)   Stress ratio   Cycles to failure\n241,5   -0,2   116159\n172   0,1   2000000\n")]
    [InlineData("Smax;R;Nf\n241,5;-0,2;116.159\n172;0,1;2.000.000\n")]
    [InlineData("Smax;R;Nf\n241,5;-0,2;116\u00A0159\n172;0,1;2 000 000\n")]
    [InlineData("Smax;R;Nf\n241.5;-0.2;116'159\n172;0.1;2’000’000\n")]
    [InlineData("Smax|R|Nf\n241.5|-0.2|116159\n172|0.1|2×10⁶\n")]
    [InlineData("sep=;\nSmax;R;Nf\n241.5;-0.2;116159\n172;0.1;2x10^6\n")]
    [InlineData("\"Max. Stress, MPa\",\"R\",\"N\"\n\"241,5\",\"-0,2\",\"116159\"\n\"172\",\"0,1\",\"2000000\"\n")]
    [InlineData("Smax,R,Nf\n241.5,−0.2,\"116,159\"\n1.72E+02,.1,2.0e6\n")]
    [InlineData("Smax, R, Nf\n241.5, -0.2, 116159 \n172, 0.1, 2000000 \n")]
    [InlineData(",Smax,,R,Nf,\n,,,,,\n,241.5,,-0.2,116159,\n\n  \n,172,,0.1,2000000,\n,,,,,\n")]
    [InlineData("Smax,R,Nf\n241.5,-0.2,116159,\n172,0.1,2000000,\n")]
    [InlineData("Smax,R,Nf\nMPa,-,cycles\n241.5,-0.2,116159\n172,0.1,2000000\n")]
    [InlineData("Smax,R,Nf\n241.5 MPa,-0.2,116159 cycles\n172MPa,0.1,2000000\n")]
    [InlineData("Tests; batch 7, 1/2\" bars\nOperator:,Kim\nMax stress,300\n\nSmax,R,Nf\n241.5,-0.2,116159\n172,0.1,2000000\n")]
    [InlineData("Loading,,Life\nSmax,R,Nf\n241.5,-0.2,116159\n172,0.1,2000000\n")]
    [InlineData("Smax,R,Nf\n241.5,-0.2,116159\n172,0.1,2000000\n\nTested at 5 Hz, dry\nTemperature,23\n")]
    [InlineData("Specimen,Smax,R,Nf\n#1,241.5,-0.2,116159\n#2,172,0.1,2000000\nMean,206.75,-0.05,1058080\n")]
    [InlineData("Smax,R,Nf\n241.5,-0.2,116159\n#200,0.1,5\nSmax,R,Nf\n172,0.1,2000000\n")]
    [InlineData("Smax,R,Nf,Remarks\n241.5,-0.2,116159,1/2\" from the grip\n172,0.1,2000000,\"two\nlines, \"\"quoted\"\"\"\n")]
    [InlineData("Ｓｍａｘ（ＭＰａ）,R,Nf\n２４１．５,-0.2,116159\n172,0.1,2000000\n")]
    public void An_ordinary_file_reads_as_the_clean_one(string text) => Assert.Equal(Expected, Tests(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Any_encoding_is_told_from_the_bytes(string name, bool marked)
    {
        var encoding = TextEncoding.Find(name)!;
        var text = "Oberspannung [N/mm²]\tSpannungsverhältnis\tLastspielzahl\r\n241,5\t-0,2\t116159\r\n172\t0,1\t2000000\r\n";
        Assert.Equal(Expected, Tests([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]));
    }

    [Fact]
    public void Another_code_page_is_named_by_a_flag()
    {
        var greek = TextEncoding.Find("1253")!.GetBytes("σmax,R,N\n241.5,-0.2,116159\n172,0.1,2000000\n");
        AssertRefused(() => Tests(greek), "no column for the stress");
        Assert.Contains("--encoding", Notes, StringComparison.Ordinal);
        Assert.Equal(Expected, Tests(greek, "--encoding windows-1253"));
    }

    [Fact]
    public void Rows_are_numbered_as_an_editor_shows_them()
    {
        var text = "Title\n\nSmax,R,Nf,Note\n241,0.1,1000,\"two\nlines\"\n\n172,0.1,2000,\n";
        var tests = TestTable.Read("-", Options(input: Encoding.UTF8.GetBytes(text)));
        Assert.Equal([4, 7], tests.Rows);
        Assert.Equal("standard input, row 7", tests.Where(1));
    }

    [Fact]
    public void It_says_what_each_column_was_taken_for_and_what_it_skipped()
    {
        Tests("Title\nstress,log N,Lab\n241,5,A\n\nAll dry\n");
        Assert.Equal(
            """
            standard input: skipped row 1, above the table.
            standard input: read "stress" as the peak stress (no unit, so MPa), "log N" as log10 of the cycles; not used: "Lab".
            standard input: skipped row 5 below the table ("All dry").
            standard input: 1 test: peak stress 241 MPa; no stress ratio; 100,000 cycles.
            """,
            Notes);
    }

    [Theory]
    [InlineData("Smax,R,Nf\n241,0.1,1000\n200,0.1,lost\n172,0.1,2000\n", "row 3", "\"Nf\"", "\"lost\"")]
    [InlineData("Smax,R,Nf\n241,0.1,1000\nabout 200,0.1,1500\n", "row 3", "\"about 200\"")]
    [InlineData("Smax,R,Nf\n241,0.1,1000\n200,0.1,\n172,0.1,2000\n", "row 3", "empty")]
    [InlineData("Smax,R,Nf\n241,0.1,1000\n200,,1500\n", "row 3", "not complete")]
    [InlineData("Smax,R,Nf\n#DIV/0!,0.1,1000\n200,0.1,1500\n", "row 2", "#DIV/0!")]
    [InlineData("Smax,R,Nf\n241,0.1,1e999\n", "row 2", "not a finite number")]
    [InlineData("Smax,Nf\n241,1000\nNow at R = -1\n172,2000\n", "row 3", "more data follows in row 4")]
    [InlineData("Smax,Nf\n241,1000\n\nNf,Smax\n2000,172\n", "row 4", "more data follows")]
    [InlineData("Smax,Nf\nMPa,-\n241,1000\nSmax,Nf\nksi,-\n25,2000\n", "row 5", "units change")]
    [InlineData("Smax,Nf\n241 MPa,1000\n25 ksi,2000\n", "row 3", "another unit")]
    [InlineData("Smax,R,Nf\n241,0.1,116,159\n", "row 2", "quotation marks")]
    [InlineData("Smax,R,Nf,Note\n250,0.1,900,ok\n241,0.1,116,159,\n", "row 3", "quotation marks")]
    [InlineData("Smax Smin R Nf\n241 24.1 0.1 1000\n200 0.1 2000\n", "row 3", "3 cells")]
    [InlineData("Smax,R,Nf,Note\n241,0.1,1000,\"open\n172,0.1,2000,\n", "row 2", "quotation mark")]
    [InlineData("Smax,R,Nf,Note\n241,0.1,1000,\"\n172,0.1,2000,\"\n", "row 2", "further rows")]
    [InlineData("Smax;R;Nf\n241,5;0,1;1000\n172.5;0,1;2000\n", "row 3", "decimal comma")]
    [InlineData("Stresses in ksi\nSmax,R,Nf\n35,0.1,1000\n", "row 1", "--unit")]
    [InlineData("Smax,R,Nf\n", "no rows of data")]
    [InlineData("", "empty")]
    [InlineData("241,0.1,1000\n172,0.1,2000\n", "--column max=NAME", "(no heading)")]
    [InlineData("\u0001\0\0\0\0\u0002\0\0", "not text")]
    public void What_cannot_be_trusted_is_refused_at_its_row(string text, params string[] words) => AssertRefused(() => Tests(text), words);

    [Theory]
    [InlineData("Smax\tNf\n241\t116,159\n", "241// 116159")]
    [InlineData("Smax;Nf\n241;116.159\n", "241// 116159")]
    [InlineData("Smax;Nf\n241,125;5000\n", "241.125// 5000")]
    [InlineData("Smax;log N\n241;5,000\n", "241// 100000")]
    [InlineData("Smax\tR\tNf\n1,234\t0.1\t5000\n", "1234//0.1 5000")]
    [InlineData("Smax\tR\tNf\n1,234\t0,1\t5000\n", "1.234//0.1 5000")]
    [InlineData("Smax,Nf\n1.234,5000\n", "1.234// 5000")]
    public void The_rest_of_the_file_settles_a_mark_before_three_digits(string text, string expected) =>
        Assert.Equal(expected, Tests(text));

    [Theory]
    [InlineData("Smax\tNf\n1,234\t5000\n", "1234// 5000", "1.234// 5000")]
    [InlineData("Smax;Nf\n1.234;5000\n", "1.234// 5000", "1234// 5000")]
    [InlineData("Smax\tNf\n241\t116.159\n", "241// 116.159", "241// 116159")]
    public void Without_evidence_the_flag_settles_it(string text, string byPoint, string byComma)
    {
        AssertRefused(() => Tests(text), "row 2", "--decimal point or --decimal comma");
        Assert.Equal(byPoint, Tests(text, "--decimal point"));
        Assert.Equal(byComma, Tests(text, "--decimal comma"));
    }

    [Theory]
    [InlineData("--unit furlong")]
    [InlineData("--area 0")]
    [InlineData("--area 2,5")]
    [InlineData("--decimal both")]
    [InlineData("--encoding klingon")]
    [InlineData("--stress-ratio NaN")]
    [InlineData("--format pdf")]
    public void A_flag_with_a_bad_value_is_named(string flags) => AssertRefused(() => Options(flags), flags.Split(' ')[0]);

    [Fact]
    public void A_missing_file_and_a_folder_are_bad_input()
    {
        AssertRefused(() => TestTable.Read("no-such-file.csv", Options()), "no file no-such-file.csv");
        AssertRefused(() => TestTable.Read(AppContext.BaseDirectory, Options()), "is a folder");
    }
}
