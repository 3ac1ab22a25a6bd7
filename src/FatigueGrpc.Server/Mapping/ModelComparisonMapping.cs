using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;

namespace FatigueGrpc.Server.Mapping;

/// <summary>CompareModels, from request to response.</summary>
internal static class ModelComparisonMapping
{
    public static V1.CompareModelsResponse Compare(V1.CompareModelsRequest request, CancellationToken cancellation)
    {
        FitMapping.CheckLabels(request.MaterialClass, request.StressMeasure, request.LoadUnit);
        var response = FitMapping.InUnit(request.LoadUnit, () => Rank(request, cancellation));
        FitMapping.InUnit(request.LoadUnit, response.Warnings.Concat(response.Models.SelectMany(score => score.Warnings)));
        foreach (var score in response.Models.Where(score => score.Material is not null))
        {
            FitMapping.Label(score.Material, request.MaterialClass, request.LoadUnit);
        }

        return response;
    }

    private static V1.CompareModelsResponse Rank(V1.CompareModelsRequest request, CancellationToken cancellation)
    {
        var table = FitRequestMapping.ToTable(request);
        var models = request.Models.Count == 0
            ? CurveModel.All
            : request.Models.Index().Where(each => each.Item != V1.Model.Woehler)
                .Select(each => ModelMapping.ToCore(each.Item, $"models[{each.Index}]"));
        var confidence = request.HasConfidence ? request.Confidence : new FitOptions().Confidence;
        var comparison = ModelComparison.Of(table, models, CurveMapping.ToCore(request.ScatterDistribution), confidence, cancellation);
        var scores = comparison.Scores.Select(score => ToMessage(score, request.IncludePoints ? confidence : null)).ToList();
        var tests = request.IncludeTests ? UsedTest.Of(table, comparison.Scores is [{ Fit: { } first }, ..] ? first.Fits : []) : [];
        if (request.Models.Count == 0 || request.Models.Contains(V1.Model.Woehler))
        {
            var woehler = FitPiecewiseMapping.ScoreWoehler(table, request, confidence);
            var rank = RankOf(woehler.Score, scores);
            scores.Insert(rank, woehler.Score);
            tests = request.IncludeTests && rank == 0 && woehler.Tests.Count > 0 ? woehler.Tests : tests;
        }

        scores.FindAll(score => score.HasAicc).ForEach(score => score.DeltaAicc = score.Aicc - scores[0].Aicc);
        return new V1.CompareModelsResponse
        {
            Models = { scores },
            Tests = { tests.Select(FitMapping.ToMessage) },
            Warnings = { comparison.Warnings.Select(WarningMapping.ToMessage) },
        };
    }

    // By AICc, then the fits that have too few tests for one, then the models that were not fitted.
    private static int RankOf(V1.ModelScore score, List<V1.ModelScore> others) =>
        others.Count(other => score.HasAicc ? other.HasAicc && other.Aicc <= score.Aicc : other.Material is not null);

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
            message.Material = FitMapping.ToMessage(fit.Material);
            message.Fits.AddRange(fit.Fits.Select(new CurveFitMapping(fit.Material, bandConfidence, []).ToMessage));
        }

        score.Aicc.IfFinite(value => message.Aicc = value);
        score.LogLikelihood.IfFinite(value => message.LogLikelihood = value);
        score.RmsLog10.IfFinite(value => message.RmsLog10 = value);
        score.CrossValidatedRmsLog10.IfFinite(value => message.CrossValidatedRmsLog10 = value);
        return message;
    }
}
