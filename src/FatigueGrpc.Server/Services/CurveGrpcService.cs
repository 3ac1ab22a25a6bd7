using FatigueGrpc.Server.Mapping;
using Grpc.Core;

namespace FatigueGrpc.Server.Services;

/// <summary>Fits curves to tests and evaluates them. It keeps no state between calls.</summary>
internal sealed class CurveGrpcService(MaterialResolver materials) : V1.CurveService.CurveServiceBase
{
    public override Task<V1.EstimateStrengthResponse> EstimateStrength(V1.EstimateStrengthRequest request, ServerCallContext context) =>
        Task.FromResult(StrengthMapping.ToMessage(StrengthMapping.ToCore(request)));

    public override Task<V1.FitCurvesResponse> FitCurves(V1.FitCurvesRequest request, ServerCallContext context) =>
        Task.FromResult(FitMapping.Fit(request, context.CancellationToken));

    public override Task<V1.CompareModelsResponse> CompareModels(V1.CompareModelsRequest request, ServerCallContext context) =>
        Task.FromResult(ModelComparisonMapping.Compare(request, context.CancellationToken));

    public override Task<V1.AnalyzeStaircaseResponse> AnalyzeStaircase(V1.AnalyzeStaircaseRequest request, ServerCallContext context) =>
        Task.FromResult(StaircaseMapping.Analyze(request));

    public override Task<V1.EstimateCurveResponse> EstimateCurve(V1.EstimateCurveRequest request, ServerCallContext context) =>
        Task.FromResult(CurveEstimateMapping.Estimate(request));

    public override async Task<V1.ValidateExponentResponse> ValidateExponent(V1.ValidateExponentRequest request, ServerCallContext context)
    {
        var material = await materials.ResolveAsync(request.Material, request.MaterialName, context.CancellationToken);
        return ExponentMapping.Validate(material, request, context.CancellationToken);
    }

    public override async Task<V1.EvaluateCurveResponse> EvaluateCurve(V1.EvaluateCurveRequest request, ServerCallContext context)
    {
        var material = await materials.ResolveAsync(request.Material, request.MaterialName, context.CancellationToken);
        return EvaluationMapping.Evaluate(material, request, context.CancellationToken);
    }
}
