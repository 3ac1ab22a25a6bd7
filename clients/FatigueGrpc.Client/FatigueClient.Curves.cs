using FatigueGrpc.V1;

namespace FatigueGrpc.Client;

public sealed partial class FatigueClient
{
    /// <summary>Finds the fatigue limit and its standard deviation from a staircase test.</summary>
    public Task<AnalyzeStaircaseResponse> AnalyzeStaircaseAsync(
        AnalyzeStaircaseRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_curves.AnalyzeStaircaseAsync, request, cancellationToken);

    /// <summary>Estimates the S-N curve of a steel part from its tensile strength.</summary>
    public Task<EstimateCurveResponse> EstimateCurveAsync(EstimateCurveRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_curves.EstimateCurveAsync, request, cancellationToken);
}
