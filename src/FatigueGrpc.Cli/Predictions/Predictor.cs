using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Predictions;

/// <summary>Sends one load to the server: whole where it is small or is repeated until failure, and otherwise as a stream.</summary>
internal sealed class Predictor(Session session, bool wantsFigures)
{
    private const int MaxListedStages = 10_000;

    /// <summary>Applies the request's own load.</summary>
    public async Task<PredictedLife> WholeAsync(PredictLifeRequest request, FileRows<Stage>? stages = null)
    {
        request.IncludeStages = stages?.Items.Count <= MaxListedStages;
        request.IncludeTrace = request.Repeat && wantsFigures;
        request.Settings.IncludeDamageByRange = wantsFigures;
        var client = await session.ClientAsync();
        var status = (await client.PredictLifeAsync(request, session.Cancellation)).Status;
        return new PredictedLife(request, Checked(request, status)) { Stages = stages };
    }

    /// <param name="request">The material and the settings.</param>
    /// <param name="channel">The channel that the chunks are from.</param>
    /// <param name="chunks">Its samples.</param>
    /// <param name="source">The file, for messages.</param>
    /// <param name="tracesLife">Whether to follow the life along the load, which takes some hundred statuses.</param>
    public async Task<PredictedLife> SignalAsync(
        PredictLifeRequest request, SignalChannel channel, IAsyncEnumerable<ReadOnlyMemory<double>> chunks, string source, bool tracesLife)
    {
        var envelope = wantsFigures ? new LoadEnvelope() : null;
        var observed = chunks.Select(chunk =>
        {
            envelope?.Add(chunk.Span);
            return chunk;
        });
        PredictedLife life;
        if (request.Repeat)
        {
            request.Loads.Add(Loads.FromSamples(await SignalFeed.WholeAsync(observed, source)));
            life = await WholeAsync(request);
            request.Loads.Clear();
        }
        else
        {
            life = await StreamAsync(request, observed, wantsFigures && tracesLife ? new LoadTrace() : null);
        }

        if (request.Checkpoint.IsEmpty && !request.Settings.Signal.HasSampleRateHz && channel.DurationSeconds is > 0 and var seconds)
        {
            AddTimes(life.Status, seconds);
        }

        life.Status.Warnings.AddRange(channel.IsConstant ? [SignalFeed.Constant] : []);
        return life with { Envelope = envelope };
    }

    // Uneven time stamps give no sample rate, and their span is known only after the last one. It converts passes to time.
    private static void AddTimes(LifeStatus status, double secondsPerPass)
    {
        if (status.Summary is not { } summary)
        {
            return;
        }

        foreach (var span in new[] { summary.Lower, summary.Upper, summary.Total, summary.RecentLoadForecast })
        {
            if (span is { HasPasses: true })
            {
                span.Seconds = span.Passes * secondsPerPass;
            }
        }

        if (summary.HasRemainingPasses)
        {
            summary.RemainingSeconds = summary.RemainingPasses * secondsPerPass;
        }

        if (status.DesignCheck is { } check)
        {
            check.DurationSeconds = secondsPerPass;
            if (summary.Total is { HasSeconds: true } total)
            {
                check.LifeSeconds = total.Seconds;
            }
        }
    }

    // A server ignores the fields that it does not know, and would give the life without the factors.
    private static LifeStatus Checked(PredictLifeRequest request, LifeStatus status) =>
        status.Summary is null && request.Settings is { DesignFactors: not null } or { Survived: true } or { EquivalentLoads: not null }
            ? throw new ToolException(
                "The server is of release 1.0, which has no design factors, survivor estimates or equivalent loads. "
                + "Update it, or leave out --server.")
            : status;

    private async Task<PredictedLife> StreamAsync(
        PredictLifeRequest request, IAsyncEnumerable<ReadOnlyMemory<double>> chunks, LoadTrace? trace)
    {
        var cancellation = session.Cancellation;
        request.Settings.IncludeDamageByRange = wantsFigures;
        await using var stream = await LoadTrace.OpenAsync(await session.ClientAsync(), request, cancellation);
        await foreach (var chunk in chunks)
        {
            await (trace?.SendAsync(stream, chunk, cancellation) ?? stream.SendSamplesAsync(chunk, cancellation));
        }

        var checkpoint = request.IncludeCheckpoint ? await stream.GetCheckpointAsync(cancellation) : ByteString.Empty;
        var status = await stream.CompleteAsync(cancellation);
        status.Checkpoint = checkpoint;
        return new PredictedLife(request, Checked(request, status)) { Trace = trace };
    }
}
