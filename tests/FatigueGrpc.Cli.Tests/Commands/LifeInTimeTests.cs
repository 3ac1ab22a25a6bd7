using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>When the life ends, where the cycles or the damage are not spread evenly over the time.</summary>
public sealed class LifeInTimeTests : ToolTest
{
    private const string Weld = "en1993-2005:71";
    private const double Year = 365.25 * 86400;

    // 2e6 * (71 / 400)^3 = 11,184.7 cycles, of two samples each at 10 Hz.
    private const double SecondsAt400 = 2236.9;

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(60_000, false)]
    [InlineData(60_000, true)]
    public async Task AFailureInARecordIsTimedByItsSample(int quietBefore, bool repeats)
    {
        var status = await JsonAsync<LifeStatus>(
            ["predict", Weld, Burst(quietBefore, 40_000), "--sample-rate", "10", .. repeats ? ["--repeat"] : Array.Empty<string>()]);

        Assert.Equal((quietBefore / 10.0) + SecondsAt400, status.Summary.Total.Seconds, 0.5);
        Assert.Equal((quietBefore / 10.0) + SecondsAt400, status.DesignCheck.LifeSeconds, 0.5);
        Assert.Equal(status.Summary.Total.Seconds / 10_000, status.Summary.Total.Passes, 1e-9);
    }

    [Fact]
    public async Task AFailureInALaterPassIsTimedByItsSample()
    {
        var summary = (await JsonAsync<LifeStatus>("predict", Weld, Burst(0, 20_000), "--sample-rate", "10", "--repeat")).Summary;

        // The first pass has 2,000 s of the burst, and the second begins with the rest.
        Assert.Equal(10_000 + SecondsAt400 - 2000, summary.Total.Seconds, 0.5);
        Assert.Equal(SecondsAt400 - 2000, summary.RemainingSeconds, 0.5);
    }

    [Fact]
    public async Task ALowerAllowedSumIsReachedBeforeTheFailure()
    {
        var run = await SucceedAsync("predict", Weld, Burst(0, 40_000), "--sample-rate", "10", "--dff", "3");

        Assert.Contains("ends after 12.4 min", run.Prose);
        Assert.Contains("The time is interpolated", run.Prose);
    }

    [Fact]
    public async Task StagesWithADurationLastThatDurationOverTheirDamageSum()
    {
        string[] command = ["predict", Weld, Write("blocks.csv", "stress_range_mpa,cycles", "120,1e6", "20,1e8"), "--duration", "20years"];

        // 414,249 cycles at 120 MPa, of which 20 years have a million.
        Assert.Equal(8.28498, (await JsonAsync<LifeStatus>(command)).Summary.Total.Seconds / Year, 1e-4);
        Assert.Equal(8.28498, (await JsonAsync<LifeStatus>([.. command, "--repeat"])).Summary.Total.Seconds / Year, 1e-4);
        Assert.Contains("In the order written, the damage sum reaches 1 after 414,000 cycles.", (await SucceedAsync(command)).Prose);
    }

    [Fact]
    public async Task ADesignSpectrumRepeatsAfterACheckpointToo()
    {
        string[] year = ["predict", Weld, Write("h.csv", "stress_range_mpa,cycles", "120,1e5", "20,1e7"), "--duration", "1year"];
        await SucceedAsync([.. year, "--save-checkpoint", PathOf("state.json")]);

        var status = await JsonAsync<LifeStatus>([.. year, "--checkpoint", PathOf("state.json")]);

        Assert.Equal(4.14249 - 2, status.Summary.RemainingSeconds / Year, 1e-4);
    }

    [Fact]
    public async Task APsdHasItsLifeInTimeAndADesignCheckOnlyWithADuration()
    {
        var psd = Write("psd.csv", "frequency_hz,psd_mpa2_per_hz", "10,60", "30,60", "30.000001,0", "99.999999,0", "100,10", "140,10");

        var open = await JsonAsync<LifeStatus>("predict", "dnv-2016:D", psd, "--psd");
        var tooLong = await JsonAsync<LifeStatus>("predict", "dnv-2016:D", psd, "--psd", "--duration", "10h");

        // Dirlik's density, integrated by an independent script.
        Assert.All(
            [open.Summary.RemainingSeconds, open.Summary.Total.Seconds, tooLong.Summary.Total.Seconds],
            seconds => Assert.Equal(19_499, seconds, 5.0));
        Assert.Null(open.DesignCheck);
        Assert.False(tooLong.DesignCheck.Passed);
    }

    // 100,000 samples, which are 0 outside the burst.
    private string Burst(int start, int length) =>
        Signal(Enumerable.Range(0, 100_000).Select(i => i >= start && i < start + length ? i % 2 * 400.0 : 0));
}
