using FatigueGrpc.Core;
using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Benchmarks;

/// <summary>Backtests of repeated blocks and of a spectrum of 10,000 samples under all rules, in-process.</summary>
internal sealed class BacktestBenchmark : IBenchmark
{
    public string Name => "backtest";

    public bool IsRatio => false;

    public Task RunAsync(Action<string, double> report)
    {
        // Replicates share a prediction, so 326 different loads are the harder case; they also need no data.
        var random = new Random(1);
        Measure(report, "326_different_loads", Enumerable.Range(0, 326).Select(_ => BacktestSpecimen.OfRepeatedStages(
            [
                new(Cycle.FromRatio(240 + (180 * random.NextDouble()), 0.1), 10),
                new(Cycle.FromRatio(207, 0.1), Math.Pow(10, 1 + (3 * random.NextDouble()))),
            ],
            cycles: 1e4)));
        var (material, spectrum) = (PlainMaterial.Dd16.ToCore(), Signals.White(10_000));
        var seconds = Timing.BestSeconds(80, () => Backtest.Of(material, [BacktestSpecimen.OfSpectrumMax(250, 1e5)], null, spectrum));
        report("backtest_spectrum_specimen_ms", 1000 * seconds[0]);
        if (TestFiles.DataFolder is not null)
        {
            Measure(report, "326_dd16_tests", TestFiles.Rows(TestFiles.Data("dd16/repeated-blocks.csv"))
                .Select(row => BacktestSpecimen.OfRepeatedStages([Block(row, "high"), Block(row, "low")], row["cycles_to_failure"])));
        }

        return Task.CompletedTask;
    }

    private static Stage Block(Dictionary<string, double> row, string level) =>
        new(new Cycle(row[$"{level}_max_stress_mpa"], row[$"{level}_min_stress_mpa"]), row[$"{level}_cycles_per_block"]);

    private static void Measure(Action<string, double> report, string name, IEnumerable<BacktestSpecimen> tests)
    {
        var (material, specimens) = (PlainMaterial.Dd16.ToCore(), tests.ToList());
        var seconds = Timing.BestSeconds(3, () => Backtest.Of(material, specimens), () => Backtest.Of(material, specimens).Calibrate());
        report($"backtest_{name}_ms", 1000 * seconds[0]);
        report($"calibrate_{name}_ms", 1000 * seconds[1]);
    }
}
