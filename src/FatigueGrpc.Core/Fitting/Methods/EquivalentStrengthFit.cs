using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Curves.Models;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace FatigueGrpc.Core.Fitting.Methods;

/// <summary>
/// Sendeckyj's fit: the α and β under which the equivalent static strengths σ·(1 − α + α·N)^β have the largest Weibull shape.
/// Static tests count as they are, and a run-out's strength is censored.
/// </summary>
internal static class EquivalentStrengthFit
{
    public static CurveFit Run(TestTable table, TestSeries series, FitOptions options, CancellationToken cancellation)
    {
        var sides = table.Strengths.GetValueOrDefault();
        var statics = table.StaticStrengths(series.StressRatio is { } ratio && !sides.TensionGoverns(sides.CycleAt(ratio, 1)) ? -1 : 1);
        TestPoint[] points = [.. series.Points, .. statics.Select(strength => new TestPoint(-1, strength, 0, false))];

        // Without static tests nothing tells α = 1, the plain power law, from a larger one.
        var best = Maximise(points, MostLikely(series, options, cancellation).Parameters, statics.Length > 0 ? 1e6 : 1, cancellation);

        // The material's curve must start at the material's strength, which need not be the median of these strengths.
        var anchored = MostLikely(
            series, options with { HeldParameters = new Dictionary<string, double> { ["beta"] = best.Beta } }, cancellation);
        return new CurveFit(series, anchored, options.ScatterDistribution) { EquivalentStrengths = best };
    }

    private static ModelCurve MostLikely(TestSeries series, FitOptions options, CancellationToken cancellation) =>
        (ModelCurve)LikelihoodFit.Run(series, options, cancellation).Curve.Curve;

    private static EquivalentStrengths Maximise(
        TestPoint[] points, IReadOnlyList<double> start, double largestAlpha, CancellationToken cancellation)
    {
        EquivalentStrengths? best = null;
        double Objective(Vector<double> logs)
        {
            LongWork.Check(cancellation);
            var trial = WeibullOf(points, Math.Clamp(Math.Exp(logs[0]), 1e-100, largestAlpha), Math.Clamp(Math.Exp(logs[1]), 1e-6, 1e3));
            best = best is null || trial.WeibullShape > best.WeibullShape ? trial : best;
            return -Math.Log(trial.WeibullShape);
        }

        // A simplex can stall on a ridge, so it starts afresh from where it stopped.
        for (var round = 0; round < 3; round++)
        {
            var from = best is null ? [Math.Min(start[0], largestAlpha / 2), start[1]] : new[] { best.Alpha, best.Beta };
            try
            {
                NelderMeadSimplex.Minimum(
                    ObjectiveFunction.Value(Objective),
                    CreateVector.DenseOfArray(from).PointwiseLog(),
                    CreateVector.DenseOfArray([-0.7, 0.2]),
                    1e-10,
                    500);
            }
            catch (MaximumIterationsException)
            {
                // The best point so far is kept, and the next round goes on from it.
            }
        }

        return best!;
    }

    private static EquivalentStrengths WeibullOf(TestPoint[] points, double alpha, double beta)
    {
        var logAlpha = Math.Log(alpha);
        var logs = Array.ConvertAll(points, point => Math.Log(point.Stress) + (beta * SendeckyjCurve.LogWear(logAlpha, point.LogCycles)));
        var failed = logs.Where((_, index) => !points[index].Runout).ToArray();
        var (largest, failedMean) = (logs.Max(), failed.Average());

        (double Total, double Mean) Weighted(double shape)
        {
            var (total, moment) = (0.0, 0.0);
            foreach (var log in logs)
            {
                var weight = Math.Exp(shape * (log - largest));
                (total, moment) = (total + weight, moment + (weight * log));
            }

            return (total, moment / total);
        }

        // The likelihood equation of the shape: the weighted mean exceeds the failures' mean by its reciprocal.
        var shape = Math.Exp(
            CurveMath.Solve(log => Math.Log(Math.Max(1e-300, Weighted(Math.Exp(log)).Mean - failedMean)) + log, 0, -12, 16));
        return new EquivalentStrengths(alpha, beta, shape, Math.Exp(largest + (Math.Log(Weighted(shape).Total / failed.Length) / shape)));
    }
}
