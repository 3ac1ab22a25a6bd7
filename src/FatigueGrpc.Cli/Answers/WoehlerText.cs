using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>The result of a Wöhler or Walker fit, in the symbols that laboratories use.</summary>
internal static class WoehlerText
{
    public static IEnumerable<string> Details(CurveFit fit, PiecewiseCurve curve, StressAxis axis)
    {
        if (fit.Woehler is not { } woehler)
        {
            yield return $"Walker exponent {Format.Short(curve.MeanStress.Walker.Exponent)}, slope k = {Format.Short(curve.Slope)}, "
                + $"scatter of life TN = {Format.Short(curve.LifeScatter)}. The line has no knee.";
            yield break;
        }

        // The last of the strengths has the same ratio as the knee, and so gives the factor from amplitude to peak.
        var peak = fit.FatigueStrengths[^1].PeakStressMpa / fit.FatigueStrengths[^1].AmplitudeMpa
            * (curve.Measure == StressMeasure.Range ? curve.StressMpa / 2 : curve.StressMpa);
        var asPeak = axis.Measure == TableMeasure.Peak && curve.StressRatio != -1 ? $"; peak {Format.Number(peak)} MPa" : "";
        yield return $"Fatigue limit SD = {Format.Number(curve.StressMpa)} MPa ({PiecewiseText.Measure(curve)}{asPeak}), with the knee at "
            + $"{Format.Short(curve.Cycles)} cycles. Slope k = {Format.Short(curve.Slope)}. "
            + $"Scatter TN = {Format.Short(curve.LifeScatter)} in life and TS = {Format.Short(curve.StressScatter)} in strength.";
        var which = woehler.FiniteLifeFailures switch
        {
            FiniteLifeFailures.All => $"all {woehler.FailuresInSlope} failures",
            FiniteLifeFailures.AboveRunouts => $"the {woehler.FailuresInSlope} failures above the highest level with a run-out",
            _ => $"the {woehler.FailuresInSlope} failures at or above the highest level with a run-out",
        };
        yield return $"The slope uses {which} (--finite-life {EnumName.Of(woehler.FiniteLifeFailures)}).";
        yield return fit.HasStressRatio || curve.StressRatio == -1
            ? $"The curve holds at R = {MaterialText.Ratio(curve.StressRatio)}. At other ratios it needs a mean-stress correction."
            : $"The curve holds at the mean or minimum stress of its tests, which is R = {Format.Short(curve.StressRatio)} at the knee.";
        yield return $"Below the knee, predictions assume {PiecewiseText.BelowKnee(curve.MinerVariant)}."
            + (curve.MinerVariant == MinerVariant.Original ? " For loads of variable amplitude, --miner haibach is safer." : "");
    }

    /// <summary>A parameter's symbol, with the name that JSON and <c>--hold</c> use.</summary>
    public static string Label(string parameter, bool hasKnee) => parameter switch
    {
        "slope" => "k (slope)",
        "stress_mpa" => hasKnee ? "SD (stress_mpa)" : parameter,
        "cycles" => "ND (cycles)",
        "life_scatter" => "TN (life_scatter)",
        "stress_scatter" => "TS (stress_scatter)",
        _ => parameter,
    };
}
