using System.Globalization;
using FatigueGrpc.Server.Admission;
using FatigueGrpc.Server.Connect;
using FatigueGrpc.Server.Scheduling;
using FatigueGrpc.Server.Telemetry;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Microsoft.AspNetCore.Http.Features;

namespace FatigueGrpc.Server.Hosting;

/// <summary>Puts every call, whichever protocol brought it, under the limits on memory and time, and counts its failure.</summary>
internal sealed class CallMiddleware(
    ServerSettings settings, ServerMemory memory, Turns turns, ServerMetrics metrics, ILogger<CallMiddleware> logger)
{
    public RequestDelegate Wrap(RequestDelegate next)
    {
        Func<HttpContext, ActiveCall, Task> runGrpc = (context, call) => RunGrpcAsync(context, call, next);
        return context => CallKind.Of(context.GetEndpoint()) is { } kind ? RunAsync(context, kind, runGrpc)
            : context.GetEndpoint() is null && ConnectErrors.AreExpectedBy(context.Request) ? ConnectErrors.WriteUnknownCallAsync(context)
            : next(context);
    }

    private async Task RunAsync(HttpContext context, CallKind kind, Func<HttpContext, ActiveCall, Task> runGrpc)
    {
        var aborted = context.RequestAborted;
        using var call = new ActiveCall(kind, settings, memory, turns, aborted);
        context.Features.Set(call);
        context.RequestAborted = call.Cancellation;
        ThreadWatch.Follow(call);
        try
        {
            await (ConnectErrors.AreExpectedBy(context.Request)
                ? ConnectCall.RunAsync(context, call, runGrpc, logger)
                : runGrpc(context, call));
            if (call.WorkMemory.IsLarge && call.Outcome == StatusCode.OK && context.Response.HasStarted)
            {
                // The response takes memory until the caller has read it.
                await context.Response.BodyWriter.FlushAsync(call.Cancellation);
            }
        }
        catch (OperationCanceledException) when (call.Cancellation.IsCancellationRequested)
        {
            call.Outcome = call.StopReason?.StatusCode ?? StatusCode.Cancelled;
        }
        finally
        {
            context.RequestAborted = aborted;
            if (call.Outcome != StatusCode.OK)
            {
                metrics.CallFailed(call.Outcome);
            }
        }
    }

    private async Task RunGrpcAsync(HttpContext context, ActiveCall call, RequestDelegate next)
    {
        var reader = new AdmittingReader(context.Request.BodyReader, call, context.Request.Headers);
        context.Features.Set<IRequestBodyPipeFeature>(reader);
        await next(context);
        if (context.Features.Get<IServerCallContextFeature>()?.ServerCallContext is not { } grpc)
        {
            return;
        }

        // A call's only message is read before any interceptor runs, and gRPC answers a failure there with a bare UNKNOWN.
        if (grpc.Status is { StatusCode: StatusCode.Unknown, DebugException: { } cause })
        {
            grpc.Status = CallErrors.From(cause, context, logger).Status;
            if (!context.Response.HasStarted)
            {
                context.Response.Headers.GrpcStatus = ((int)grpc.Status.StatusCode).ToString(CultureInfo.InvariantCulture);
                context.Response.Headers.GrpcMessage = grpc.Status.Detail;
            }
        }

        call.Outcome = grpc.Status.StatusCode;
    }
}
