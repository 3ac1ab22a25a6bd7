using FatigueGrpc.Server.Telemetry;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace FatigueGrpc.Server.Hosting;

/// <summary>Runs every call within the server's limits, and turns what it throws into a status.</summary>
internal sealed class CallInterceptor(HeavyCalls heavyCalls, OpenStreams streams, ServerMetrics metrics, ILogger<CallInterceptor> logger)
    : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await (HeavyCalls.Includes(request) ? RunHeavyAsync(request, context, continuation) : continuation(request, context));
        }
        catch (Exception error)
        {
            throw Failed(error, context);
        }
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation) =>
        RunStreamAsync(context, () => continuation(request, responseStream, context));

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation) =>
        RunStreamAsync(context, () => continuation(streams.UntilDrained(requestStream), responseStream, context));

    // Apart from its caller, so that a light call allocates no closure.
    private Task<TResponse> RunHeavyAsync<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
        where TRequest : class
        where TResponse : class =>
        heavyCalls.RunAsync(() => continuation(request, context), context.CancellationToken);

    private async Task RunStreamAsync(ServerCallContext context, Func<Task> call)
    {
        try
        {
            // A balancer's health watch must get through to a full server.
            using var place = context.Method.StartsWith(Health.GrpcPathPrefix, StringComparison.Ordinal) ? null : streams.Enter();
            await call();
        }
        catch (Exception error)
        {
            throw Failed(error, context);
        }
    }

    private RpcException Failed(Exception error, ServerCallContext context)
    {
        var status = CallErrors.From(error, context, logger);
        metrics.CallFailed(status.StatusCode);
        return status;
    }
}
