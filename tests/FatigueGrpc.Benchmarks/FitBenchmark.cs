using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Benchmarks;

/// <summary>Fits and comparisons in-process, from the rows to the material with its intervals and warnings.</summary>
internal sealed class FitBenchmark : IBenchmark
{
    private const double Strength = 500;
    private const double StoppedAt = 2e6;

    public string Name => "fits";

    public bool IsRatio => true;

    public Task RunAsync(Action<string, double> report)
    {
        var (thirty, tenThousand, hundredThousand) = (Draw(30), Draw(10_000), Draw(100_000));
        report("fit_30_tests_ms", 1000 * Timing.BestSeconds(3000, () => Fit(thirty))[0]);
        report("compare_30_tests_ms", 1000 * Timing.BestSeconds(20, () => ModelComparison.Of(new(thirty, Strength), CurveModel.All))[0]);

        var seconds = Timing.BestSeconds(5, () => Fit(hundredThousand), () => Fit(tenThousand));
        report("fit_hundred_thousand_over_ten_thousand_tests", seconds[0] / seconds[1]);
        report("fit_hundred_thousand_tests_seconds", seconds[0]);
        return Task.CompletedTask;
    }

    private static void Fit(FatigueTest[] tests) => MaterialFit.Of(new TestTable(tests, Strength));

    // Every test has a stress of its own, which is the slow case, and about one in ten is a run-out.
    private static FatigueTest[] Draw(int count)
    {
        var random = new Random(1);
        return
        [
            .. from index in Enumerable.Range(0, count)
               let stress = 180 + (250.0 * index / count)
               let life = 2000 * (Math.Pow(Strength / stress, 8) - 1) * Math.Pow(10, Normal.Sample(random, 0, 0.2))
               select new FatigueTest(stress, stress / 10, Math.Min(life, StoppedAt), life > StoppedAt),
        ];
    }
}
