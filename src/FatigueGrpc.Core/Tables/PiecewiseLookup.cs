using System.Numerics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>The levels of a piecewise material. Its lives are a logarithm and a few selections away, so it needs no table.</summary>
internal sealed class PiecewiseLookup(PiecewiseMaterial material) : LifeLookup
{
    // Stands for a range of 0, whose logarithm is slow to compute and has no use.
    private const double SmallestRange = 1e-100;

    // A cycle that fails statically uses a whole life, and a little more so that rounding cannot spare the part.
    private const double LogStaticFailureShare = 1e-9;

    public override void Complete(LevelBatch batch, int first)
    {
        // Until the lives are known, their column holds the effective ranges.
        var ranges = batch.LogLife;
        var isCorrected = material.Curve.MeanStress is not null;
        for (var i = first; isCorrected && i < batch.Length; i++)
        {
            ranges[i] = material.EffectiveRange(batch.Max[i] - batch.Min[i], (batch.Max[i] + batch.Min[i]) / 2);
        }

        var (perTensile, perCompressive) = (1 / material.Strengths?.Tensile ?? 0, -1 / material.Strengths?.Compressive ?? 0);
        var (tested, scatter, failsStatically) = (material.TestedLives, Vector.Create(material.ScatterLog10), false);
        for (var i = first; i < batch.Length; i += Vector<double>.Count)
        {
            var (max, min) = (new Vector<double>(batch.Max, i), new Vector<double>(batch.Min, i));
            var range = isCorrected ? new Vector<double>(ranges, i) : (max - min) * material.RangeFactor;
            var share = Vector.MaxNative(max * perTensile, min * perCompressive);
            var logLife = LogLives(range);
            var isTested = Vector.GreaterThanOrEqual<double>(logLife, Vector.Create(tested.From))
                & Vector.LessThanOrEqual<double>(logLife, Vector.Create(tested.To));
            failsStatically |=
                Vector.GreaterThanOrEqualAny(share, Vector<double>.One) || Vector.AnyWhereAllBitsSet(Vector.IsInfinity(range));
            logLife.CopyTo(batch.LogLife, i);
            share.CopyTo(batch.StressShare, i);
            scatter.CopyTo(batch.ScatterLog10, i);
            Vector<double>.One.CopyTo(batch.DamageExponent, i);
            Vector.AndNot(Vector<double>.One, isTested).CopyTo(batch.Extrapolated, i);
        }

        for (var i = first; failsStatically && i < batch.Length; i++)
        {
            if (material.LevelOf(Cycle.Unchecked(batch.Max[i], batch.Min[i])).Overload)
            {
                batch.Assumptions |= batch.StressShare[i] < 1 ? LifeAssumptions.MeanAtStrength : LifeAssumptions.None;
                (batch.StressShare[i], batch.LogLife[i]) = (0, Math.Log(Math.Max(0.5, Math.Abs(batch.Count[i]))) - LogStaticFailureShare);
            }
        }
    }

    private Vector<double> LogLives(Vector<double> range)
    {
        var lines = material.Lines.Lines;
        var logRange = LogMath.Log(Vector.MaxNative(range, Vector.Create(SmallestRange)));
        var logLife = Vector.Create(lines[0].Intercept) - (logRange * lines[0].Slope);
        foreach (ref readonly var line in lines[1..])
        {
            var isBelow = Vector.LessThan<double>(logRange, Vector.Create(line.HighestLogRange));
            logLife = Vector.ConditionalSelect(isBelow, Vector.Create(line.Intercept) - (logRange * line.Slope), logLife);
        }

        var longest = Vector.Create(LevelBatch.LongestLogLife);
        var isSpared = Vector.LessThan<double>(logRange, Vector.Create(material.Lines.LogCutoffRange));
        return Vector.ClampNative(Vector.ConditionalSelect(isSpared, longest, logLife), Vector.Create(LevelBatch.ShortestLogLife), longest);
    }
}
