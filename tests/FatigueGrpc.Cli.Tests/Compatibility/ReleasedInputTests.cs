using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Compatibility;

/// <summary>Files that release 1.0 read in another way.</summary>
public class ReleasedInputTests : ToolTest
{
    [Fact]
    public async Task A_table_of_counts_is_still_applied_in_order_by_a_rule_that_needs_one()
    {
        var counts = Write("counts.csv", "range,mean,count", "20,20,1000", "10,25,5000");
        var stages = Write("stages.csv", "max_stress_mpa,min_stress_mpa,cycles", "30,10,1000", "30,20,5000");

        var run = await SucceedAsync("predict", Petg, counts, "--rule", "iso-damage", "--json");

        var expected = await JsonAsync<LifeStatus>("predict", Petg, stages, "--rule", "iso-damage");
        Assert.Equal(expected.Outcomes, LifeStatus.Parser.ParseJson(run.Output).Outcomes);
        Assert.Contains("only Miner's rule is meaningful", run.Error);
    }
}
