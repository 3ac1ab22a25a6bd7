using FatigueGrpc.Core;
using FatigueGrpc.Core.Continuum;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Materials;
using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Benchmarks;

/// <summary>How often a continuum fit's intervals hold the truth, and its 95/95 life is safe. Too slow for a test.</summary>
internal sealed class ContinuumCoverageBenchmark : IBenchmark
{
    private const int Tables = 300;
    private const double Scatter = 0.1;

    private static readonly ContinuumCurve Truth = new(new(87, 13.149, 2.3, 20, 0.408, 2.3, -1), 508);
    private static readonly (double OverLimit, double Mean)[] Probes = [(2.6, 0), (1.5, 100), (1.1, 200), (1.02, 0), (1.01, 200)];

    public string Name => "continuum-coverage";

    public bool IsRatio => false;

    public Task RunAsync(Action<string, double> report)
    {
        var random = new Random(1);
        var fits = Enumerable.Range(0, Tables).Select(_ => ContinuumFit.Of(Simulate(random))).ToList();
        foreach (var (index, truth) in Truth.Constants.ToArray().Index())
        {
            var held = fits.Select(fit => fit.Parameters[index].Interval).Count(each => each?.Lower <= truth && truth <= each?.Upper);
            report($"continuum_{fits[0].Parameters[index].Name}_covered_share", (double)held / Tables);
        }

        var designs = fits.ConvertAll(fit => fit.Material.ForDesign(new Reliability(0.95, 0.95)).Curve);
        foreach (var (overLimit, mean) in Probes)
        {
            var cycle = At(overLimit, mean);
            var quantile = Truth.LogLife(cycle) + (Math.Log(10) * Normal.InvCDF(0, Scatter, 0.05));
            var safe = designs.Count(design => design.LogLife(cycle) <= quantile);
            report($"continuum_design_safe_share_at_{100 * overLimit:F0}_percent_of_limit", (double)safe / Tables);
        }

        return Task.CompletedTask;
    }

    private static Cycle At(double overLimit, double mean) =>
        new(mean + (overLimit * Truth.FatigueLimit(mean)), mean - (overLimit * Truth.FatigueLimit(mean)));

    private static TestTable Simulate(Random random)
    {
        var tests =
            from mean in (double[])[0, 100, 200]
            from overLimit in (double[])[0.9, 1.02, 1.05, 1.1, 1.15, 1.25, 1.4, 1.7, 2.1, 2.6]
            let cycle = At(overLimit, mean)
            let cycles = overLimit > 1 ? Math.Exp(Truth.LogLife(cycle)) * Math.Pow(10, Normal.Sample(random, 0, Scatter)) : 1e8
            select new FatigueTest(cycle.Max, cycle.Min, cycles, overLimit < 1);
        return new TestTable([.. tests], Truth.TensileStrength);
    }
}
