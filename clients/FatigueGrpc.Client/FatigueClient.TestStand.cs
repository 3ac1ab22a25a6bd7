using FatigueGrpc.V1;

namespace FatigueGrpc.Client;

public sealed partial class FatigueClient
{
    /// <summary>Changes the fields that the mask names: a specimen's labels, group, alarm settings or outcome.</summary>
    public Task<UpdateSpecimenResponse> UpdateSpecimenAsync(UpdateSpecimenRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_specimens.UpdateSpecimenAsync, request, cancellationToken);

    /// <summary>Acknowledges a specimen's raised alarms, so that its rig is no longer told of them.</summary>
    public Task<AcknowledgeAlarmsResponse> AcknowledgeAlarmsAsync(
        AcknowledgeAlarmsRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_specimens.AcknowledgeAlarmsAsync, request, cancellationToken);

    /// <summary>Returns specimens that have an outcome as tests for a backtest.</summary>
    public Task<ExportTestsResponse> ExportTestsAsync(ExportTestsRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_specimens.ExportTestsAsync, request, cancellationToken);
}
