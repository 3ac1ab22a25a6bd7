using FatigueGrpc.Files;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Files;

public sealed class BacktestTableTests : ReaderTest
{
    [Fact]
    public void A_row_for_each_stage_is_grouped_by_specimen()
    {
        var tests = BacktestTable.Read(TestFiles.Example("alclad-stages.csv"), null, Options()).Tests;
        Assert.Equal(11, tests.Items.Count);
        Assert.Equal("8: 276//-0.2 20000, 276//0.2 50000, 276//0.5 143000", Describe(tests.Items[7]));
        Assert.Equal(16, tests.Rows[7]);
    }

    [Fact]
    public void Two_stages_may_share_a_row()
    {
        var tests = BacktestTable.Read(TestFiles.Example("petg-two-stage.csv"), null, Options("--stress-ratio 0.4")).Tests;
        Assert.Equal(14, tests.Items.Count);
        Assert.Equal("row 2: 45//0.4 10000, 30//0.4 116159", Describe(tests.Items[0]));
    }

    [Theory]
    [InlineData("specimen,max,R,cycles,failed\nA,200,0,10,0\nA,100,0,20,0\n", "A: 200//0 10, 100//0 20 runout")]
    [InlineData("specimen,max,R,cycles\nA,200,0,10\n,100,0,>20\n", "A: 200//0 10, 100//0 20 runout")]
    [InlineData("id,max,R,cycles,runout\nA,200,0,10,0\nA,100,0,20,0\n", "A: 200//0 10, 100//0 20")]
    [InlineData("R,max_2,cycles_2,max_1,cycles_1\n0,100,20,200,10\n", "row 2: 200//0 10, 100//0 20")]
    [InlineData("R,low max,low cycles,high max,high cycles,life\n0,100,20,200,10,900\n", "row 2: 100//0 20, 200//0 10 repeated for 900")]
    public void Each_layout_is_told_from_its_columns(string text, string expected) =>
        Assert.Equal(expected, Describe(Assert.Single(Read(text))));

    [Theory]
    [InlineData("max,R,cycles\n200,0,10\n", "--column specimen=NAME")]
    [InlineData("specimen,max,R,cycles\nA,200,0,10\nB,200,0,10\nA,100,0,10\n", "row 4: specimen \"A\" came before")]
    [InlineData("specimen,max,R,cycles,failed\nA,200,0,10,1\nA,100,0,10,1\n", "has failed in row 2")]
    [InlineData("R,S1,n1,S2,n2,total cycles\n0,200,10,100,20,30\n", "--column ignore=6")]
    public void A_table_that_contradicts_its_layout_is_refused(string text, string words) => AssertRefused(() => Read(text), words);

    [DataFact]
    public void Repeated_blocks_keep_their_order_and_their_life()
    {
        var tests = BacktestTable.Read(TestFiles.Data("dd16/repeated-blocks.csv"), null, Options()).Tests.Items;
        Assert.Equal(326, tests.Count);
        Assert.Equal("7894: 414//0.1 10, 241//0.1 1000 repeated for 7072", Describe(tests[0]));
        Assert.DoesNotContain("Warning", Notes, StringComparison.Ordinal);
    }

    [DataFact]
    public void Lives_under_a_spectrum_have_a_peak_each()
    {
        var file = BacktestTable.Read(TestFiles.Data("dd16/wisperx-lives.csv"), TestFiles.Data("dd16/wisperx-levels.csv"), Options());
        Assert.Equal((21, 25_663, 64), (file.Tests.Items.Count, file.Spectrum.Length, file.Spectrum.Max()));
        Assert.Equal(
            new BacktestSpecimen { Name = "8907", SpectrumMaxStressMpa = 184, Cycles = 14977940, Runout = true }, file.Tests.Items[5]);
    }

    private static string Describe(BacktestSpecimen test) =>
        $"{test.Name}: {string.Join(", ", (test.Stages ?? test.RepeatedStages).Stages.Select(Show))}"
        + (test.HasCycles ? $" repeated for {test.Cycles}" : "") + (test.Runout ? " runout" : "");

    private IReadOnlyList<BacktestSpecimen> Read(string text) => BacktestTable.Read("-", null, Options(input: Utf8(text))).Tests.Items;
}
