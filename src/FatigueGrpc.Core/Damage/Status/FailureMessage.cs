using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Rules;
using static System.FormattableString;

namespace FatigueGrpc.Core.Damage.Status;

/// <summary>Says a failure in a sentence. People count stages from 1; samples are counted from 0 everywhere.</summary>
internal static class FailureMessage
{
    public const string Conservative =
        "The rule is known to be conservative here: published specimens for which it predicted this lasted thousands of cycles longer.";

    public static string Of(DamageAccumulator run, PredictionSetup setup)
    {
        var failure = run.Failure!;
        var place = failure.Stage is { } stage ? Invariant($"in stage {stage + 1}") : Invariant($"at sample {failure.Sample}");
        var pass = failure.CompletedPasses is { } passes ? $" of pass {Count(passes + 1)}" : string.Empty;
        var when = $"{place}{pass}, after {Count(failure.Cycle)} cycles in all";
        return failure.Cause == FailureCause.Fatigue
            ? $"By {run.Rule.Name}, the part fails by fatigue {when}."
            : $"By {run.Rule.Name}, the part fails by overload {when}: {Overload(run, failure.Load, setup)}";
    }

    /// <summary>Why this load breaks the part, as the end of a sentence.</summary>
    public static string Overload(DamageAccumulator run, Cycle load, PredictionSetup setup)
    {
        var peak = setup.Material.Strengths?.PeakOf(load) ?? Math.Max(load.Max, -load.Min);
        var strength = setup.Material.Strengths?.StrengthFor(load);
        if (peak >= strength)
        {
            return Invariant($"the peak of {peak:G5} MPa reaches the static strength of {strength:G5} MPa.");
        }

        return run.ResidualOf(strength) is { } residual && residual <= peak * (1 + 1e-9)
            ? Invariant($"the peak of {peak:G5} MPa reaches the residual strength of {residual:G5} MPa. {Conservative}")
            : Invariant($"the peak of {peak:G5} MPa is above every stress at which the curve has a life.");
    }

    private static string Count(double value) => value is >= 100 and < 1e15 ? Invariant($"{value:N0}") : Invariant($"{value:G4}");
}
