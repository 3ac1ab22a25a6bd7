using FatigueGrpc.Server.Security;
using FatigueGrpc.Server.Tracking;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Services;

internal sealed class SpecimenGrpcService(
    SpecimenRegistry registry,
    SpecimenReader reader,
    SpecimenEditor editor,
    SpecimenWatchers watchers,
    LoadAppender appender,
    TestExport tests) : SpecimenService.SpecimenServiceBase
{
    [Writes]
    public override async Task<CreateSpecimenResponse> CreateSpecimen(CreateSpecimenRequest request, ServerCallContext context) =>
        new() { Specimen = await registry.CreateAsync(request, context.CancellationToken) };

    public override Task<GetSpecimenResponse> GetSpecimen(GetSpecimenRequest request, ServerCallContext context) =>
        reader.GetAsync(request.SpecimenId, context.CancellationToken);

    public override Task<ListSpecimensResponse> ListSpecimens(ListSpecimensRequest request, ServerCallContext context) =>
        reader.ListAsync(request, context.CancellationToken);

    [Writes]
    public override async Task<UpdateSpecimenResponse> UpdateSpecimen(UpdateSpecimenRequest request, ServerCallContext context) =>
        new() { Specimen = await editor.UpdateAsync(request, context.CancellationToken) };

    [Writes]
    public override async Task<AcknowledgeAlarmsResponse> AcknowledgeAlarms(AcknowledgeAlarmsRequest request, ServerCallContext context) =>
        new() { Specimen = await editor.AcknowledgeAsync(request, context.CancellationToken) };

    [Writes]
    public override async Task<DeleteSpecimenResponse> DeleteSpecimen(DeleteSpecimenRequest request, ServerCallContext context)
    {
        await registry.DeleteAsync(request.SpecimenId, context.CancellationToken);
        return new();
    }

    [Writes]
    public override Task<AppendLoadResponse> AppendLoad(AppendLoadRequest request, ServerCallContext context) =>
        appender.AppendAsync(request, context.CancellationToken);

    [Writes]
    public override Task StreamLoad(
        IAsyncStreamReader<StreamLoadRequest> requestStream,
        IServerStreamWriter<StreamLoadResponse> responseStream,
        ServerCallContext context) =>
        appender.StreamAsync(requestStream, responseStream, context.CancellationToken);

    public override async Task WatchSpecimen(
        WatchSpecimenRequest request, IServerStreamWriter<WatchSpecimenResponse> responseStream, ServerCallContext context)
    {
        await foreach (var specimen in watchers.WatchAsync(request.SpecimenId, context.CancellationToken))
        {
            await responseStream.WriteAsync(new() { Specimen = specimen }, context.CancellationToken);
        }
    }

    public override Task<GetSpecimenHistoryResponse> GetSpecimenHistory(GetSpecimenHistoryRequest request, ServerCallContext context) =>
        reader.HistoryAsync(request.SpecimenId, context.CancellationToken);

    public override async Task<ExportSpecimenResponse> ExportSpecimen(ExportSpecimenRequest request, ServerCallContext context) =>
        new() { Archive = await reader.ExportAsync(request.SpecimenId, context.CancellationToken) };

    [Writes]
    public override async Task<ImportSpecimenResponse> ImportSpecimen(ImportSpecimenRequest request, ServerCallContext context) =>
        new() { Specimen = await registry.ImportAsync(request, context.CancellationToken) };

    public override Task<ExportTestsResponse> ExportTests(ExportTestsRequest request, ServerCallContext context) =>
        tests.ExportAsync(request, context.CancellationToken);
}
