using System.IO.Compression;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Titles, notes, marks and spare columns that change what a table means, and harmless ones that look like them.</summary>
public sealed class OverlookedTextTests : ReaderTest
{
    private const string Amplitudes = "Sa,Cycles\n400,20500\n350,140200\n";
    private const string Block = "Smax,Smin,Cycles\n100,10,5000\n80,8,1000\n";

    [Theory]
    [InlineData("Mean stress = 200 MPa")]
    [InlineData("Mittelspannung,200,MPa")]
    [InlineData("Steel S355; σm: -50 MPa")]
    [InlineData("Minimum stress 0 MPa")]
    [InlineData("Pulsating tension")]
    public void A_title_that_gives_a_mean_refuses_fully_reversed_cycles(string title)
    {
        AssertRefused(() => Tests($"{title}\n{Amplitudes}"), "row 1", "R = -1", "--stress-ratio");
        Assert.Equal("800//0 20500, 700//0 140200", Tests($"{title}\n{Amplitudes}", "--stress-ratio 0"));
    }

    [Theory]
    [InlineData("Mean stress = 0 MPa")]
    [InlineData("Yield stress = 355 MPa")]
    [InlineData("Mean temperature 23")]
    public void Other_titles_are_skipped(string title) =>
        Assert.Equal("400//-1 20500, 350//-1 140200", Tests($"{title}\n{Amplitudes}"));

    [Theory]
    [InlineData("Sa,Vorspannung,Cycles\n400,200,20500\n350,200,140200\n", "--column mean=2")]
    [InlineData("Sa,Static stress,Cycles\n400,200,20500\n350,200,140200\n", "--column mean=2")]
    [InlineData("Id,Smax,Cycles\nA,400,20500\nB,350,140200\nC*,300,5123400\n* run-out\n", "(row 4) are read as failures")]
    [InlineData("Smax,Cycles,Crack origin\n400,20500,toe\n350,140200,root\n300,5123400,none\n", "longest lives (row 4)")]
    [InlineData("Smax,Cycles,\n400,7100,20500\n350,51000,140200\n300,412000,923400\n", "--column cycles=3")]
    [InlineData("Id,Smax,Cycles\nA,400,20500\nB,350,140200\nC,300,923400\nKeskiarvo,350,361367\n", "--rows 2-4")]
    [InlineData("Dir,Smax,R,N\nL,800,static,1\nL,820,static,1\nT,60,static,1\nL,400,0.1,20500\n", "--where Dir=L")]
    public void What_may_change_a_fit_is_warned_of(string table, string advice)
    {
        Tests(table);
        Assert.Contains(Notes.Split('\n'), note => note.StartsWith("Warning", StringComparison.Ordinal) && note.Contains(advice));
    }

