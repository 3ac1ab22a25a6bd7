using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Client.Internal;

/// <summary>Delivers an outbox to a specimen, and reconnects as often as needed.</summary>
internal sealed class RigWriter(Connection connection, StreamLoadStart start, Outbox outbox, StatusFeed feed)
{
    private const int MaxTimeoutFactor = 16;

    private readonly SpecimenService.SpecimenServiceClient _service = new(connection.Invoker);
    private readonly Backoff _backoff = new(connection.Options);
    private int _timeoutFactor = 1;
    private bool _wasAnswered;
    private volatile IReadOnlyList<Alarm> _alarms = [];

    public IReadOnlyList<Alarm> Alarms => _alarms;

    private TimeSpan AnswerTimeout => TimeSpan.FromTicks(connection.Options.AcknowledgementTimeout.Ticks * _timeoutFactor);

    /// <summary>Gets the specimen without becoming its writer, with the same deadline and retries as the stream.</summary>
    public async Task<Specimen> GetSpecimenAsync(CancellationToken cancellationToken)
    {
        var request = new GetSpecimenRequest { SpecimenId = start.SpecimenId };
        var timeout = connection.Options.Timeout ?? AnswerTimeout;
        while (true)
        {
            try
            {
                var response = await connection.CallAsync(_service.GetSpecimenAsync, request, timeout, cancellationToken)
                    .ConfigureAwait(false);
                _backoff.Succeeded();
                _alarms = [.. response.Specimen.Alarms.Where(alarm => alarm.AcknowledgeTime is null)];
                return response.Specimen;
            }
            catch (FatigueException error) when (_backoff.ShouldRetry(error))
            {
                await _backoff.WaitAsync(error, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                _wasAnswered = false;
                await (connection.Options.UseGrpcWeb ? AppendAsync(cancellationToken) : StreamAsync(cancellationToken))
                    .ConfigureAwait(false);
                return;
            }
            catch (FatigueException error) when (_backoff.ShouldRetry(error))
            {
                // A server that answers the start and not the load may only be slow. With a fixed timeout it would never finish.
                if (_wasAnswered && error.StatusCode == StatusCode.DeadlineExceeded)
                {
                    _timeoutFactor = Math.Min(2 * _timeoutFactor, MaxTimeoutFactor);
                }

                await _backoff.WaitAsync(error, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private async Task StreamAsync(CancellationToken cancellationToken)
    {
        using var deadline = new AnswerDeadline(connection.Options.AcknowledgementTimeout, cancellationToken);
        var token = deadline.Token;
        using var call = _service.StreamLoad(cancellationToken: token);
        deadline.ExpectAnswer();
        await call.RequestStream.TryWriteAsync(new StreamLoadRequest { Start = start }).ConfigureAwait(false);
        Task? sending = null;
        while (await deadline.ReadAsync(connection, call.ResponseStream).ConfigureAwait(false))
        {
            var response = call.ResponseStream.Current;
            Accept(response.Progress, response.Status, response.Alarms);
            deadline.Timeout = AnswerTimeout;
            deadline.Answered();
            sending ??= SendAsync(call.RequestStream, deadline, token);
        }

        if (!outbox.IsClosed || outbox.Unacknowledged > 0)
        {
            throw new FatigueException(StatusCode.Unavailable, "The server ended the stream before the end of the load.");
        }
    }

    private async Task SendAsync(IClientStreamWriter<StreamLoadRequest> requests, AnswerDeadline deadline, CancellationToken token)
    {
        var next = outbox.Acknowledged;
        while (await outbox.NextAsync(next, token).ConfigureAwait(false) is var (position, load))
        {
            deadline.ExpectAnswer();
            if (!await requests.TryWriteAsync(new StreamLoadRequest { Position = position, Load = load }).ConfigureAwait(false))
            {
                return;
            }

            next = position + Chunks.LengthOf(load);
        }

        // The server now owes the last status, and then the end of the call.
        deadline.ExpectAnswer();
        deadline.ExpectAnswer();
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
        var timeout = connection.Options.Timeout ?? AnswerTimeout;
        var response = await connection.CallAsync(_service.AppendLoadAsync, request, timeout, cancellationToken).ConfigureAwait(false);
        Accept(response.Progress, response.Status, response.Alarms);
    }

    private void Accept(LoadProgress progress, LifeStatus? status, IReadOnlyList<Alarm> alarms)
    {
        _wasAnswered = true;
        _backoff.Connected();

        // A server with a full disk opens streams and then stores nothing. That is still the same outage.
        if (progress.Position > outbox.Acknowledged || (outbox.Unacknowledged == 0 && !outbox.IsClosed))
        {
            _backoff.Succeeded();
            _timeoutFactor = 1;
        }

        if (status is not null)
        {
            feed.Publish(status);
        }

        // Before the acknowledgement, so that a flush that returns has the alarms of its load.
        _alarms = alarms;
        outbox.Acknowledge(progress);
    }
}
