using FatigueGrpc.Core.Fitting;

namespace FatigueGrpc.Server.Mapping;

internal static class StrengthMapping
{
    public static HalfCycleStrength ToCore(V1.EstimateStrengthRequest request) => new(
        FieldPaths.MapEach(request.Tests, "tests", test => new TensileTest(
            FieldPaths.Required(test.HasBreakingStressMpa, test.BreakingStressMpa, "breaking_stress_mpa"),
            FieldPaths.Required(test.HasTimeToBreakS, test.TimeToBreakS, "time_to_break_s"))),
        FieldPaths.Required(request.HasFrequencyHz, request.FrequencyHz, "frequency_hz"));

    public static V1.EstimateStrengthResponse ToMessage(HalfCycleStrength estimate) => new()
    {
        TensileStrengthMpa = estimate.Strength,
        HalfCycleS = estimate.HalfCycleSeconds,
        InterceptMpa = estimate.Intercept,
        SlopeMpa = estimate.Slope,
        RSquared = estimate.RSquared,
        ExtrapolationDecades = estimate.ExtrapolationDecades,
        TensileStrengthIntervalMpa = PointMapping.ToMessage(estimate.StrengthInterval),
        Warnings = { estimate.Warnings.Select(WarningMapping.ToMessage) },
    };
}
