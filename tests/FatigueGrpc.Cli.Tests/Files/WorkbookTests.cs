using FatigueGrpc.Files;
using static FatigueGrpc.Cli.Tests.Files.Workbook;

namespace FatigueGrpc.Cli.Tests.Files;

public sealed class WorkbookTests : ReaderTest
{
    private static readonly Sheet ReadMe = new("Read me", [["Tested in the spring"]]);
    private static readonly Sheet Dry = new("Dry", [[], [null, "Smax", "R", "Nf"], [null, 1.234, 0.1, 5000]]);
    private static readonly Sheet Wet = new("Wet", [["Smax", "R", "Nf"], [150, 0.5, 7000]]);

    [Fact]
    public void The_only_sheet_with_numbers_is_taken()
    {
        var tests = TestTable.Read("-", Options(input: Write(ReadMe, Dry)));
        Assert.Equal("1.234//0.1 5000", Show(Assert.Single(tests.Items)));
        Assert.Equal("standard input, sheet \"Dry\", row 3", tests.Where(0));
    }

    [Fact]
    public void Among_several_the_flag_chooses()
    {
        var workbook = Write(ReadMe, Dry, Wet);
        AssertRefused(() => Tests(workbook), "--sheet", "2 \"Dry\", 3 \"Wet\"");
        AssertRefused(() => Tests(workbook, "--sheet Damp"), "no sheet \"Damp\"");
        Assert.Equal("150//0.5 7000", Tests(workbook, "--sheet wet"));
        Assert.Equal("150//0.5 7000", Tests(workbook, "--sheet 3"));
    }

    [Fact]
    public void Numbers_stored_as_text_follow_their_own_marks() => Assert.Equal(
        "241.5// 116159, 1.234// 10000000+",
        Tests(Write(new Sheet("Tests", [["Smax", "Nf"], ["241,5", "116.159"], [1.234, ">1e7"]]))));

    [Fact]
    public void A_merged_cell_holds_for_each_of_its_rows() => Assert.Equal(
        "200//0.1 5000, 150//0.1 7000",
        Tests(Write(new Sheet("Tests", [["R", "Smax", "Nf"], [0.1, 200, 5000], [null, 150, 7000]], Merged: "A2:A3"))));

    [Fact]
    public void A_sheet_may_hold_a_signal() =>
        Assert.Equal([1, -2.5], Signal(Write(new Sheet("Rig", [["time", "stress"], [0, 1], [0.1, -2.5]]))));

    [Fact]
    public void An_error_cell_is_refused() =>
        AssertRefused(() => Tests(Write(new Sheet("Tests", [["Smax", "Nf"], [200, 5000], [150, "#DIV/0!"]]))), "row 3", "\"Nf\"");

    [Fact]
    public void An_error_cell_is_not_an_empty_row() =>
        AssertRefused(() => Signal(Write(new Sheet("Rig", [["stress"], [1], ["#N/A"], [3]]))), "row 3", "#N/A");

    [Theory]
    [InlineData(36, "0\" ksi\"", "248.211")]
    [InlineData(36, "0.0\\ \\k\\s\\i;[Red]-0.0", "248.211")]
    [InlineData(2e8, "0,,\" MPa\"", "200")]
    [InlineData(1200.25, "#,##0_)", "1200.25")]
    public void A_unit_in_a_number_format_counts(double value, string format, string expected) =>
        Assert.Equal($"{expected}// 5000", Tests(Write(new Sheet("Tests", [["Smax", "Nf"], [new Formatted(value, format), 5000]]))));

    [Fact]
    public void A_percentage_is_not_a_stress() =>
        AssertRefused(() => Tests(Write(new Sheet("Tests", [["Smax", "Nf"], [new Formatted(0.6, "0%"), 5000]]))), "\"%\"");

    [Fact]
    public void A_format_may_mark_a_runout() =>
        Assert.Equal("90// 10000000+", Tests(Write(new Sheet("Tests", [["Smax", "Nf"], [90, new Formatted(1e7, "\">\"0")]]))));

    [Fact]
    public void Hidden_rows_are_read_with_a_note()
    {
        Assert.Equal("150//0.5 7000", Tests(Write(Wet with { HiddenRow = 2 })));
        Assert.Contains("hidden or filtered rows, the first being row 2", Notes, StringComparison.Ordinal);
    }

    [Fact]
    public void Stray_cells_in_the_far_corners_cost_nothing()
    {
        var workbook = Write(Wet with { HasStrayCells = true });
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal("150//0.5 7000", Tests(workbook));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
        Assert.Contains("not read: XFD1, A1048576.", Notes, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_workbook_is_bad_input() => AssertRefused(() => Tests(Write(Wet)[..300]), "Excel workbook");
}
