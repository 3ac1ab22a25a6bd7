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
        var product = check is { HasStressFactor: true } ? Format.Number(check.StressFactor)
            : factors.HasThicknessMm || factors.HasSafetyFactor ? "the design factors"
            : Format.Number(factors.StressConcentrationFactor);
        (bool Given, string Text)[] sentences =
        [
            (names.Length > 0, $"Stress ranges are multiplied by {product} ({names})."),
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

    /// <summary>The parameters of a load that flags describe. The server states the assumptions of its method.</summary>
    public static string? Spectrum(Load? load) => load switch
    {
        { Weibull: { } weibull } =>
            $"The Weibull shape is {Format.Number(weibull.Shape)}, and {Format.Number(weibull.LargestRangeMpa)} MPa is exceeded once in "
            + $"{Format.Rounded(weibull.HasReferenceCycles ? weibull.ReferenceCycles : weibull.Cycles, "cycle")}.",
        { Psd: { } psd } => $"The PSD is taken as one-sided, about a mean stress of {Format.Number(psd.MeanMpa)} MPa.",
        _ => null,
    };
}
