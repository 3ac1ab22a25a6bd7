using Google.Rpc;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;

namespace FatigueGrpc.Client.Internal;

/// <summary>The channel to one server, and the one place where gRPC's errors become the SDK's.</summary>
internal sealed class Connection : IDisposable
{
    private readonly Uri? _address;
    private readonly GrpcChannel? _channel;

    /// <summary>For services in this process, which need no channel.</summary>
    public Connection(CallInvoker invoker) => (Invoker, Options) = (invoker, new());

    public Connection(Uri address, FatigueClientOptions options)
    {
        Check(address, options);
        _address = address;
        Options = options;
        _channel = Channels.Create(address, options);
        Invoker = options.ApiKey is { Length: > 0 } key
            ? _channel.Intercept(headers => [.. headers, new("authorization", $"Bearer {key}")])
            : _channel.CreateCallInvoker();
    }

    public FatigueClientOptions Options { get; }

    public CallInvoker Invoker { get; }

    public Task<TResponse> CallAsync<TRequest, TResponse>(
        Func<TRequest, CallOptions, AsyncUnaryCall<TResponse>> method, TRequest request, CancellationToken cancellationToken) =>
        CallAsync(method, request, Options.Timeout, cancellationToken);

    public async Task<TResponse> CallAsync<TRequest, TResponse>(
        Func<TRequest, CallOptions, AsyncUnaryCall<TResponse>> method,
        TRequest request,
        TimeSpan? timeout,
        CancellationToken cancellationToken)
    {
        using var call = method(request, new CallOptions(deadline: DateTime.UtcNow + timeout, cancellationToken: cancellationToken));
        return await TranslateAsync(call.ResponseAsync, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Moves to the next response of a stream. False at its end.</summary>
    public Task<bool> ReadAsync<T>(IAsyncStreamReader<T> responses, CancellationToken cancellationToken) =>
        TranslateAsync(responses.MoveNext(cancellationToken), cancellationToken);

    public void RequireHttp2(string feature)
    {
        if (Options.UseGrpcWeb)
        {
            throw new NotSupportedException($"{feature} needs HTTP/2, not gRPC-Web. Use PredictLifeAsync or a rig stream.");
        }
    }

    public void Dispose() => _channel?.Dispose();

    private static void Check(Uri address, FatigueClientOptions options)
    {
        if (!address.IsAbsoluteUri || address.Scheme is not ("http" or "https"))
        {
            throw new ArgumentException($"'{address}' is not a server's address. Write it as http://localhost:50051.", nameof(address));
        }

        if (!Channels.IsHeaderText(options.ApiKey ?? ""))
        {
            throw new ArgumentException("The API key must be printable ASCII. Does it end with a line break?", nameof(options));
        }

        if (options is { ApiKey.Length: > 0, TokenProvider: not null })
        {
            throw new ArgumentException("Set either ApiKey or TokenProvider, not both.", nameof(options));
        }

        if (options.AcknowledgementTimeout <= TimeSpan.Zero || options.AcknowledgementTimeout > TimeSpan.FromDays(1))
        {
            throw new ArgumentException("AcknowledgementTimeout must be above zero and at most one day.", nameof(options));
        }

        if (options.MaxUnacknowledged < 1 || options.Timeout <= TimeSpan.Zero)
        {
            throw new ArgumentException(
                "MaxUnacknowledged and Timeout must be above zero. For no timeout, leave it null.", nameof(options));
        }
    }

    private async Task<T> TranslateAsync<T>(Task<T> pending, CancellationToken cancellationToken)
    {
        try
        {
            return await pending.ConfigureAwait(false);
        }
        catch (RpcException error)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw Translate(error);
        }
    }

    private FatigueException Translate(RpcException error)
    {
        if (error.Status.DebugException is FatigueException tokenError)
        {
            return tokenError;
        }

        // A broken connection comes under several codes, but only a status made on this side has a cause attached.
        if (error.Status.DebugException is { } cause && error.StatusCode != StatusCode.DeadlineExceeded)
        {
            var message = $"The fatigue server at {_address?.Authority} cannot be reached: {cause.GetBaseException().Message}";
            return new FatigueException(StatusCode.Unavailable, message, inner: error);
        }

        var fields = error.GetRpcStatus()?.GetDetail<BadRequest>()?.FieldViolations
            .Select(violation => new FieldError(violation.Field, violation.Description))
            .ToList();
        var detail = error.Status.Detail is { Length: > 0 } text ? text : $"The call ended with the status {error.StatusCode}.";
        return new FatigueException(error.StatusCode, detail, fields, error);
    }
}
