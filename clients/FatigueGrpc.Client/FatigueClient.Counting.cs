using FatigueGrpc.V1;

namespace FatigueGrpc.Client;

public sealed partial class FatigueClient
{
    /// <summary>Counts the rainflow cycles of a signal that fits in one request, and gives its equivalent loads on request.</summary>
    public Task<CountSignalResponse> CountSignalAsync(CountSignalRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_life.CountSignalAsync, request, cancellationToken);

    /// <summary>Weights the equivalent loads or damage sums of several records, and adds them up over a design life.</summary>
    public Task<CombineLoadCasesResponse> CombineLoadCasesAsync(
        CombineLoadCasesRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_life.CombineLoadCasesAsync, request, cancellationToken);
}
