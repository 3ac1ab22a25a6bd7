using FatigueGrpc.Core.Accuracy;

namespace FatigueGrpc.Server.Mapping;

internal static class CalibrationMapping
{
    /// <summary>Errors name fields within the calibration.</summary>
    public static Calibration ToCore(V1.Calibration message) => new(
        message.HasResidualStrengthExponent ? message.ResidualStrengthExponent : null,
        message.HasIsoDamageWeight ? message.IsoDamageWeight : null,
        FieldPaths.MapEach(message.LifeFactors, "life_factors", ToCore),
        message.HasRuleErrorLog10 ? message.RuleErrorLog10 : null);

    public static V1.Calibration ToMessage(Calibration calibration)
    {
        var message = new V1.Calibration
        {
            LifeFactors =
            {
                calibration.LifeFactors.Select(each => new V1.LifeFactor { StressRatio = each.StressRatio, Factor = each.Factor }),
            },
        };
        calibration.ResidualStrengthExponent.IfFinite(value => message.ResidualStrengthExponent = value);
        calibration.IsoDamageWeight.IfFinite(value => message.IsoDamageWeight = value);
        calibration.RuleErrorLog10.IfFinite(value => message.RuleErrorLog10 = value);
        return message;
    }

    private static LifeFactor ToCore(V1.LifeFactor message) => new(
        FieldPaths.Required(message.HasStressRatio, message.StressRatio, "stress_ratio"),
        FieldPaths.Required(message.HasFactor, message.Factor, "factor"));
}
