using FatigueGrpc.Client.Internal;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Client;

/// <summary>
/// Accumulates one part's damage under a load that is sent piece by piece. The server stores nothing, so this ends with
/// its connection: take checkpoints to continue from, or use a <see cref="RigStream"/>.
/// </summary>
public sealed class LifeStream : LoadStream
{
    private readonly Connection _connection;
    private readonly AsyncDuplexStreamingCall<StreamLifeRequest, StreamLifeResponse> _call;
    private long _sent;
    private long _answered;

    private LifeStream(Connection connection)
    {
        _connection = connection;
        _call = new LifeService.LifeServiceClient(connection.Invoker).StreamLife();
    }

    /// <summary>Applies stages as one message, and waits for the status that has each stage's outcome.</summary>
    public Task<LifeStatus> ApplyStagesAsync(IEnumerable<Stage> stages, CancellationToken cancellationToken = default) =>
        AskAsync(new StreamLifeRequest { Load = Loads.FromStages(stages), IncludeStages = true }, cancellationToken);

    /// <summary>The status after everything sent so far.</summary>
    public Task<LifeStatus> GetStatusAsync(CancellationToken cancellationToken = default) =>
        AskAsync(new StreamLifeRequest(), cancellationToken);

    /// <summary>
    /// The state after everything sent so far. Given as <see cref="StreamLifeStart.Checkpoint"/>, any server continues from it.
    /// </summary>
    public async Task<ByteString> GetCheckpointAsync(CancellationToken cancellationToken = default) =>
        (await AskAsync(new StreamLifeRequest { IncludeCheckpoint = true }, cancellationToken).ConfigureAwait(false)).Checkpoint;

    internal static async Task<LifeStream> OpenAsync(Connection connection, StreamLifeStart start, CancellationToken cancellationToken)
    {
        connection.RequireHttp2("A life stream");
        try
        {
            return await OpenOnceAsync(connection, start, cancellationToken).ConfigureAwait(false);
        }
        catch (FatigueException error) when (error.StatusCode == StatusCode.Unavailable)
        {
            // The connection may have been closing. A start is safe to repeat.
            return await OpenOnceAsync(connection, start, cancellationToken).ConfigureAwait(false);
        }
    }

    private static async Task<LifeStream> OpenOnceAsync(Connection connection, StreamLifeStart start, CancellationToken cancellationToken)
    {
        var stream = new LifeStream(connection);
        var request = new StreamLifeRequest { Start = start };
        await stream.OpenAsync(stream.ReceiveAsync, () => stream.AskAsync(request, cancellationToken)).ConfigureAwait(false);
        return stream;
    }

    private protected override Task WriteAsync(Load load, CancellationToken cancellationToken) =>
        WriteAsync(new StreamLifeRequest { Load = load }, cancellationToken);

    private protected override Task EndLoadAsync() => _call.RequestStream.TryCompleteAsync();

    private async Task<LifeStatus> AskAsync(StreamLifeRequest request, CancellationToken cancellationToken)
    {
        var answer = Latest;
        await InTurnAsync(WriteAndWaitAsync, cancellationToken).ConfigureAwait(false);
        return answer;

        async Task WriteAndWaitAsync()
        {
            await WriteAsync(request, cancellationToken).ConfigureAwait(false);
            await Feed.WaitUntilAsync(() => Interlocked.Read(ref _answered) == _sent, cancellationToken).ConfigureAwait(false);
            answer = Latest;
        }
    }

    private async Task WriteAsync(StreamLifeRequest request, CancellationToken cancellationToken)
    {
        // gRPC can only take back a write by ending its call.
        using var registration = cancellationToken.Register(Abort);
        _sent++;

        // A write that waits for flow control may never learn that the server has ended the call.
        var writing = _call.RequestStream.TryWriteAsync(request);
        if (await Task.WhenAny(writing, Receiving).ConfigureAwait(false) != writing || !await writing.ConfigureAwait(false))
        {
            cancellationToken.ThrowIfCancellationRequested();
            await Feed.WaitForEndAsync(cancellationToken).ConfigureAwait(false);
            Feed.ThrowIfEnded();
        }
    }

    private async Task ReceiveAsync(CancellationToken aborted)
    {
        using var call = _call;
        while (await _connection.ReadAsync(call.ResponseStream, aborted).ConfigureAwait(false))
        {
            Feed.Publish(call.ResponseStream.Current.Status);
            Interlocked.Exchange(ref _answered, call.ResponseStream.Current.MessagesApplied);
            Feed.Changed.Raise();
        }
    }
}
