using FatigueGrpc.Core;
using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Server.Mapping;

internal static class CurveMapping
{
    /// <summary>Errors name fields within the curve.</summary>
    public static MaterialCurve ToCore(V1.Curve message, Strengths? strengths, double? staticCycles)
    {
        double? ratio = message.HasStressRatio ? message.StressRatio : null;
        var curve = ModelMapping.ReadCurve(message, new CurveBasis(strengths, ratio, staticCycles));
        return new MaterialCurve(curve)
        {
            StressRatio = ratio,
            DamageExponent = message.HasDamageExponent ? message.DamageExponent : null,
            ScatterLog10 = message.HasScatterLog10 ? message.ScatterLog10 : null,
            ScatterDistribution = ToCore(message.ScatterDistribution),
            TestedRange = ToCore(message.TestedRange),
            Uncertainty = ToCore(message.Uncertainty, curve.Model),
        };
    }

    public static V1.Curve ToMessage(MaterialCurve curve)
    {
        var message = ModelMapping.WriteCurve((ModelCurve)curve.Curve);
        curve.StressRatio.IfFinite(value => message.StressRatio = value);
        curve.DamageExponent.IfFinite(value => message.DamageExponent = value);
        curve.ScatterLog10.IfFinite(value => message.ScatterLog10 = value);
        message.TestedRange = curve.TestedRange is { } range ? new() { MinCycles = range.MinCycles, MaxCycles = range.MaxCycles } : null;
        message.ScatterDistribution = curve.ScatterDistribution == ScatterDistribution.Weibull ? V1.ScatterDistribution.Weibull : default;
        message.Uncertainty = curve.Uncertainty is { } uncertainty
            ? new() { RelativeCovariance = { uncertainty.RelativeCovariance }, DegreesOfFreedom = uncertainty.DegreesOfFreedom }
            : null;
        return message;
    }

    /// <summary>Errors name fields within the reliability.</summary>
    public static Reliability ToCore(V1.Reliability message) => message.HasSurvivalProbability
        ? new Reliability(message.SurvivalProbability, message.HasConfidence ? message.Confidence : null)
        : throw new InvalidInputException("survival_probability", $"A design life needs its survival probability. Give one, such as 0.95.");

    public static ScatterDistribution ToCore(V1.ScatterDistribution distribution) => distribution switch
    {
        V1.ScatterDistribution.Unspecified or V1.ScatterDistribution.Lognormal => ScatterDistribution.Lognormal,
        V1.ScatterDistribution.Weibull => ScatterDistribution.Weibull,
        _ => throw new InvalidInputException(
            "scatter_distribution", $"{(int)distribution} is not a known distribution. Choose lognormal or Weibull."),
    };

    /// <summary>Errors name fields from <c>tested_range</c> down.</summary>
    public static TestedRange? ToCore(V1.TestedRange? message) =>
        message is null ? null : InvalidInputException.Within("tested_range", () => new TestedRange(message.MinCycles, message.MaxCycles));

    private static CurveUncertainty? ToCore(V1.CurveUncertainty? message, CurveModel model) => message is null
        ? null
        : InvalidInputException.Within(
            "uncertainty", () => new CurveUncertainty(model, message.RelativeCovariance, message.DegreesOfFreedom));
}
