using FatigueGrpc.Core;
using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Materials;
using Method = FatigueGrpc.V1.MeanStressCorrection.MethodOneofCase;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Piecewise materials, between messages and Core. The enums of both share their numbers.</summary>
internal static class PiecewiseMapping
{
    /// <summary>Errors name fields within the material.</summary>
    public static PiecewiseMaterial ToCore(V1.Material material, Strengths? strengths, Calibration? calibration, MaterialTraits traits)
    {
        var correction = material.Piecewise.MeanStress is { } message ? CorrectionOf(message, strengths, traits) : null;
        return InvalidInputException.Within("piecewise", () =>
            new PiecewiseMaterial(CurveOf(material.Piecewise) with { MeanStress = correction }, strengths)
            {
                Calibration = calibration,
                Traits = traits,
            });
    }

    /// <summary>A built-in curve, which has no mean-stress correction.</summary>
    public static V1.Material ToMessage(string name, PiecewiseCurve curve)
    {
        var message = new V1.PiecewiseCurve
        {
            Measure = (V1.StressMeasure)curve.Measure,
            StressMpa = curve.Stress,
            Cycles = curve.Cycles,
            Slope = curve.Slope,
            Knees = { curve.Knees.Select(knee => new V1.Knee { Cycles = knee.Cycles, Slope = knee.Slope }) },
            Origin = (V1.CurveOrigin)curve.Origin,
            Source = curve.Source,
        };
        curve.CutoffCycles.IfFinite(value => message.CutoffCycles = value);
        curve.ConstantAmplitudeLimitCycles.IfFinite(value => message.ConstantAmplitudeLimitCycles = value);
        curve.ReferenceThickness.IfFinite(value => message.ReferenceThicknessMm = value);
        curve.ThicknessExponent.IfFinite(value => message.ThicknessExponent = value);
        curve.LifeScatter.IfFinite(
            value => (message.LifeScatter, message.StandardDeviationsBelowMean) = (value, curve.StandardDeviationsBelowMean));
        return MaterialMapping.WithFormatVersion(new() { Name = name, MaterialClass = V1.MaterialClass.Metal, Piecewise = message });
    }

    private static PiecewiseCurve CurveOf(V1.PiecewiseCurve message) => new(
        (StressMeasure)message.Measure,
        Required(message.HasStressMpa, message.StressMpa, "stress_mpa", "the stress of one point on the curve's first line"),
        Required(message.HasCycles, message.Cycles, "cycles", "the life at stress_mpa, such as 2e6"),
        Required(message.HasSlope, message.Slope, "slope", "the slope m of the first line, such as 3"))
    {
        Knees = FieldPaths.MapEach(message.Knees, "knees", knee => new Knee(
            Required(knee.HasCycles, knee.Cycles, "cycles", "the life at which the slope changes"),
            Required(knee.HasSlope, knee.Slope, "slope", "the slope below the knee; for a fatigue limit, give cutoff_cycles instead"))),
        CutoffCycles = message.HasCutoffCycles ? message.CutoffCycles : null,
        StressRatio = message.HasStressRatio ? message.StressRatio : -1,
        MinerVariant = (MinerVariant)message.MinerVariant,
        LifeScatter = message.HasLifeScatter ? message.LifeScatter : null,
        StressScatter = message.HasStressScatter ? message.StressScatter : null,
        StandardDeviationsBelowMean = message.StandardDeviationsBelowMean,
        ConstantAmplitudeLimitCycles = message.HasConstantAmplitudeLimitCycles ? message.ConstantAmplitudeLimitCycles : null,
        ReferenceThickness = message.HasReferenceThicknessMm ? message.ReferenceThicknessMm : null,
        ThicknessExponent = message.HasThicknessExponent ? message.ThicknessExponent : null,
        Origin = (CurveOrigin)message.Origin,
        Source = message.Source,
        TestedRange = message.TestedRange is { } range
            ? InvalidInputException.Within("tested_range", () => new TestedRange(range.MinCycles, range.MaxCycles))
            : null,
    };

    private static MeanStressCorrection CorrectionOf(V1.MeanStressCorrection message, Strengths? strengths, MaterialTraits traits)
    {
        double TensileStrength() => strengths?.Tensile ?? throw new InvalidInputException(
            "tensile_strength_mpa",
            $"{message.MethodCase}'s correction needs the tensile strength. Give it, or use a correction that needs none, such as FKM's.");

        MeanStressCorrection At(string method, Func<MeanStressCorrection> make) =>
            InvalidInputException.Within($"piecewise.mean_stress.{method}", make);

        return message.MethodCase switch
        {
            Method.Goodman => MeanStressCorrection.Goodman(TensileStrength(), message.Goodman.CreditCompression),
            Method.Gerber => MeanStressCorrection.Gerber(TensileStrength()),
            Method.Soderberg when message.Soderberg is var given => At("soderberg", () => MeanStressCorrection.Soderberg(
                given.HasYieldStrengthMpa
                    ? given.YieldStrengthMpa
                    : Required(traits.YieldStrength is not null, traits.YieldStrength ?? 0, "yield_strength_mpa", "the yield strength"),
                given.CreditCompression)),
            Method.Morrow when message.Morrow is var given => At("morrow", () => MeanStressCorrection.Morrow(
                Required(given.HasFractureStrengthMpa, given.FractureStrengthMpa, "fracture_strength_mpa", "the true fracture strength"),
                given.CreditCompression)),
            Method.SmithWatsonTopper => MeanStressCorrection.SmithWatsonTopper,
            Method.Walker when message.Walker is var given => At("walker", () => MeanStressCorrection.Walker(
                Required(given.HasExponent, given.Exponent, "exponent",
                    "Walker's exponent; for steel it is about 0.8818 - 0.0002 times the tensile strength"))),
            Method.Fkm when message.Fkm is var given => At("fkm", () => MeanStressCorrection.Fkm(
                Required(given.HasSensitivity, given.Sensitivity, "sensitivity",
                    "the sensitivity M; for steel it is about 0.00035 times the tensile strength, less 0.1"))),
            Method.ReducedCompression when message.ReducedCompression is var given => At("reduced_compression", () =>
                given.HasFactor ? MeanStressCorrection.ReducedCompression(given.Factor) : MeanStressCorrection.ReducedCompression()),
            _ => throw new InvalidInputException(
                "piecewise.mean_stress", $"This names no correction. Give one, such as goodman, or leave it out to ignore the mean stress."),
        };
    }

    private static double Required(bool isPresent, double value, string field, string what) =>
        isPresent ? value : throw new InvalidInputException(field, $"This is missing. Give {what}.");
}
