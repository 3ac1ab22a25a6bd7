using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Materials;
using MathNet.Numerics.Integration;

namespace FatigueGrpc.Core.Damage.Spectra;

/// <summary>So many cycles, whose ranges exceed S with the probability exp(−(S/Scale)^Shape).</summary>
internal readonly record struct WeibullRanges(double Cycles, double Shape, double Scale);

/// <summary>
/// Ranges that follow a sum of Weibull distributions, which covers the Rayleigh and exponential terms of the spectral methods.
/// Its levels are the nodes of a Gauss quadrature, so the same sum serves any curve. A knee or a cut-off ends a panel.
/// </summary>
internal sealed class WeibullMixture(SpectrumKinds kind, WeibullRanges[] parts, double? mean) : LoadSpectrum
{
    // The quadrature runs in ln x, with x = (S/Scale)^Shape, from where a billionth of the cycles lie below to where none lie above.
    private const double LowestLogX = -21;
    private const double HighestLogX = 6.5;
    private const double PanelWidth = 0.1;

    // The upper tail is dropped where it holds less than this share of both the cycles and the damage.
    private const double Negligible = 1e-12;

    private static readonly GaussLegendreRule UnitRule = new(0, 1, 8);

    private readonly double? _mean = mean is { } given ? Guard.InRange(given, -Cycle.StressLimit, Cycle.StressLimit, "mean_mpa") : null;

    internal override SpectrumKinds Kind => kind;

    internal override double? CyclesPerSecond => kind == SpectrumKinds.Weibull ? null : parts.Sum(part => part.Cycles);

    internal override List<(Level Level, double Cycles)> LevelsIn(PredictionSetup setup, CancellationToken cancellation)
    {
        var corners = CornerRanges(setup).ToList();
        return [.. parts.Where(part => part.Cycles > 0 && part.Scale > 0).SelectMany(part => LevelsOf(part, corners, setup, cancellation))];
    }

    private static void DropTail(List<(Level Level, double Cycles)> levels)
    {
        var (cycles, damage) = (levels.Sum(each => each.Cycles), levels.Sum(each => each.Level.MinerSumOf(each.Cycles)));
        var last = levels.FindLastIndex(
            each => each.Cycles > Negligible * cycles || each.Level.MinerSumOf(each.Cycles) > Negligible * damage);
        levels.RemoveRange(last + 1, levels.Count - last - 1);
    }

    private List<(Level Level, double Cycles)> LevelsOf(
        WeibullRanges part, List<double> corners, PredictionSetup setup, CancellationToken cancellation)
    {
        Level LevelAt(double logX) =>
            setup.LevelOf(Math.Min(Cycle.StressLimit, part.Scale * Math.Exp(logX / part.Shape)), _mean) with { IsStatistical = true };

        double[] edges =
        [
            .. Enumerable.Range(0, (int)((HighestLogX - LowestLogX) / PanelWidth) + 1).Select(panel => LowestLogX + (panel * PanelWidth))
                .Concat(
                    corners.Select(range => part.Shape * Math.Log(range / part.Scale)).Where(at => at is > LowestLogX and < HighestLogX))
                .Order(),
        ];
        List<(Level Level, double Cycles)> levels = [(LevelAt(LowestLogX), part.Cycles * Math.Exp(LowestLogX))];
        foreach (var (from, to) in edges.Zip(edges.Skip(1)))
        {
            LongWork.Check(cancellation);
            for (var node = 0; node < UnitRule.Order; node++)
            {
                var logX = double.Lerp(from, to, UnitRule.GetAbscissa(node));
                levels.Add((LevelAt(logX), part.Cycles * (to - from) * UnitRule.GetWeight(node) * Math.Exp(logX - Math.Exp(logX))));
            }
        }

        DropTail(levels);
        return levels;
    }

    /// <summary>The applied ranges at which the life has a kink or a jump.</summary>
    private IEnumerable<double> CornerRanges(PredictionSetup setup)
    {
        if (setup.Material is not PiecewiseMaterial material)
        {
            return [];
        }

        var concentration = setup.Settings.DesignFactors.StressConcentration;
        double Effective(double logRange) => material.EffectiveRange(concentration * Math.Exp(logRange), concentration * (_mean ?? 0));
        return material.Lines.Corners.Select(cycles => Math.Exp(CurveMath.Solve(Effective, material.Lines.RangeAt(cycles), -40, 35)));
    }
}
