using FatigueGrpc.V1;

namespace FatigueGrpc.Client;

public sealed partial class FatigueClient
{
    /// <summary>Gives the built-in curves of design codes. Their names can be used wherever a material's name is taken.</summary>
    public Task<ListBuiltInCurvesResponse> ListBuiltInCurvesAsync(
        ListBuiltInCurvesRequest? request = null, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_materials.ListBuiltInCurvesAsync, request ?? new ListBuiltInCurvesRequest(), cancellationToken);
}
