using FatigueGrpc.Cli.Tests.Signals;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Units that stand beside the numbers, and not in their heading.</summary>
public sealed class UnitColumnTests : SignalTest
{
    [Theory]
    [InlineData("time,stress,unit\n0,0.1,GPa\n1,0.25,GPa\n", "")]
    [InlineData("time,Einheit,stress\n0,GPa,0.1\n1,GPa,0.25\n", "")]
    [InlineData("time,stress,in\n0,0.1,GPa\n1,0.25,GPa\n", "")]
    [InlineData("time,value,units\n0,1000,N\n1,2500,N\n", "--area 10")]
    [InlineData("time,channel,value,unit\n0,a,0.1,GPa\n0,b,20,degC\n1,a,0.25,GPa\n1,b,21,degC\n", "--where channel=a")]
    [InlineData("a,unit a,b,unit b\n1,kN,0.1,GPa\n2,kN,0.25,GPa\n", "--column b")]
    [InlineData("stress,unit\n100,A\n250,B\n", "")]
    [InlineData("stress,valid\n100,N\n250,N\n", "")]
    [InlineData("stress,temp,unit\n100,20,degC\n250,21,degC\n", "--column stress")]
    [InlineData("\"TOA5\",\"Mast\",\"CR1000\"\n\"TIMESTAMP\",\"RECORD\",\"SG\"\n\"TS\",\"RN\",\"microstrain\"\n\"\",\"\",\"Smp\"\n"
        + "\"2024-03-01 10:00:00\",0,500\n\"2024-03-01 10:00:01\",1,1250\n", "--modulus 200000")]
    public void A_signal_is_read_in_the_unit_that_belongs_to_it(string text, string flags) => Assert.Equal([100, 250], Signal(text, flags));

    [Fact]
    public void A_table_takes_one_unit_for_all_its_stresses() =>
        Assert.Equal("400/40/ 1000, 300/30/ 9000", Tests("Smax;Smin;Cycles;Unit\n0.4;0.04;1000;GPa\n0.3;0.03;9000;GPa\n"));

    [Fact]
    public void A_force_or_another_quantity_is_not_taken_for_a_stress()
    {
        AssertRefused(() => Signal("time,value,unit\n0,1,kN\n1,2,kN\n"), "a force in kN", "--area");
        AssertRefused(() => Signal("time,value,unit\n0,1,degC\n1,2,degC\n"), "\"degC\"", "--scale");
    }

    [Fact]
    public void An_unknown_unit_is_warned_of()
    {
        Signal("value,unit\n1,at\n2,at\n");
        Assert.Contains("\"at\" is not a known unit", Notes, StringComparison.Ordinal);
    }

    [Fact]
    public void A_unit_that_changes_is_refused_by_row() =>
        AssertRefused(() => Tests("Smax,Cycles,Unit\n400,1000,MPa\n40,9000,ksi\n"), "row 3", "--where Unit=MPa");

    [Fact]
    public void A_unit_that_changes_far_into_a_signal_is_warned_of()
    {
        Signal($"stress,unit\n{string.Concat(Enumerable.Repeat("1,ksi\n2,ksi\n", 2000))}3,MPa\n");
        Assert.Contains("--where unit=ksi", Notes, StringComparison.Ordinal);
    }

    [Fact]
    public void A_Parquet_table_is_not_taken_for_a_signal_in_MPa()
    {
        AssertRefused(() => Signal(Sample("stages.parquet")), "a table of cycles", "CSV");
        Signal(Sample("stages.parquet"), "--column stress_range");
        Assert.Contains("\"unit\" may give the unit", Notes, StringComparison.Ordinal);
    }

    [Fact]
    public void The_units_of_a_MAT_file_may_be_variables_of_their_own()
    {
        var channels = Channels(Sample("units.mat"));

        Assert.Equal([("A", "GPa", 50.0), ("B", "kN", 50.0)], channels.Select(
            each => (each.Channel.Name, each.Channel.FileUnit, Math.Round(each.Channel.SampleRateHz ?? 0, 6))));
        Assert.Equal(1000 * A[1], channels[0].Samples[1]);
    }
}
