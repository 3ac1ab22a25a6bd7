using FatigueGrpc.Core;
using FatigueGrpc.Core.Fitting;

namespace FatigueGrpc.Server.Mapping;

/// <summary>EstimateCurve, from request to response.</summary>
internal static class CurveEstimateMapping
{
    public static V1.EstimateCurveResponse Estimate(V1.EstimateCurveRequest request)
    {
        var estimate = new SteelEstimate(
            FieldPaths.Required(request.HasTensileStrengthMpa, request.TensileStrengthMpa, "tensile_strength_mpa"),
            ToCore(request.SurfaceFinish),
            ToCore(request.Loading),
            request.HasDiameterMm ? request.DiameterMm : null,
            request.HasSurvivalProbability ? request.SurvivalProbability : 0.5);
        var material = ToMaterial(request, estimate);
        var warnings = InvalidInputException.Within("material", () => MaterialMapping.ToCore(material)).Warnings;
        return new V1.EstimateCurveResponse
        {
            Material = material,
            SurfaceFactor = estimate.SurfaceFactor,
            SizeFactor = estimate.SizeFactor,
            LoadingFactor = estimate.LoadingFactor,
            ReliabilityFactor = estimate.ReliabilityFactor,
            StrengthFraction = estimate.StrengthFraction,
            Warnings = { warnings.Select(WarningMapping.ToMessage) },
        };
    }

    private static V1.Material ToMaterial(V1.EstimateCurveRequest request, SteelEstimate estimate)
    {
        var material = new V1.Material
        {
            Name = request.Name,
            FormatVersion = FitMapping.ExtendedFormatVersion,
            MaterialClass = V1.MaterialClass.Metal,
            TensileStrengthMpa = request.TensileStrengthMpa,
            Piecewise = new V1.PiecewiseCurve
            {
                Measure = V1.StressMeasure.Amplitude,
                StressMpa = estimate.FatigueLimit,
                Cycles = SteelEstimate.KneeCycles,
                Slope = estimate.Slope,
                MinerVariant = request.MinerVariant == V1.MinerVariant.Unspecified ? V1.MinerVariant.Original : request.MinerVariant,
                MeanStress = Correction(request.MeanStress?.Clone(), estimate),
                Origin = V1.CurveOrigin.Estimate,
                Source = FormattableString.Invariant($"Shigley's estimate from a tensile strength of {request.TensileStrengthMpa:G6} MPa"),
            },
        };
        if (request.HasYieldStrengthMpa)
        {
            material.YieldStrengthMpa = request.YieldStrengthMpa;
        }

        return material;
    }

    // The curve holds at R = -1, so ignoring the mean stress would overestimate every life under a tensile mean.
    private static V1.MeanStressCorrection Correction(V1.MeanStressCorrection? given, SteelEstimate estimate) => given switch
    {
        null => new() { Goodman = new() },
        { Walker.HasExponent: false } => new() { Walker = new() { Exponent = estimate.WalkerExponent } },
        { Fkm.HasSensitivity: false } => new() { Fkm = new() { Sensitivity = estimate.FkmSensitivity } },
        _ => given,
    };

    private static SurfaceFinish ToCore(V1.SurfaceFinish finish) => finish switch
    {
        V1.SurfaceFinish.Polished => SurfaceFinish.Polished,
        V1.SurfaceFinish.Ground => SurfaceFinish.Ground,
        V1.SurfaceFinish.Machined => SurfaceFinish.Machined,
        V1.SurfaceFinish.HotRolled => SurfaceFinish.HotRolled,
        V1.SurfaceFinish.Forged => SurfaceFinish.Forged,
        _ => throw new InvalidInputException(
            "surface_finish", $"The estimate needs the surface of the part. Choose polished, ground, machined, hot-rolled or forged."),
    };

    private static LoadingType ToCore(V1.LoadingType loading) => FitRequestMapping.Known(loading, "loading") switch
    {
        V1.LoadingType.Bending => LoadingType.Bending,
        V1.LoadingType.Torsion => LoadingType.Torsion,
        _ => LoadingType.Axial,
    };
}
