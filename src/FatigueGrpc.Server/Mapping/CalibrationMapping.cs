using FatigueGrpc.Core;
using FatigueGrpc.Core.Accuracy;

namespace FatigueGrpc.Server.Mapping;

internal static class CalibrationMapping
{
    /// <summary>Errors name fields within the calibration.</summary>
    public static Calibration ToCore(V1.Calibration message) => new(
        message.HasResidualStrengthExponent ? message.ResidualStrengthExponent : null,
        message.HasIsoDamageWeight ? message.IsoDamageWeight : null,
        [.. message.LifeFactors.Select(ToCore)],
        message.HasRuleErrorLog10 ? message.RuleErrorLog10 : null);

    public static V1.Calibration ToMessage(Calibration calibration)
    {
        var message = new V1.Calibration
        {
            LifeFactors = { calibration.LifeFactors.Select(each => new V1.LifeFactor { StressRatio = each.StressRatio, Factor = each.Factor }) },
        };
        if (calibration.ResidualStrengthExponent is { } exponent)
        {
            message.ResidualStrengthExponent = exponent;
        }

        if (calibration.IsoDamageWeight is { } weight)
        {
            message.IsoDamageWeight = weight;
        }

        if (calibration.RuleErrorLog10 is { } error)
        {
            message.RuleErrorLog10 = error;
        }

        return message;
    }

    private static LifeFactor ToCore(V1.LifeFactor message, int index) => message.HasStressRatio && message.HasFactor
        ? new LifeFactor(message.StressRatio, message.Factor)
        : throw new InvalidInputException($"life_factors[{index}]", $"A life factor needs both its stress_ratio and its factor.");
}
