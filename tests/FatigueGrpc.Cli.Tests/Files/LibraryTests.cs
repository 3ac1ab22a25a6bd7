using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>The readers as a programmer sees them, through the public classes alone.</summary>
public sealed class LibraryTests : ReaderTest
{
    [Fact]
    public void A_record_of_force_becomes_samples_in_mpa_and_the_stream_stays_open()
    {
        using var stream = new MemoryStream(Utf8("Time (s);Force (kN)\n0,0;0,7\n0,1;2,1\n0,2;1,4\n"));
        List<string> notes = [];
        using (var record = FatigueFile.OpenLoad(stream, new ReadOptions { AreaMm2 = 70, FileName = "rig.csv", Note = notes.Add }))
        {
            Assert.Equal([10, 30, 20], record.ReadLoads().SelectMany(load => load.Samples.Doubles));
            Assert.Equal(10, record.SampleRateHz);
        }

        Assert.StartsWith("rig.csv: read", notes[0], StringComparison.Ordinal);
        Assert.True(stream.CanRead);
    }

    [Fact]
    public void Tests_and_stages_are_read()
    {
        var table = Utf8("Smax,R,cycles\n10,0.1,500\n");
        Assert.Equal("68.9476//0.1 500", Show(Assert.Single(FatigueFile.ReadTests(new MemoryStream(table), new() { Unit = "ksi" }))));
        using var load = FatigueFile.OpenLoad(new MemoryStream(table));
        Assert.Equal("10//0.1 500", Show(Assert.Single(Assert.Single(load.ReadLoads()).Stages.Stages)));
    }

    [Fact]
    public void An_impossible_option_is_named()
    {
        void Read(ReadOptions options) => FatigueFile.ReadTests(new MemoryStream(Utf8("Fmax (kN),N\n10,500\n")), options);
        AssertRefused(() => Read(new() { AreaMm2 = -70 }), "ReadOptions.AreaMm2 must be");
        AssertRefused(() => Read(new() { Separator = '"' }), "ReadOptions.Separator must be");
        AssertRefused(() => Read(new() { Unit = "furlong", AreaMm2 = 70 }), "ReadOptions.Unit cannot be");
    }

    [Theory]
    [InlineData("Fmax (kN),R,N\n10,0.1,500\n", "ReadOptions.AreaMm2")]
    [InlineData("S,Sm,N\n10,5,500\n", "ReadOptions.Columns \"amplitude=1\"")]
    [InlineData("Smin,N\n10,500\n", "ReadOptions.StressRatio")]
    [InlineData("Smax,R,N\n10,0.1,see --unit\n", "\"see --unit\"")]
    public void Advice_names_the_property_to_set_and_leaves_quoted_text_alone(string text, string advice) =>
        AssertRefused(() => FatigueFile.ReadTests(new MemoryStream(Utf8(text))), advice);
}
