using FatigueGrpc.Server.Tests.Curves;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Accuracy;

/// <summary>The rules' records come from a separate implementation; the best estimate's limits are the project's targets.</summary>
public class PublicDataTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Fact]
    public async Task The_published_tests_give_the_reference_table()
    {
        var (alclad, petg) = (await server.Life.BacktestAsync(Specimens.Alclad()), await server.Life.BacktestAsync(Specimens.Petg()));

        AssertRecord(1.11, 0.181, alclad.Of(Rule.Miner));
        AssertRecord(1.14, 0.237, alclad.Of(Rule.IsoDamage));
        AssertRecord(0.88, 0.148, petg.Of(Rule.Miner));
        AssertRecord(0.91, 0.128, petg.Of(Rule.IsoDamage));
        var metal = Specimens.Alclad();
        metal.Material.MaterialClass = MaterialClass.Metal;
        var pooled = (await server.Life.BacktestAsync(metal)).Specimens.Concat(petg.Specimens)
            .Average(specimen => Math.Pow(Math.Log10(specimen.BestEstimateRatio), 2));
        Assert.InRange(Math.Sqrt(pooled), 0, 0.16);
    }

    [Fact]
    public async Task The_papers_own_errors_are_reproduced()
    {
        var (alclad, petg) = (await server.Life.BacktestAsync(Specimens.Alclad()), await server.Life.BacktestAsync(Specimens.Petg()));

        // Two printed errors do not follow from the paper's own figures. Specimen 10's log Nf and log Ne give 1.56 %, not 1.7 %;
        // for specimen 11 it puts Nf in the place of Ne, and by hand Ne = 60,400 gives -2.22 %.
        var printed = TestFiles.Rows(TestFiles.Example("alclad-stages.csv")).Select(row => row["published_error_percent"]);
        var errors = alclad.Specimens.Select(specimen => specimen.Of(Rule.IsoDamage).LogErrorPercent).ToArray();
        Assert.All(printed.Where(double.IsFinite).Zip(errors[..9]), each => Assert.Equal(each.First, each.Second, 0.11));
        Assert.Equal(1.56, errors[9], 0.03);
        Assert.Equal(-2.22, errors[10], 0.06);
        Assert.All(
            TestFiles.Rows(TestFiles.Example("petg-two-stage.csv")).Zip(petg.Specimens),
            each => Assert.Equal(each.First["published_accuracy_percent"], each.Second.Of(Rule.IsoDamage).LogAccuracyPercent, 0.11));
    }

    [DataFact]
    public async Task The_repeated_blocks_are_best_met_by_the_best_estimate()
    {
        var response = await server.Life.BacktestAsync(await Specimens.BlocksAsync(server));

        Assert.Equal(326, response.BestEstimate.Failures);
        AssertRecord(2.10, 0.539, response.Of(Rule.Miner));
        AssertRecord(0.62, 0.524, response.Of(Rule.IsoDamage));
        AssertRecord(1.83, 0.495, response.Of(Rule.ResidualStrength));
        AssertRecord(1.44, 0.433, response.Of(Rule.MansonHalford));
        Assert.InRange(response.BestEstimate.RmsLog10, 0, 0.40);
        Assert.InRange(response.BestEstimate.WithinRangeShare, 0.85, 0.95);
    }

    [DataFact]
    public async Task The_spectrum_tests_give_the_reference_table()
    {
        var response = await server.Life.BacktestAsync(await Specimens.WisperxAsync(server));

        Assert.Equal(19, response.BestEstimate.Failures);

        // With the cycles in their order. A pass's cycles over its damage, as if that accrued evenly, gives 3.82 and 0.706.
        AssertRecord(3.836, 0.7067, response.Of(Rule.Miner));
        AssertRecord(0.97, 0.415, response.Of(Rule.IsoDamage));
        Assert.InRange(response.BestEstimate.RmsLog10, 0, 0.45);
    }

    [DataFact]
    public async Task Calibration_on_the_blocks_nears_the_scatter_of_the_curves()
    {
        var request = await Specimens.BlocksAsync(server);
        request.Calibrate = true;

        var response = await server.Life.BacktestAsync(request);

        Assert.InRange(response.Calibration.BestEstimate.RmsLog10, 0, 0.36);
        Assert.InRange(response.Calibration.BestEstimate.WithinRangeShare, 0.85, 0.95);
        Assert.True(response.Calibration.ResidualStrength.RmsLog10 < response.Of(Rule.ResidualStrength).RmsLog10);
        Assert.Equal(
            [10, -1, 0.1, 0.5], response.Calibration.Material.Calibration.LifeFactors.Select(factor => Math.Round(factor.StressRatio, 1)));
    }

    [DataFact]
    public async Task Under_the_four_spectra_the_best_estimate_is_closer_than_either_rule()
    {
        var material = (await server.Curves.FitCurvesAsync(Tables.Dd16())).Material;
        List<SpecimenResult> results = [];
        foreach (var name in (string[])["wispk", "wisxr01", "wisxr05", "wisxmix"])
        {
            var response = await server.Life.BacktestAsync(new()
            {
                Material = material,
                Settings = new() { Rules = { Rule.IsoDamage, Rule.Miner } },
                Spectrum =
                    new() { Doubles = { TestFiles.Rows(TestFiles.Data($"dd16/spectra/{name}-spectrum.csv")).Select(row => row["level"]) } },
                Specimens =
                {
                    TestFiles.Rows(TestFiles.Data($"dd16/spectra/{name}-lives.csv"))
                        .Select(row => new BacktestSpecimen { SpectrumMaxStressMpa = row["max_stress_mpa"], Cycles = row["cycles"] }),
                },
            });
            results.AddRange(response.Specimens);
        }

        Assert.Equal(133, results.Count);
        double Rms(Func<SpecimenResult, double> ratio) => Math.Sqrt(results.Average(result => Math.Pow(Math.Log10(ratio(result)), 2)));
        Assert.True(Rms(result => result.BestEstimateRatio) < Rms(result => result.Of(Rule.IsoDamage).Ratio));
        Assert.True(Rms(result => result.BestEstimateRatio) < Rms(result => result.Of(Rule.Miner).Ratio));
    }

    private static void AssertRecord(double bias, double rms, V1.Accuracy accuracy)
    {
        Assert.Equal(bias, accuracy.Bias, 0.006);
        Assert.Equal(rms, accuracy.RmsLog10, 0.001);
    }
}
