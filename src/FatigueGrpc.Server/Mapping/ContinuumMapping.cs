using FatigueGrpc.Core;
using FatigueGrpc.Core.Accuracy;
using FatigueGrpc.Core.Continuum;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Server.Mapping;

/// <summary>The continuum material, its fit and its fatigue limits.</summary>
internal static class ContinuumMapping
{
    /// <summary>Errors name fields within the material.</summary>
    public static ContinuumMaterial ToCore(V1.Material message, Strengths? strengths, Calibration? calibration)
    {
        if (message.Curves.Count > 0 || message.HasStaticCycles)
        {
            throw new InvalidInputException(
                message.Curves.Count > 0 ? "curves" : "static_cycles",
                $"This field is for S-N curves, but the material has a continuum curve. Keep only one kind of curve.");
        }

        var given = strengths ?? throw new InvalidInputException(
            "tensile_strength_mpa", $"A continuum curve needs the tensile strength. Give it.");
        return InvalidInputException.Within("continuum", () =>
            new ContinuumMaterial(given, ConstantsOf(message.Continuum), EvidenceOf(message.Continuum)) { Calibration = calibration });
    }

    public static ContinuumFit Fit(V1.FitCurvesRequest request, CancellationToken cancellation)
    {
        FitRequestMapping.RefuseSettingsOfCurves(request, "continuum");
        var table = FitRequestMapping.ToTable(request);
        return ContinuumFit.Of(table, request.HeldParameters, request.HasConfidence ? request.Confidence : null, cancellation);
    }

    /// <summary>The response without its tests.</summary>
    public static V1.FitCurvesResponse ToMessage(ContinuumFit fit) => new()
    {
        Material = ToMessage(fit.Material),
        SharedParameters = { fit.Parameters.Select(CurveFitMapping.ToMessage) },
        ContinuumFit = new V1.ContinuumFit
        {
            LogLikelihood = fit.LogLikelihood,
            RmsLog10 = fit.RmsLog10,
            MappedTests = { fit.MappedTests().Select(ToMessage) },
            FatigueLimits = { fit.TestedMeans.Select(mean => FatigueLimit(fit.Material, mean)) },
        },
        Warnings = { fit.Warnings.Select(WarningMapping.ToMessage) },
    };

    /// <summary>Errors name no field.</summary>
    public static V1.FatigueLimit FatigueLimit(Material material, double meanStress) => material is ContinuumMaterial continuum
        ? new V1.FatigueLimit { MeanStressMpa = meanStress, AmplitudeMpa = continuum.Curve.FatigueLimit(meanStress) }
        : throw new InvalidInputException(
            string.Empty, $"Only a continuum material has a fatigue limit for every mean stress. Ask for the stress at a long life.");

    private static ContinuumConstants ConstantsOf(V1.Continuum message) => new(
        FieldPaths.Required(message.HasFatigueLimitMpa, message.FatigueLimitMpa, "fatigue_limit_mpa"),
        FieldPaths.Required(message.HasLog10C, message.Log10C, "log10_c"),
        FieldPaths.Required(message.HasBeta, message.Beta, "beta"),
        FieldPaths.Required(message.HasGamma, message.Gamma, "gamma"),
        FieldPaths.Required(message.HasEta, message.Eta, "eta"),
        FieldPaths.Required(message.HasAlpha, message.Alpha, "alpha"),
        FieldPaths.Required(message.HasKappa, message.Kappa, "kappa"));

    private static ContinuumEvidence EvidenceOf(V1.Continuum message) => new()
    {
        ScatterLog10 = message.HasScatterLog10 ? message.ScatterLog10 : null,
        TestedRange = CurveMapping.ToCore(message.TestedRange),
        MinTestedMeanStress = message.HasMinTestedMeanStressMpa ? message.MinTestedMeanStressMpa : null,
        MaxTestedMeanStress = message.HasMaxTestedMeanStressMpa ? message.MaxTestedMeanStressMpa : null,
        Uncertainty = message.Uncertainty is { } sample ? (sample.Failures, sample.FittedConstants) : null,
        FatigueLimitLogError = message.Uncertainty is { HasFatigueLimitLogError: true } fitted ? fitted.FatigueLimitLogError : null,
    };

    private static V1.Material ToMessage(ContinuumMaterial material)
    {
        var (constants, evidence) = (material.Curve.Constants, material.Evidence);
        var curve = new V1.Continuum
        {
            FatigueLimitMpa = constants.FatigueLimit,
            Log10C = constants.Log10C,
            Beta = constants.Beta,
            Gamma = constants.Gamma,
            Eta = constants.Eta,
            Alpha = constants.Alpha,
            Kappa = constants.Kappa,
            TestedRange = evidence.TestedRange is { } range ? new() { MinCycles = range.MinCycles, MaxCycles = range.MaxCycles } : null,
            Uncertainty = evidence.Uncertainty is var (failures, fitted) ? new() { Failures = failures, FittedConstants = fitted } : null,
        };
        evidence.FatigueLimitLogError.IfFinite(value => curve.Uncertainty!.FatigueLimitLogError = value);
        evidence.ScatterLog10.IfFinite(value => curve.ScatterLog10 = value);
        evidence.MinTestedMeanStress.IfFinite(value => curve.MinTestedMeanStressMpa = value);
        evidence.MaxTestedMeanStress.IfFinite(value => curve.MaxTestedMeanStressMpa = value);
        var message = FitMapping.WithStrengths(material.Strengths);

        // Version 2, because a server of release 1.0 would ignore the error of the fatigue limit.
        (message.Continuum, message.FormatVersion) = (curve, FitMapping.ExtendedFormatVersion);
        return message;
    }

    private static V1.MappedTest ToMessage(MappedTest test)
    {
        var message = new V1.MappedTest { Test = test.Index, Runout = test.Runout };
        test.Amplitude.IfFinite(value => message.AmplitudeMpa = value);
        test.Cycles.IfFinite(value => message.Cycles = value);
        return message;
    }
}
