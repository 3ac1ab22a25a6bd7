using FatigueGrpc.Core;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Server.Mapping;

/// <summary>FitCurves, from request to response.</summary>
internal static class FitMapping
{
    /// <summary>The version of a material that has a class, a load unit or a piecewise curve.</summary>
    public const uint ExtendedFormatVersion = 2;

    private const int LongestUnit = 16;

    public static V1.FitCurvesResponse Fit(V1.FitCurvesRequest request, CancellationToken cancellation)
    {
        CheckLabels(request.MaterialClass, request.StressMeasure, request.LoadUnit);
        if (request is { Woehler: not null, Model: not V1.Model.Woehler })
        {
            throw new InvalidInputException("woehler", $"These settings need the woehler model. Choose it, or leave them out.");
        }

        var response = InUnit(request.LoadUnit, () => request.Model switch
        {
            V1.Model.Continuum => FitContinuum(request, cancellation),
            V1.Model.Woehler => FitPiecewiseMapping.FitWoehler(request),
            V1.Model.Walker => FitPiecewiseMapping.FitWalker(request, cancellation),
            _ => FitCurves(request, cancellation),
        });
        response.Material.Name = request.Name;
        Label(response.Material, request.MaterialClass, request.LoadUnit);
        InUnit(request.LoadUnit, response.Warnings);
        return response;
    }

    public static double Confidence(V1.FitCurvesRequest request) =>
        request.HasConfidence ? request.Confidence : new FitOptions().Confidence;

    public static void CheckLabels(V1.MaterialClass materialClass, V1.StressMeasure measure, string loadUnit)
    {
        FitRequestMapping.Known(materialClass, "material_class");
        FitRequestMapping.Known(measure, "stress_measure");
        if (loadUnit.Length > LongestUnit)
        {
            throw new InvalidInputException(
                "load_unit", $"This is too long for a unit. Give at most {LongestUnit} characters, such as kN.");
        }
    }

    /// <summary>A material without either label stays at version 1, which release 1.0 can read.</summary>
    public static void Label(V1.Material material, V1.MaterialClass materialClass, string loadUnit)
    {
        if (materialClass != V1.MaterialClass.Unspecified || loadUnit.Length > 0)
        {
            (material.MaterialClass, material.LoadUnit, material.FormatVersion) = (materialClass, loadUnit, ExtendedFormatVersion);
        }
    }

    /// <summary>The core words its messages in MPa. For a load-life curve, this puts the load's unit into a refusal.</summary>
    public static T InUnit<T>(string loadUnit, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InvalidInputException error) when (loadUnit.Length > 0)
        {
            throw new InvalidInputException(error.Field, $"{error.Problem.Replace("MPa", loadUnit, StringComparison.Ordinal)}");
        }
    }

    /// <summary>The same for warnings.</summary>
    public static void InUnit(string loadUnit, IEnumerable<V1.Warning> warnings)
    {
        foreach (var warning in loadUnit.Length > 0 ? warnings : [])
        {
            warning.Message = warning.Message.Replace("MPa", loadUnit, StringComparison.Ordinal);
        }
    }

    public static V1.Material WithStrengths(Strengths? strengths)
    {
        var message = new V1.Material { FormatVersion = 1 };
        (strengths?.Tensile).IfFinite(value => message.TensileStrengthMpa = value);
        if (strengths is { CompressiveIsAssumed: false } both)
        {
            message.CompressiveStrengthMpa = both.Compressive;
        }

        return message;
    }

    public static V1.Material ToMessage(CurveMaterial material)
    {
        var message = WithStrengths(material.Strengths);
        message.Curves.AddRange(material.Curves.Select(CurveMapping.ToMessage));
        material.StaticCycles.IfFinite(value => message.StaticCycles = value);
        return message;
    }

    public static V1.UsedTest ToMessage(UsedTest test)
    {
        var message = new V1.UsedTest
        {
            Use = test.Use switch { TestUse.Fitted => V1.TestUse.Fitted, TestUse.Static => V1.TestUse.Static, _ => V1.TestUse.LeftOut },
            PeakStressMpa = test.PeakStress,
            Cycles = test.Test.Cycles,
            Runout = test.Test.Runout,
            Outlier = test.Outlier,
        };
        test.StressRatio.IfFinite(value => message.StressRatio = value);
        test.ResidualLog10.IfFinite(value => message.ResidualLog10 = value);
        test.Amplitude.IfFinite(value => message.AmplitudeMpa = value);
        return message;
    }

    private static V1.FitCurvesResponse FitCurves(V1.FitCurvesRequest request, CancellationToken cancellation)
    {
        var options = FitRequestMapping.ToOptions(request);
        var table = FitRequestMapping.ToTable(request);
        var fit = MaterialFit.Of(table, options, cancellation);
        var curves = new CurveFitMapping(fit.Material, request.IncludePoints ? options.Confidence : null, request.SurvivalProbabilities);
        var response = new V1.FitCurvesResponse
        {
            Material = ToMessage(fit.Material),
            Fits = { fit.Fits.Select(curves.ToMessage) },
            Tests = { request.IncludeTests ? UsedTest.Of(table, fit.Fits).Select(ToMessage) : [] },
            SharedParameters = { fit.SharedParameters.Select(CurveFitMapping.ToMessage) },
            Warnings = { fit.Warnings.Select(WarningMapping.ToMessage) },
            Equation = options.Model.Equation,
        };
        fit.StressErrorFromOtherRatios.IfFinite(value => response.StressErrorFromOtherRatios = value);
        return response;
    }

    private static V1.FitCurvesResponse FitContinuum(V1.FitCurvesRequest request, CancellationToken cancellation)
    {
        var fit = ContinuumMapping.Fit(request, cancellation);
        var response = ContinuumMapping.ToMessage(fit);
        response.Tests.AddRange(request.IncludeTests ? fit.UsedTests().Select(ToMessage) : []);
        return response;
    }
}
