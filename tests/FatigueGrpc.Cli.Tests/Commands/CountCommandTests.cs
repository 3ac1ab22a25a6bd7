using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

public sealed class CountCommandTests : ToolTest
{
    private static readonly double[] Astm = [-2, 1, -3, 5, -1, 3, -4, 4, -2];

    [Fact]
    public async Task The_example_of_astm_e1049_is_counted()
    {
        var response = await JsonAsync<CountCyclesResponse>("count", Signal(Astm), "--list");

        var byRange = response.Cycles.GroupBy(
            cycle => cycle.MaxStressMpa - cycle.MinStressMpa, (range, cycles) => (range, cycles.Sum(each => each.Count)));
        Assert.Equal([(3, 0.5), (4, 1.5), (6, 0.5), (8, 1), (9, 0.5)], byRange.Order());
        Assert.Equal(4, response.TotalCycles);
    }

    [Fact]
    public async Task A_long_list_is_merged_into_one_response_and_one_table()
    {
        var signal = Signal(Enumerable.Range(0, 150_001).Select(i => (double)(i % 2)));

        var response = await JsonAsync<CountCyclesResponse>("count", signal, "--list", "--csv", PathOf("cycles.csv"));

        Assert.Equal((75_000, 75_000), (response.TotalCycles, response.Cycles.Sum(cycle => cycle.Count)));
        Assert.Equal(75_000, TestFiles.Rows(PathOf("cycles.csv")).Sum(row => row["count"]));
    }

    [Fact]
    public async Task The_matrix_has_the_bins_asked_for()
    {
        await SucceedAsync("count", Signal(Astm), "--bin-width", "5", "--csv", PathOf("matrix.csv"));

        var rows = TestFiles.Rows(PathOf("matrix.csv"));
        var byRange = rows.GroupBy(row => row["range_from_mpa"], (from, cells) => (from, cells.Sum(cell => cell["count"])));
        Assert.Equal([(0, 2), (5, 2)], byRange.Order());
    }

    [Fact]
    public async Task A_gate_drops_small_reversals() =>
        Assert.Equal(1, (await JsonAsync<CountCyclesResponse>("count", Signal(0, 10, 9.5, 10, 0), "--gate", "1")).TotalCycles);

    [Fact]
    public async Task A_flat_signal_has_no_cycles_and_still_a_report()
    {
        var run = await SucceedAsync(
            "count", Signal(5, 5, 5, 5), "--list", "--report", PathOf("count.html"), "--csv", PathOf("cycles.csv"));

        Assert.StartsWith("0 cycles in 4 samples.", run.Output);
        Assert.Equal(["max_stress_mpa,min_stress_mpa,count,start_sample,end_sample"], File.ReadAllLines(PathOf("cycles.csv")));
    }

    [Fact]
    public async Task A_late_bad_sample_leaves_no_half_answer()
    {
        var signal = Write("signal.csv", ["stress_mpa", .. Enumerable.Range(0, 100_000).Select(i => $"{i % 2}"), "NaN", "1"]);
        var earlier = Write("cycles.csv", "from an earlier run");

        Assert.Contains("100002", (await RefusalAsync("count", signal, "--list", "--json", "--csv", earlier)).Replace(
            ",", "", StringComparison.Ordinal));
        Assert.Equal(["from an earlier run"], File.ReadAllLines(earlier));
    }

    [Fact]
    public async Task The_csv_of_a_force_is_named_in_its_unit()
    {
        string[] count = ["count", Write("force.csv", "Force (kN)", "0", "3", "1", "4"), "--csv", PathOf("out.csv")];

        await SucceedAsync([.. count, "--list"]);
        Assert.StartsWith("max_kn,min_kn,count,", File.ReadAllText(PathOf("out.csv")));
        await SucceedAsync(count);
        Assert.StartsWith("range_from_kn,range_to_kn,mean_from_kn,mean_to_kn,count", File.ReadAllText(PathOf("out.csv")));
    }

    [Fact]
    public async Task A_report_is_not_written_under_the_name_of_a_pdf()
    {
        Assert.Contains("x.html", await RefusalAsync("count", Signal(Astm), "--report", PathOf("x.pdf")));
        Assert.False(File.Exists(PathOf("x.pdf")));
    }

    [Fact]
    public async Task Raw_numbers_of_the_wrong_width_name_the_file_and_the_flag()
    {
        // The low half of the double 0.1 is a small float, and that of 0.7 is 2.7e23.
        File.WriteAllBytes(PathOf("wide.f32"), [.. BitConverter.GetBytes(0.1), .. BitConverter.GetBytes(0.7)]);

        Assert.Matches("wide.f32: Sample 2 .*--format f64", await RefusalAsync("count", PathOf("wide.f32")));
    }

    [DataFact]
    public async Task A_force_is_counted_in_its_own_unit()
    {
        var run = await SucceedAsync("count", TestFiles.Data("rigs/laminate-load.csv"), "--column", "Machine_Load", "--unit", "kN");

        Assert.StartsWith("463 cycles in 11,179 samples.", run.Output);
        Assert.DoesNotContain("MPa", run.Output);
    }
}
