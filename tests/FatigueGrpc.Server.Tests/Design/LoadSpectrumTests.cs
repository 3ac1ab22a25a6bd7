using FatigueGrpc.Server.Tests.Life;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Design.Designs;

namespace FatigueGrpc.Server.Tests.Design;

/// <summary>The expected values come from closed forms, qats and FLife.</summary>
public class LoadSpectrumTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    // N = 1e16 / amplitude^5.
    private static Material OneSlope => new() { Piecewise = new(Shaft().Piecewise) { StressMpa = 100 } };

    private static Load Waves => new() { Weibull = new() { Shape = 0.9, LargestRangeMpa = 250, Cycles = 1e8 } };

    [Theory]
    [InlineData("dnv-2016:D", 0.401759)]
    [InlineData("dnv-2016:D:corroding", 1.802064)]
    [InlineData("en1993-2005:71", 0.779151)]
    public async Task Weibull_ranges_give_the_closed_form(string name, double sum)
    {
        var status = await server.PredictAsync(On(name, Waves.Lasting(20 * Year)));

        Close.To(sum, status.DesignCheck.DamageSum, 2e-6);
        Close.To(20 / sum, status.DesignCheck.LifeSeconds / Year, 2e-6);
        Assert.Equal(Math.Max(0, (20 / sum) - 20), status.Summary.RemainingSeconds / Year, 1e-4);
        Close.To(1e8, status.CyclesApplied, 1e-9);
        Assert.Equal(["transcribed_curve", "weibull_ranges_assumed"], status.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public async Task Factors_multiply_a_Weibull_spectrum()
    {
        var smaller = new Load { Weibull = new(Waves.Weibull) { LargestRangeMpa = 100 } };
        var request = On("en1993-2005:71", smaller).With("\"designFactors\": {\"stressConcentrationFactor\": 2, \"safetyFactor\": 1.25}");

        Close.To(0.779151, (await server.CheckAsync(request)).DamageSum, 2e-6);
    }

    [Theory]
    [InlineData(SpectralMethod.NarrowBand, 82_564)]
    [InlineData(SpectralMethod.Unspecified, 143_926)]
    [InlineData(SpectralMethod.TovoBenasciutti, 145_053)]
    public async Task A_PSD_gives_the_life_of_its_method(SpectralMethod method, double seconds)
    {
        var (asked, applied) = (await server.PredictAsync(On(OneSlope, TwoBands(method))),
            await server.PredictAsync(On(OneSlope, TwoBands(method).Lasting(3600))));

        Close.To(seconds, asked.Summary.RemainingSeconds, 2e-5);
        Assert.Equal((0, 0), (asked.CyclesApplied, asked.Summary.LifeUsed));
        Close.To(seconds - 3600, applied.Summary.RemainingSeconds, 2e-5);
        Close.To(3600 / seconds, applied.DesignCheck.DamageSum, 2e-5);
        Assert.Equal("gaussian_load_assumed", Assert.Single(asked.Warnings).Code);
    }

    [Fact]
    public async Task A_PSD_meets_the_knee_of_a_curve() =>
        Close.To(19_499, (await server.PredictAsync(On("dnv-2016:D", TwoBands(SpectralMethod.Dirlik)))).Summary.RemainingSeconds, 5e-5);

    [Theory]
    [InlineData(SpectralMethod.Dirlik, 1e-6)]
    [InlineData(SpectralMethod.Dirlik, 2)]
    [InlineData(SpectralMethod.TovoBenasciutti, 1e-6)]
    [InlineData(SpectralMethod.TovoBenasciutti, 2)]
    public async Task A_narrow_band_gives_the_Rayleigh_life_by_every_method(SpectralMethod method, double width)
    {
        var psd = new StressPsd
        {
            FrequencyHz = { 20 - (width / 2), 20 + (width / 2) },
            PsdMpa2PerHz = { 1600 / width, 1600 / width },
            Method = method
        };

        // Γ(3.5) = 3.323351.
        Close.To(1e16 / (20 * Math.Pow(3200, 2.5) * 3.323351),
            (await server.PredictAsync(On(OneSlope, new Load { Psd = psd }))).Summary.RemainingSeconds, 0.01);
    }

    [Fact]
    public async Task A_PSD_on_tested_curves_does_the_damage_of_its_Rayleigh_amplitudes()
    {
        // 20,000 cycles with a standard deviation of 3 MPa, in steps of 0.01 MPa.
        var amplitudes = Enumerable.Range(0, 2000).Select(i => (i + 0.5) / 100);
        var stages = amplitudes.Select(amplitude => AtMean(amplitude, 20, 200 * amplitude / 9 * Math.Exp(-amplitude * amplitude / 18)));
        var psd = new StressPsd { FrequencyHz = { 19.9995, 20.0005 }, PsdMpa2PerHz = { 9000, 9000 }, MeanMpa = 20 };

        var status = await server.PredictAsync(On(Predictions.Petg, new Load { Psd = psd, DurationSeconds = 1000 }));

        Close.To(
            (await server.PredictAsync(On(Predictions.Petg, [.. stages]))).Outcomes[1].Damage, Assert.Single(status.Outcomes).Damage, 1e-4);
    }

    [Theory]
    [InlineData(new[] { 10.0, 30, 20 }, new[] { 1.0, 1, 1 }, "frequency_hz[2]")]
    [InlineData(new[] { -10.0, 30 }, new[] { 1.0, 1 }, "frequency_hz[0]")]
    [InlineData(new[] { 10.0, 20, 30 }, new[] { 1.0, -1, 1 }, "psd_mpa2_per_hz[1]")]
    [InlineData(new[] { 10.0, 20 }, new[] { 1.0, double.NaN }, "psd_mpa2_per_hz[1]")]
    [InlineData(new[] { 10.0, 20 }, new[] { 0.0, 0 }, "psd_mpa2_per_hz")]
    [InlineData(new[] { 10.0, 20 }, new[] { 1.0 }, "frequency_hz")]
    public Task A_bad_PSD_is_refused_by_row(double[] frequencies, double[] densities, string field) => Refused.FieldAsync(
        $"loads[0].psd.{field}",
        server.Life.PredictLifeAsync(
            On(OneSlope, new Load { Psd = new() { FrequencyHz = { frequencies }, PsdMpa2PerHz = { densities } } })));

    [Fact]
    public async Task A_histogram_is_evenly_mixed_and_goes_on_from_a_checkpoint()
    {
        var bins = FourRanges.Stages.Stages.Select(stage => new HistogramBin { RangeMpa = stage.StressRangeMpa, Cycles = stage.Cycles });
        var request = On("en1993-2005:71", new Load { Histogram = new() { Bins = { bins } } });
        request.IncludeCheckpoint = true;

        var status = await server.PredictAsync(request);
        var resumed =
            await server.PredictAsync(new PredictLifeRequest { MaterialName = request.MaterialName, Checkpoint = status.Checkpoint });
        (request.Repeat, request.IncludeCheckpoint) = (true, false);

        Close.To((11_110_000 / 0.1479385) - 11_110_000, status.Summary.RemainingCycles, 1e-6);
        Assert.Equal(status.Summary, resumed.Summary);
        Close.To(11_110_000 / 0.1479385, (await server.PredictAsync(request)).Outcomes[0].Failure.Cycle, 1e-6);
    }

    [Fact]
    public async Task A_histogram_on_tested_curves_needs_its_means_and_Miners_rule()
    {
        static Load Of(HistogramBin bin) => new() { Histogram = new() { Bins = { bin } } };
        var load = Of(new() { RangeMpa = 250, MeanMpa = 125, Cycles = 1000 });

        Close.To(1000 / 129_058.6, Assert.Single((await server.PredictAsync(On(Predictions.Alclad, load))).Outcomes).Damage, 1e-6);
        await Refused.FieldAsync(
            "loads[0].histogram", server.Life.PredictLifeAsync(On(Predictions.Alclad, load).With("\"rules\": [\"RULE_ISO_DAMAGE\"]")));
        await Refused.FieldAsync(
            "loads[0].histogram.bins[0].mean_mpa", server.Life.PredictLifeAsync(On(Predictions.Alclad, Of(new() { RangeMpa = 250, Cycles = 1 }))));
        var overloaded = await server.PredictAsync(On(Predictions.Alclad, Of(new() { RangeMpa = 250, MeanMpa = 400, Cycles = 1 })));
        Assert.Equal(FailureCause.Overload, overloaded.Outcomes[0].Failure.Cause);
    }

    private static Load TwoBands(SpectralMethod method) =>
        new() { Psd = new() { FrequencyHz = { 10, 30, 30, 100, 100, 140 }, PsdMpa2PerHz = { 60, 60, 0, 0, 10, 10 }, Method = method } };
}
