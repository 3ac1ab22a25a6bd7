using Grpc.Core;

namespace FatigueGrpc.Server.Direct;

/// <summary>The context of a direct call. The caller cancels it by its token, or by disposing of the call.</summary>
internal sealed class DirectCallContext : ServerCallContext, IDisposable
{
    private readonly CancellationTokenSource _ending;
    private int _disposed;

    public DirectCallContext(IMethod method, CallOptions options)
    {
        _ending = CancellationTokenSource.CreateLinkedTokenSource(options.CancellationToken);
        (MethodCore, CancellationTokenCore) = (method.FullName, _ending.Token);
    }

    protected override string MethodCore { get; }

    protected override string HostCore => "localhost";

    protected override string PeerCore => "this process";

    protected override DateTime DeadlineCore => DateTime.MaxValue;

    protected override Metadata RequestHeadersCore => Metadata.Empty;

    protected override CancellationToken CancellationTokenCore { get; }

    protected override Metadata ResponseTrailersCore { get; } = [];

    protected override Status StatusCore { get; set; }

    protected override WriteOptions? WriteOptionsCore { get; set; }

    protected override AuthContext AuthContextCore => new(null, []);

    public Status Outcome() => Status;

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            _ending.Cancel();
            _ending.Dispose();
        }
    }

    protected override Task WriteResponseHeadersAsyncCore(Metadata responseHeaders) => Task.CompletedTask;

    protected override ContextPropagationToken CreatePropagationTokenCore(ContextPropagationOptions? options) =>
        throw new NotSupportedException("The services call no others.");
}
