using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Status;

/// <summary>A life's range allows only for the scatter of life. This says where that of the fatigue limit matters too.</summary>
internal static class LimitScatterWarning
{
    // The difference in damage between a weak and a strong part, as a share of the median part's damage.
    private const double NotableSpread = 0.5;

    /// <param name="soFar">The load so far.</param>
    /// <param name="next">The level to go on with, after a stage.</param>
    public static Warning? Of(LoadSoFar soFar, Level? next)
    {
        if (soFar.Setup.Material is not PiecewiseMaterial { LimitScatter: { } scatter } material || soFar.Totals.Overloaded)
        {
            return null;
        }

        var mattersNext = next is { Overload: false, Cycle: var cycle } level && !soFar.Setup.Settings.LoadRepeats
            && scatter.DamageSpread(material.EffectiveRange(cycle.Range, cycle.Mean)) > NotableSpread * Math.Exp(-level.LogLife);
        if (!mattersNext && !(SpreadOf(soFar, material, scatter) > NotableSpread * soFar.Totals.MinerSum))
        {
            return null;
        }

        var (measure, share) = material.Curve.Measure == StressMeasure.Range ? ("range", 1) : ("amplitude", 0.5);
        return new Warning(
            "fatigue_limit_scatter",
            $"The fatigue limit of 90 % of the parts lies from {share * scatter.LowestRange:G4} to {share * scatter.HighestRange:G4} MPa ({measure}), and the life under this load can depend strongly on it. The life and its range hold for the median limit, so a weaker part can fail far earlier. For a safe life, give survival_probability.",
            "settings.reliability");
    }

    // The ranges of a signal, or of a load before a checkpoint, are not kept. So each such cycle is taken at the worst range it can have.
    private static double SpreadOf(LoadSoFar soFar, PiecewiseMaterial material, FatigueLimitScatter scatter)
    {
        var (lines, totals) = (material.Lines, soFar.PiecewiseTotals!);
        var unknown = soFar.Cycles - totals.NearLimit.Cycles;
        if (totals.LargestRange > scatter.HighestRange)
        {
            // The damage shows how many cycles at least were far above the limit.
            unknown = Math.Min(unknown, soFar.Cycles - (soFar.Totals.MinerSum * Math.Exp(lines.LogLife(totals.LargestRange))));
        }

        var worst = Math.Min(totals.LargestRange, lines.RangeAt(lines.Corners[0]));
        return totals.NearLimit.DamageSpread + (unknown >= 1 ? unknown * scatter.DamageSpread(worst) : 0);
    }
}
