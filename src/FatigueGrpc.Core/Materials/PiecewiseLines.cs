namespace FatigueGrpc.Core.Materials;

/// <summary>A piecewise curve as ln N against ln(range), with its variant of Miner's rule applied.</summary>
internal sealed class PiecewiseLines
{
    // A range given as the cut-off's own, or printed from it in full, does damage.
    private const double OnCutoff = 1e-12;

    private readonly Line[] _lines;

    public PiecewiseLines(PiecewiseCurve curve)
    {
        var knee = KneeCyclesOf(curve);
        var (knees, cutoff) = curve.MinerVariant switch
        {
            MinerVariant.Original => ([], knee),
            MinerVariant.Elementary => ([], curve.CutoffCycles),
            MinerVariant.Haibach => ([new(knee, (2 * curve.Slope) - 1)], curve.CutoffCycles),
            _ => (curve.Knees, curve.CutoffCycles),
        };

        var logRange = Math.Log(curve.Measure == StressMeasure.Range ? curve.Stress : 2 * curve.Stress);
        List<Line> lines = [new(double.PositiveInfinity, Math.Log(curve.Cycles) + (curve.Slope * logRange), curve.Slope)];
        foreach (var (cycles, slope) in knees)
        {
            logRange = lines[^1].LogRangeAt(Math.Log(cycles));
            lines.Add(new(logRange, Math.Log(cycles) + (slope * logRange), slope));
        }

        _lines = [.. lines];
        LogCutoffRange = cutoff is { } last ? lines[^1].LogRangeAt(Math.Log(last)) - OnCutoff : double.NegativeInfinity;
        Corners = [.. knees.Select(each => each.Cycles), .. cutoff is { } end ? [end] : Array.Empty<double>()];
    }

    /// <summary>From the highest ranges to the lowest.</summary>
    public ReadOnlySpan<Line> Lines => _lines;

    /// <summary>Below this, a range does no damage.</summary>
    public double LogCutoffRange { get; }

    /// <summary>The lives at the knees and at the cut-off.</summary>
    public IReadOnlyList<double> Corners { get; }

    /// <summary>The life at the first knee; without knees, at the curve's point.</summary>
    public static double KneeCyclesOf(PiecewiseCurve curve) => curve.Knees.Count > 0 ? curve.Knees[0].Cycles : curve.Cycles;

    public double LogLife(double range)
    {
        var logRange = Math.Log(range);
        var line = _lines[0];
        foreach (var next in Lines[1..])
        {
            line = logRange < next.HighestLogRange ? next : line;
        }

        return logRange < LogCutoffRange ? double.PositiveInfinity : line.Intercept - (line.Slope * logRange);
    }

    /// <summary>The range that has this life; beyond the cut-off, the cut-off's.</summary>
    public double RangeAt(double cycles)
    {
        var logLife = Math.Log(cycles);
        var line = Array.FindLast(_lines, line => line.LogRangeAt(logLife) <= line.HighestLogRange);
        return Math.Exp(Math.Max(line.LogRangeAt(logLife), LogCutoffRange + OnCutoff));
    }

    /// <summary>ln N = Intercept − Slope · ln(range), below a highest range.</summary>
    public readonly record struct Line(double HighestLogRange, double Intercept, double Slope)
    {
        public double LogRangeAt(double logLife) => (Intercept - logLife) / Slope;
    }
}
