using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>A design check, and the assumptions behind it, in sentences.</summary>
internal static class DesignText
{
    public static string Verdict(DesignCheck check, bool repeated = false)
    {
        var load = repeated ? "one pass" : check.HasDurationSeconds ? $"this load ({Format.Duration(check.DurationSeconds)})" : "this load";
        var (sum, allowed) = Format.Apart(check.DamageSum, check.AllowedSum);
        var verdict = check.Passed ? "passes" : check.Overloaded ? "FAILS, because a stress reaches the static strength" : "FAILS";
        return $"The damage sum of {load} is {sum}, and {allowed} is allowed: the design check {verdict}.";
    }

    public static string? Factors(DesignFactors? factors, DesignCheck? check)
    {
        if (factors is null)
        {
            return null;
        }

        (bool Given, string Text)[] onStress =
        [
            (factors.HasStressConcentrationFactor, $"stress concentration {Format.Number(factors.StressConcentrationFactor)}"),
            (factors.HasThicknessMm, $"thickness {Format.Number(factors.ThicknessMm)} mm"),
            (factors.HasSafetyFactor, $"safety factor {Format.Number(factors.SafetyFactor)}"),
        ];
        var names = string.Join(", ", onStress.Where(each => each.Given).Select(each => each.Text));
        var product = check is { HasStressFactor: true } ? check.StressFactor : factors.StressConcentrationFactor;
        (bool Given, string Text)[] sentences =
        [
            (names.Length > 0, $"Stress ranges are multiplied by {Format.Number(product)} ({names})."),
            (factors.FkmAllowedSum, "The allowed sum is the effective sum of the FKM guideline."),
            (factors.HasDesignFatigueFactor,
                $"The allowed sum and the life are divided by the design fatigue factor of {Format.Number(factors.DesignFatigueFactor)}."),
        ];
        return string.Join(' ', sentences.Where(each => each.Given).Select(each => each.Text)) is { Length: > 0 } text ? text : null;
    }

    public static string? FatigueLimit(DesignCheck? check) => check is { BelowConstantAmplitudeLimit: true, LargestRangeMpa: > 0 }
        ? "Every range of this load is below the curve's constant-amplitude fatigue limit. If no larger range ever occurs, "
            + "the standard may allow an unlimited life."
        : null;

    public static string? MeanStress(Material? material) => material?.Piecewise switch
    {
        null => null,
        { MeanStress: null } => "The mean stress is ignored.",
        { MeanStress: var correction } => $"Mean-stress correction: {PiecewiseText.Correction(correction)}.",
    };

    /// <summary>What is assumed of a load that has no order.</summary>
    public static string? Spectrum(Load? load) => load?.KindCase switch
    {
        Load.KindOneofCase.Histogram => "A histogram has no order of cycles, so only Miner's rule is meaningful.",
        Load.KindOneofCase.Weibull =>
            $"The ranges follow a Weibull distribution of shape {Format.Number(load.Weibull.Shape)}, in which "
            + $"{Format.Number(load.Weibull.LargestRangeMpa)} MPa is exceeded once in "
            + $"{Format.Rounded(load.Weibull.HasReferenceCycles ? load.Weibull.ReferenceCycles : load.Weibull.Cycles, "cycle")}. "
            + "They have no order, so only Miner's rule is meaningful.",
        Load.KindOneofCase.Psd =>
            $"The stress is assumed to be stationary and Gaussian, with a mean of {Format.Number(load.Psd.MeanMpa)} MPa and this one-sided "
            + $"PSD. Its cycles are estimated by {SpectralName(load.Psd.Method)}, and have no order, so only Miner's rule is meaningful.",
        _ => null,
    };

    private static string SpectralName(SpectralMethod method) => method switch
    {
        SpectralMethod.NarrowBand => "the narrow-band method",
        SpectralMethod.TovoBenasciutti => "the method of Tovo and Benasciutti",
        _ => "Dirlik's method",
    };
}
