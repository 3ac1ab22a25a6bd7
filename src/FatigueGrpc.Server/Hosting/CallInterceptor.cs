using Grpc.Core;
using Grpc.Core.Interceptors;

namespace FatigueGrpc.Server.Hosting;

/// <summary>Turns what a service throws into a status, and keeps count of the open streams.</summary>
internal sealed class CallInterceptor(OpenStreams streams, ILogger<CallInterceptor> logger) : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception error)
        {
            throw CallErrors.From(error, context.GetHttpContext(), logger);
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
        RunStreamAsync(context, () => continuation(streams.UntilDrained(requestStream, context.GetHttpContext()), responseStream, context));

    private async Task RunStreamAsync(ServerCallContext context, Func<Task> call)
    {
        try
        {
            // A load balancer's health watch must get through to a full server.
            using var place = context.Method.StartsWith(Health.GrpcPathPrefix, StringComparison.Ordinal) ? null : streams.Enter();
            await call();
        }
        catch (Exception error)
        {
            throw CallErrors.From(error, context.GetHttpContext(), logger);
        }
    }
}
