using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Client.Internal;

/// <summary>Delivers an outbox to a specimen, over as many connections as that takes.</summary>
internal sealed class RigWriter(Connection connection, StreamLoadStart start, Outbox outbox, StatusFeed feed)
{
    // HTTP/1.1 has no pings, so only a deadline finds its dead connections.
    private static readonly TimeSpan AppendTimeout = TimeSpan.FromMinutes(1);

    private readonly SpecimenService.SpecimenServiceClient _service = new(connection.Invoker);
    private readonly Backoff _backoff = new(connection.Options);

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                await (connection.Options.UseGrpcWeb ? AppendAsync(cancellationToken) : StreamAsync(cancellationToken))
                    .ConfigureAwait(false);
                return;
            }
            catch (FatigueException error) when (_backoff.ShouldRetry(error))
            {
                await _backoff.WaitAsync(error, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private async Task StreamAsync(CancellationToken cancellationToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        using var call = _service.StreamLoad(cancellationToken: stop.Token);
        await call.RequestStream.TryWriteAsync(new StreamLoadRequest { Start = start }).ConfigureAwait(false);
        Task? sending = null;
        try
        {
            while (await connection.ReadAsync(call.ResponseStream, cancellationToken).ConfigureAwait(false))
            {
                Accept(call.ResponseStream.Current.Progress, call.ResponseStream.Current.Status);
                sending ??= SendAsync(call.RequestStream, stop.Token);
            }
        }
        finally
        {
            stop.Cancel();
        }

        if (!outbox.IsClosed || outbox.Unacknowledged > 0)
        {
            throw new FatigueException(StatusCode.Unavailable, "The server ended the stream before the load did.");
        }
    }

    private async Task SendAsync(IClientStreamWriter<StreamLoadRequest> requests, CancellationToken cancellationToken)
    {
        var next = outbox.Acknowledged;
        while (await outbox.NextAsync(next, cancellationToken).ConfigureAwait(false) is var (position, load))
        {
            if (!await requests.TryWriteAsync(new StreamLoadRequest { Position = position, Load = load }).ConfigureAwait(false))
            {
                return;
            }

            next = position + Chunks.LengthOf(load);
        }

        await requests.TryWriteAsync(new StreamLoadRequest { IncludeStatus = true }).ConfigureAwait(false);
        await requests.TryCompleteAsync().ConfigureAwait(false);
    }

    private async Task AppendAsync(CancellationToken cancellationToken)
    {
        await AppendAsync(new AppendLoadRequest { IncludeStatus = true }, cancellationToken).ConfigureAwait(false);
        var lastStatus = outbox.Acknowledged;
        while (await outbox.NextAsync(outbox.Acknowledged, cancellationToken).ConfigureAwait(false) is var (position, load))
        {
            var end = position + Chunks.LengthOf(load);
            var isDue = start.HasStatusEverySamples && end - lastStatus >= start.StatusEverySamples;
            var request = new AppendLoadRequest { Position = position, Load = load, IncludeStatus = isDue };
            await AppendAsync(request, cancellationToken).ConfigureAwait(false);
            lastStatus = isDue ? end : lastStatus;
        }

        await AppendAsync(new AppendLoadRequest { IncludeStatus = true }, cancellationToken).ConfigureAwait(false);
    }

    private async Task AppendAsync(AppendLoadRequest request, CancellationToken cancellationToken)
    {
        request.SpecimenId = start.SpecimenId;
        request.WriterId = start.WriterId;
        var timeout = connection.Options.Timeout ?? AppendTimeout;
        var response = await connection.CallAsync(_service.AppendLoadAsync, request, timeout, cancellationToken).ConfigureAwait(false);
        Accept(response.Progress, response.Status);
    }

    private void Accept(LoadProgress progress, LifeStatus? status)
    {
        // A server with a full disk opens streams and then stores nothing. That is still the same outage.
        if (progress.Position > outbox.Acknowledged || outbox.Unacknowledged == 0)
        {
            _backoff.Succeeded();
        }

        if (status is not null)
        {
            feed.Publish(status);
        }

        outbox.Acknowledge(progress);
    }
}
