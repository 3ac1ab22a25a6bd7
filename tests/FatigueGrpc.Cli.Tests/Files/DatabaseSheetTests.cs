using FatigueGrpc.Files;
using static FatigueGrpc.Cli.Tests.Files.Workbook;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Sheets that hold several materials, notes and static tests. The data are made up, in the layout of a public database.</summary>
public sealed class DatabaseSheetTests : ReaderTest
{
    private const string Stacked = "Plate A\nSmax,R,N\n300,0.1,900\n200,0.1,9000\n\nPlate B\nN,Smax (ksi),R\n500,10,0.5\n700,20,0.5\n";

    private static readonly object?[] Headings =
    [
        "Material", "Lay-up", "Vf, %", "%, 0 Deg", "45 Deg", "Test #", "Coupon", "Max. Stress, MPa", "Min. Stress, MPa", "R-value",
        "Freq., Hz or mm/s", "E, GPa (0.1-0.3%)", "Max. % Strain", "Min. % Strain", "Cycles", "Runout",
    ];

    private static readonly Sheet Database = new("Laminates",
    [
        Headings,
        [],
        ["Plates were cured for 8 hours at 70 C; E is in GPa"],
        Test("Lam-A", 800, null, "static", "13 mm/s", 1),
        Test("Lam-A", null, -500, "*", 0.025, 1),
        Test("Lam-A", 510, null, "static compression", 13, 1),
        [],
        Test("Lam-A", "500*", 50, 0.1, "1-2", 900),
        Test("Lam-A", 400, null, 0.1, 4, 9000),
        [null, null, null, null, null, null, null, "* failed near the tab"],
        Test("Lam-A", null, -300, 10, 4, 7000),
        Test("Lam-A", -280, -28, 10, 4, 30_000),
        Test("Lam-A", 200, -200, -1, 4, 2_000_000, runout: "Runout"),
        Test("Lam-A", 150, 15, 0.1, 4, 5_000_000, minStrain: "Runout"),
        Test("Lam-A", null, null, null, null, null),
        Test("Lam-A", 350, 35, 0.1, 4, "----"),
        [],
        Headings,
        Test("Lam-B", "4500 Newtons", null, 0.1, 4, 900),
        Test("Lam-B", 250, 25, 0.1, 4, 9100),
        Test("Lam-B", 220, 22, 0.1, 4, 81_000),
    ]);

    [Fact]
    public void One_material_of_a_database_is_read_without_editing()
    {
        var tests = TestTable.Read("-", Options("--where material=lam-a", Write(Database)));
        Assert.Equal(
            "800// 1, -500// 1, -510// 1, 500//0.1 900, 400//0.1 9000, -30//10 7000, -28//10 30000, 200//-1 2000000+, 150//0.1 5000000+",
            string.Join(", ", tests.Items.Select(Show)));
        Assert.Equal([4, 5, 6, 8, 9, 11, 12, 13, 14], tests.Rows);
        Assert.Equal("Lam-A-1", tests.SpecimenIds[0]);
        Assert.Contains("Warning: standard input: left out row 16", Notes, StringComparison.Ordinal);
        Assert.DoesNotContain("several materials", Notes, StringComparison.Ordinal);
    }

    [Fact]
    public void The_whole_sheet_names_its_materials_and_the_rows_left_out()
    {
        Tests(Write(Database));
        Assert.Contains("\"Lam-A\", \"Lam-B\". To read only one, give --where Material=Lam-A.", Notes, StringComparison.Ordinal);
        Assert.Contains("left out rows 16, 19", Notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--where Material=Lam-A --where R-value=0,10", new long[] { 8, 9, 14 })]
    [InlineData("--where R-value=10 --where R-value=-1", new long[] { 11, 12, 13 })]
    [InlineData("--where Material!=Lam-A", new long[] { 20, 21 })]
    [InlineData("--where Coupon=Lam-B*", new long[] { 20, 21 })]
    [InlineData("--rows 8-9,20-", new long[] { 8, 9, 20, 21 })]
    [InlineData("--rows 9-13 --where Runout=", new long[] { 9, 11, 12 })]
    public void Conditions_and_ranges_combine(string flags, long[] rows) =>
        Assert.Equal(rows, TestTable.Read("-", Options(flags, Write(Database))).Rows);

    [Theory]
    [InlineData("--where Material=Lam-C", "\"Lam-A\", \"Lam-B\"")]
    [InlineData("--where Resin=EP", "does not name one column")]
    [InlineData("--where Material", "COLUMN=VALUE")]
    [InlineData("--rows 9-3", "FROM-TO")]
    [InlineData("--rows 500-600", "no data in the rows")]
    public void A_choice_that_finds_nothing_says_what_there_is(string flags, string words) =>
        AssertRefused(() => Tests(Write(Database), flags), words);

    [Fact]
    public void Chosen_rows_are_read_under_their_own_header()
    {
        AssertRefused(() => Tests(Stacked), "row 7", "--rows");
        Assert.Equal("300//0.1 900, 200//0.1 9000", Tests(Stacked, "--rows 1-4"));
        Assert.Equal("68.9476//0.5 500, 137.895//0.5 700", Tests(Stacked, "--rows 6-9"));
        Assert.Equal("137.895//0.5 700", Tests(Stacked, "--rows 9"));
    }

    [Fact]
    public void A_name_that_is_written_once_for_its_group_gets_a_warning()
    {
        Assert.Equal("300// 900", Tests("Material,S,N\nA,300,900\n,200,9000\nB,100,900\n", "--where Material=A"));
        Assert.Contains("row 3 follows a chosen row", Notes, StringComparison.Ordinal);
    }

    [Fact]
    public void A_narrow_table_still_refuses_a_damaged_row() =>
        AssertRefused(() => Tests("Material,S,N\nA,300,900\nA,2OO,9000\nA,100,90000\n"), "row 3", "2OO");

    private static object?[] Test(
        string material, object? max, object? min, object? ratio, object? rate, object? cycles,
        string? runout = null, string? minStrain = null) =>
        [material, "[0/45]s", 52, 60, 40, 7, $"{material}-1", max, min, ratio, rate, 31.5, "----", minStrain, cycles, runout];
}
