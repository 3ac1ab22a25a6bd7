using FatigueGrpc.Core;
using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Benchmarks;

/// <summary>How often the 95 % intervals of Palmgren's curve contain the true parameters. Too slow for a test.</summary>
internal sealed class FitCoverageBenchmark : IBenchmark
{
    private const int Tables = 1000;
    private const double Scatter = 0.2;

    private static readonly double[] Stresses = [210, 265, 320, 375, 430];

    private static readonly ModelCurve Truth =
        CurveModel.Named("palmgren").Create([3000, -0.28, 3000, 140], new CurveBasis(new Strengths(500), 0.1));

    public string Name => "palmgren-coverage";

    public bool IsRatio => false;

    public Task RunAsync(Action<string, double> report)
    {
        foreach (var count in (int[])[15, 30])
        {
            var (random, options) = (new Random(count), new FitOptions { Model = Truth.Model });
            var fits = Enumerable.Range(0, Tables).Select(_ => MaterialFit.Of(Simulate(random, count), options).Fits[0]).ToList();
            foreach (var (index, truth) in Truth.Parameters.Index())
            {
                var covered = fits.Count(fit => fit.Parameters[index].Interval is { } ends && ends.Lower <= truth && truth <= ends.Upper);
                report($"palmgren_{count}_tests_{Truth.Model.Parameters[index].Name}_covered_share", (double)covered / Tables);
            }
        }

        return Task.CompletedTask;
    }

    // Half of the tests at the lowest stress are run-outs.
    private static TestTable Simulate(Random random, int count)
    {
        var stop = Math.Exp(Truth.LogLife(Stresses[0]));
        var tests =
            from index in Enumerable.Range(0, count)
            let stress = Stresses[index % Stresses.Length]
            let life = Math.Exp(Truth.LogLife(stress)) * Math.Pow(10, Normal.InvCDF(0, Scatter, random.NextDouble()))
            select new FatigueTest(stress, 0.1 * stress, Math.Min(life, stop), life > stop);
        return new TestTable([.. tests], 500);
    }
}
