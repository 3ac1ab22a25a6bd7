using FatigueGrpc.Server.Mapping;
using Grpc.Core;

namespace FatigueGrpc.Server.Services;

internal sealed partial class LifeGrpcService
{
    public override Task<V1.CountSignalResponse> CountSignal(V1.CountSignalRequest request, ServerCallContext context) =>
        Task.FromResult(CountCall.CountWhole(request));

    public override Task<V1.CombineLoadCasesResponse> CombineLoadCases(V1.CombineLoadCasesRequest request, ServerCallContext context) =>
        Task.FromResult(EquivalentLoadMapping.ToMessage(EquivalentLoadMapping.ToCore(request), request));
}