    [Theory]
    [InlineData("Id,Smax,Cycles\nA,400,20500\nB*,350,140200\nC,300,5123400\n* broke at the grip\n")]
    [InlineData("Smax,Cycles,Crack origin\n400,20500,\n350,140200,root\n300,5123400,toe\n")]
    [InlineData("Smax,R,N\n800,static,1\n700,static,1\n-400,static,1\n400,0.1,20500\n")]
    [InlineData("Smax,N\n400,800\n350,4000\n300,14000\n250,100000\n200,2000000\n")]
    [InlineData("Sa,Ra,N\n400,0.2,20500\n350,0.2,31000\n300,0.2,140200\n")]
    public void Harmless_tables_get_no_warning(string table)
    {
        Tests(table);
        Assert.DoesNotContain("Warning", Notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Smax,Cycles,No failure\n400,20500,\n300,5123400,x\n", "400// 20500, 300// 5123400+")]
    [InlineData("Smax,Cycles,Not broken\n400,20500,0\n300,5123400,1\n", "400// 20500, 300// 5123400+")]
    [InlineData("Smax,Cycles to failure,Runout cycles\n400,20500,\n300,,5123400\n", "400// 20500, 300// 5123400+")]
    [InlineData("Sa,R (mm),Cycles\n400,0.5,20500\n", "400//-1 20500")]
    [InlineData("Smax;Cycles\nMPa;10^3\n400;20\n350;140\n", "400// 20000, 350// 140000")]
    [InlineData("Smax;Cycles E3\n400;20\n350;140\n", "400// 20000, 350// 140000")]
    [InlineData("Id,Smax,Cycles\nA,400,20500\nB,300,140200\nMoyenne,350,80350\n", "400// 20500, 300// 140200")]
    [InlineData("Smax,Smin,R,N\n276/-276,,-1,9000\n241,*,-1,60000\n", "276//-1 9000, 241//-1 60000")]
    public void A_laboratorys_own_layout_is_read(string table, string tests) => Assert.Equal(tests, Tests(table));

    [Fact]
    public void A_power_that_has_lost_its_superscript_is_asked_about() =>
        AssertRefused(() => Tests("Smax;N x 103\n400;20\n", "--column cycles=2"), "(x1000)");

    [Fact]
    public void Static_tests_at_the_top_do_not_hide_a_header_with_an_unknown_word() => AssertRefused(
        () => Tests("id,R,Smax,lifespan\nA,,892,1\nB,,880,1\nC,0.1,400,1933\nD,0.1,300,20000\nE,0.1,250,200000\n"),
        "no column for the cycles",
        "4 \"lifespan\"");

    [Fact]
    public void A_chosen_peak_replaces_the_maximum() =>
        Assert.Equal("-18//10 5500", Tests("Smax,Smax fatigue,R,N\n200,180,10,5500\n", "--column peak=2"));

    [Fact]
    public void A_residual_strength_is_no_static_test()
    {
        const string Table = "Smax,R,N,Remark\n630,static,1,\n480,static,1,residual strength\n400,0.1,20500,\n";
        AssertRefused(() => Tests(Table), "row 3", "cycled before", "--column ignore=4");
        Assert.Equal("630// 1, 400//0.1 20500", Tests(Table, "--rows 2-2,4-4"));
    }

    [Theory]
    [InlineData("Width (mm),Thickness (mm)", "25,2", "50", null)]
    [InlineData("Width (mm),Thickness (mm)", "25,2", "25x4", "the section is 50 mm²")]
    [InlineData("Width (in),Thickness (in)", "1,0.1", "100", "the section is 64.52 mm²")]
    [InlineData("Diameter (mm)", "10", "78.5", null)]
    [InlineData("Diameter (mm)", "10", "100", "the section is 78.54 mm²")]
    public void The_area_is_held_against_the_specimens_sides(string headings, string sides, string area, string? warning)
    {
        Tests($"Max load (kN),Cycles,{headings}\n20,20500,{sides}\n", $"--area {area}");
        Assert.Equal(warning is not null, Notes.Contains(warning ?? "Warning", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Number of blocks: 500\n" + Block, "the table is applied once")]
    [InlineData(Block + "\nRepeat 12 times\n", "the table is applied once")]
    [InlineData("Repeats: 1\n" + Block, null)]
    [InlineData("Stress range,Applied,Cycles to failure\n100,5000,715822\n80,1000,398090\n", "its heading suggests lives")]
    [InlineData("Scale factor: 10 MPa/V\nSignal\n1\n2\n", "--scale")]
    [InlineData("Scale factor: 1.0\nSignal\n1\n2\n", null)]
    [InlineData("time,stress\n0,1\n1,2\n", null)]
    public void What_may_change_a_load_is_warned_of(string table, string? warning)
    {
        LoadFile.Open("-", Options("", Utf8(table))).Dispose();
        Assert.Equal(warning is not null, Notes.Contains(warning ?? "Warning", StringComparison.Ordinal));
    }

    [Fact]
    public void Exceedances_are_a_running_total_and_another_role_for_them_is_warned_of()
    {
        var table = Utf8("Stress range,Cumulative exceedances\n100,10\n80,1000\n");
        using var spectrum = (HistogramFile)LoadFile.Open("-", Options("", table));
        Assert.Equal([10, 990], spectrum.Bins.Items.Select(bin => bin.Cycles));

        LoadFile.Open("-", Options("--column cycles=2", table)).Dispose();
        Assert.Contains("--column total-cycles=2", Notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(101, true)]
    [InlineData(0, false)]
    public void Channel_numbers_that_a_scanner_reads_in_turn_are_warned_of(int first, bool isWarned)
    {
        var rows = Enumerable.Range(0, 20).Select(i => $"{i},{first + (i % 2)},{i % 7}\n");
        Signal($"time,pos,stress\n{string.Concat(rows)}", "--column stress");
        Assert.Equal(isWarned, Notes.Contains($"--where pos={first}", StringComparison.Ordinal));
    }

    [Fact]
    public void A_number_format_may_mark_a_runout() => Assert.Equal(
        "400// 20500, 300// 5123400+",
        Tests(Workbook.Write(new Workbook.Sheet(
            "Tests", [["Smax", "Cycles"], [400, 20500], [300, new Workbook.Formatted(5123400, "#,##0\" (run-out)\"")]]))));

    [Fact]
    public void A_comment_on_a_cell_that_mentions_a_runout_is_warned_of()
    {
        using var file = new MemoryStream();
        file.Write(Workbook.Write(new Workbook.Sheet("Tests", [["Smax", "Cycles"], [400, 20500], [300, 5123400]])));
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update, leaveOpen: true))
        using (var part = new StreamWriter(zip.CreateEntry("xl/comments1.xml").Open()))
        {
            part.Write("""
                <comments xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><commentList>
                <comment ref="B1"><text><t>or to the run-out</t></text></comment>
                <comment ref="B2"><text><t>at the grip</t></text></comment><comment ref="B3"><text><t>run-out</t></text></comment>
                </commentList></comments>
                """);
        }

        Tests(file.ToArray());
        Assert.Contains("comments on the cells \"B3\" may mark run-outs", Notes, StringComparison.Ordinal);
    }
}
