using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Server.Mapping;

/// <summary>FitCurves and CompareModels, from request to response.</summary>
internal static class FitMapping
{
    public static V1.FitCurvesResponse Fit(V1.FitCurvesRequest request, CancellationToken cancellation)
    {
        if (request.Model == V1.Model.Continuum)
        {
            return FitContinuum(request, cancellation);
        }

        var options = FitRequestMapping.ToOptions(request);
        var table = FitRequestMapping.ToTable(request);
        var fit = MaterialFit.Of(table, options, cancellation);
        var curves = new CurveFitMapping(fit.Material, request.IncludePoints ? options.Confidence : null, request.SurvivalProbabilities);
        var response = new V1.FitCurvesResponse
        {
            Material = ToMessage(fit.Material, request.Name),
            Fits = { fit.Fits.Select(curves.ToMessage) },
            Tests = { request.IncludeTests ? UsedTest.Of(table, fit.Fits).Select(ToMessage) : [] },
            SharedParameters = { fit.SharedParameters.Select(CurveFitMapping.ToMessage) },
            Warnings = { fit.Warnings.Select(WarningMapping.ToMessage) },
        };
        fit.StressErrorFromOtherRatios.IfFinite(value => response.StressErrorFromOtherRatios = value);
        return response;
    }

    public static V1.CompareModelsResponse Compare(V1.CompareModelsRequest request, CancellationToken cancellation)
    {
        var table = FitRequestMapping.ToTable(request);
        var models = request.Models.Count == 0
            ? CurveModel.All
            : request.Models.Select((model, index) => ModelMapping.ToCore(model, $"models[{index}]"));
        var confidence = request.HasConfidence ? request.Confidence : new FitOptions().Confidence;
        var comparison = ModelComparison.Of(table, models, CurveMapping.ToCore(request.ScatterDistribution), confidence, cancellation);
        return new V1.CompareModelsResponse
        {
            Models = { comparison.Scores.Select(score => ToMessage(score, request.IncludePoints ? confidence : null)) },
            Tests = { request.IncludeTests ? UsedTest.Of(table, comparison.Scores[0].Fit?.Fits ?? []).Select(ToMessage) : [] },
            Warnings = { comparison.Warnings.Select(WarningMapping.ToMessage) },
        };
    }

    private static V1.FitCurvesResponse FitContinuum(V1.FitCurvesRequest request, CancellationToken cancellation)
    {
        var fit = ContinuumMapping.Fit(request, cancellation);
        var response = ContinuumMapping.ToMessage(fit, request.Name);
        response.Tests.AddRange(request.IncludeTests ? fit.UsedTests().Select(ToMessage) : []);
        return response;
    }

    private static V1.Material ToMessage(CurveMaterial material, string name)
    {
        var message = new V1.Material { Name = name, FormatVersion = MaterialMapping.FormatVersion };
        message.Curves.AddRange(material.Curves.Select(CurveMapping.ToMessage));
        (material.Strengths?.Tensile).IfFinite(value => message.TensileStrengthMpa = value);
        if (material.Strengths is { CompressiveIsAssumed: false } strengths)
        {
            message.CompressiveStrengthMpa = strengths.Compressive;
        }

        material.StaticCycles.IfFinite(value => message.StaticCycles = value);
        return message;
    }

    private static V1.UsedTest ToMessage(UsedTest test)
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
        return message;
    }

    private static V1.ModelScore ToMessage(ModelScore score, double? bandConfidence)
    {
        var message = new V1.ModelScore
        {
            Model = ModelMapping.ToMessage(score.Model),
            Method = score.Method == FitMethod.AcrossRatios ? V1.FitMethod.AcrossRatios : V1.FitMethod.Likelihood,
            NotFittedReason = score.NotFittedReason ?? string.Empty,
            StartsAtStrength = score.Model.StartsAtStrength,
            RepresentsDamage = score.Model.RepresentsDamage,
            Warnings = { score.Warnings.Select(WarningMapping.ToMessage) },
        };
        if (score is { Fit: { } fit, ParameterCount: { } count })
        {
            message.ParameterCount = count;
            message.Material = ToMessage(fit.Material, string.Empty);
            message.Fits.AddRange(fit.Fits.Select(new CurveFitMapping(fit.Material, bandConfidence, []).ToMessage));
        }

        score.Aicc.IfFinite(value => message.Aicc = value);
        score.DeltaAicc.IfFinite(value => message.DeltaAicc = value);
        score.LogLikelihood.IfFinite(value => message.LogLikelihood = value);
        score.RmsLog10.IfFinite(value => message.RmsLog10 = value);
        score.CrossValidatedRmsLog10.IfFinite(value => message.CrossValidatedRmsLog10 = value);
        return message;
    }
}
