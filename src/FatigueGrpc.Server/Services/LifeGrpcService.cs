using FatigueGrpc.Core;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Server.Mapping;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Server.Services;

/// <summary>Counts cycles and accumulates damage under a load. It stores nothing between calls.</summary>
internal sealed partial class LifeGrpcService(MaterialResolver materials) : V1.LifeService.LifeServiceBase
{
    public override async Task<V1.PredictLifeResponse> PredictLife(V1.PredictLifeRequest request, ServerCallContext context)
    {
        CheckRequest(request);
        var material = await materials.ResolveAsync(request.Material, request.MaterialName, context.CancellationToken);
        var tracker = TrackerOf(material, LoadMapping.SettingsOf(request), request.Checkpoint);
        var report = request.IncludeStages || request.IncludeTrace ? new LoadReport(request.IncludeStages, request.IncludeTrace) : null;
        if (request.Repeat)
        {
            Load[] loads =
                [.. request.Loads.Select((load, i) => InvalidInputException.Within($"loads[{i}]", () => LoadMapping.ToCore(load)))];
            return new() { Status = StatusMapping.ToMessage(tracker.Repeat(loads, report, context.CancellationToken), report) };
        }

        for (var i = 0; i < request.Loads.Count; i++)
        {
            try
            {
                tracker.Consume(request.Loads[i], report, context.CancellationToken);
            }
            catch (InvalidInputException error)
            {
                throw error.Within($"loads[{i}]");
            }
        }

        return new() { Status = LifeCall.StatusOf(tracker, report, request.IncludeCheckpoint) };
    }

    public override async Task StreamLife(
        IAsyncStreamReader<V1.StreamLifeRequest> requestStream,
        IServerStreamWriter<V1.StreamLifeResponse> responseStream,
        ServerCallContext context)
    {
        if (!await requestStream.MoveNext(context.CancellationToken) || requestStream.Current.Start is not { } start)
        {
            throw new InvalidInputException("start", $"The first message must be a start, with the material.");
        }

        LifeCall call;
        try
        {
            var material = await materials.ResolveAsync(start.Material, start.MaterialName, context.CancellationToken);
            call = new LifeCall(TrackerOf(material, start.Settings, start.Checkpoint), start.StatusEverySamples, responseStream);
        }
        catch (InvalidInputException error)
        {
            throw error.Within("start");
        }

        await call.RunAsync(requestStream, context.CancellationToken);
    }

    public override Task CountCycles(
        IAsyncStreamReader<V1.CountCyclesRequest> requestStream,
        IServerStreamWriter<V1.CountCyclesResponse> responseStream,
        ServerCallContext context) =>
        CountCall.RunAsync(requestStream, responseStream, context.CancellationToken);

    private static LifeTracker TrackerOf(Core.Materials.Material material, V1.LifeSettings? message, ByteString checkpoint)
    {
        var settings = message is null ? null : InvalidInputException.Within("settings", () => LoadMapping.ToCore(message));
        return checkpoint.IsEmpty ? new LifeTracker(material, settings) : LifeTracker.Resume(material, settings, checkpoint.Span);
    }

    private static void CheckRequest(V1.PredictLifeRequest request)
    {
        LoadMapping.CheckStageCount(request.Loads.Sum(load => (long)(load.Stages?.Stages.Count ?? 0)), "loads");
        if (request.Repeat ? request.IncludeCheckpoint : request.IncludeTrace)
        {
            throw request.Repeat
                ? new InvalidInputException(
                    "include_checkpoint", $"A repeated load ends in failure, so there is no state to continue from. Leave this out.")
                : new InvalidInputException("include_trace", $"Only a repeated load has a trace. Set repeat, or ask for include_stages.");
        }
    }
}
