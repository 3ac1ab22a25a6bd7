using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Services;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Logging.Abstractions;

namespace FatigueGrpc.Server.Direct;

/// <summary>
/// Answers as a server without a database does, but calls the services directly. Starting HTTP/2 on both sides would nearly double
/// the time of a short command. It has no specimens, deadlines or headers.
/// </summary>
internal sealed class DirectCallInvoker : CallInvoker
{
    private static readonly Task<Metadata> NoHeaders = Task.FromResult(Metadata.Empty);

    private readonly Handlers _handlers = new();
    private readonly int _maxMessageBytes = new ServerSettings().MaxMessageBytes;

    public DirectCallInvoker()
    {
        var store = new MaterialStore();
        var materials = new MaterialResolver(store);
        CurveService.BindService(_handlers, new CurveGrpcService(materials));
        LifeService.BindService(_handlers, new LifeGrpcService(materials));
        MaterialService.BindService(_handlers, new MaterialGrpcService(store, materials));
    }

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request)
    {
        var (handler, context) = (_handlers.Of<UnaryServerMethod<TRequest, TResponse>>(method), new DirectCallContext(method, options));
        var answer = Task.Run(async () =>
        {
            try
            {
                return Copy(await handler(Admitted(request), context));
            }
            catch (Exception error)
            {
                throw Failure(error, context);
            }
        });
        return new(answer.WaitAsync(options.CancellationToken), NoHeaders, context.Outcome, NoTrailers, context.Dispose);
    }

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options)
    {
        var handler = _handlers.Of<DuplexStreamingServerMethod<TRequest, TResponse>>(method);
        var context = new DirectCallContext(method, options);
        var requests = new MessagePipe<TRequest>(Admitted, context.CancellationToken);
        var responses = new MessagePipe<TResponse>(Copy, context.CancellationToken);
        _ = Task.Run(async () =>
        {
            try
            {
                await handler(requests, responses, context);
                responses.End(null);
            }
            catch (Exception error)
            {
                responses.End(Failure(error, context));
            }

            requests.End(null);
        });
        return new(requests, responses, NoHeaders, context.Outcome, NoTrailers, context.Dispose);
    }

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) => throw NotOffered(method);

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options, TRequest request) => throw NotOffered(method);

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method, string? host, CallOptions options) => throw NotOffered(method);

    private static RpcException Failure(Exception error, DirectCallContext context)
    {
        var failure = CallErrors.From(error, new DefaultHttpContext { RequestAborted = context.CancellationToken }, NullLogger.Instance);
        context.Status = failure.Status;
        return failure;
    }

    private static Metadata NoTrailers() => Metadata.Empty;

    private static NotSupportedException NotOffered(IMethod method) => new($"{method.FullName} needs a server.");

    // As over a connection, neither side sees what the other does to a message afterwards.
    private static T Copy<T>(T message) => ((IDeepCloneable<T>)message!).Clone();

    private T Admitted<T>(T request) =>
        ((IMessage)request!).CalculateSize() <= _maxMessageBytes ? Copy(request) : throw CallErrors.OverMessageLimit(_maxMessageBytes);

    private sealed class Handlers : ServiceBinderBase
    {
        private readonly Dictionary<string, Delegate?> _byName = [];

        public T Of<T>(IMethod method)
            where T : Delegate => _byName.GetValueOrDefault(method.FullName) as T ?? throw NotOffered(method);

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method, UnaryServerMethod<TRequest, TResponse>? handler) => _byName[method.FullName] = handler;

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method, DuplexStreamingServerMethod<TRequest, TResponse>? handler) =>
            _byName[method.FullName] = handler;
    }
}
