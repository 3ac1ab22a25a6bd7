using FatigueGrpc.Core;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Tracking;

/// <summary>
/// Adds load to specimens. The database alone decides between competing writers, so it does not matter which replica a call reaches.
/// </summary>
internal sealed class LoadAppender(SpecimenReader reader, SpecimenStore store, WriterFence fence, LoadCommitter committer)
{
    public async Task<AppendLoadResponse> AppendAsync(AppendLoadRequest request, CancellationToken cancellationToken)
    {
        if (request.WriterId.Length == 0)
        {
            throw new InvalidInputException(
                "writer_id", $"This is missing. Make up a text for this run of the writer, such as a UUID, and give it in all its calls.");
        }

        Names.Checked(request.WriterId, "writer_id");
        TrackedSpecimen specimen;
        do
        {
            specimen = await ApplyAsWriterAsync(request, cancellationToken);
        }
        while (!await committer.TryCommitAsync(specimen));

        // A failure is in every answer, since the one that first reported it may have been lost.
        return new()
        {
            Progress = specimen.Progress(),
            Status = request.IncludeStatus || specimen.FailedRules > 0 ? specimen.Status() : null,
            Alarms = { AlarmRules.Raised(specimen.Details.Fields) },
        };
    }

    public async Task StreamAsync(
        IAsyncStreamReader<StreamLoadRequest> requests,
        IServerStreamWriter<StreamLoadResponse> responses,
        CancellationToken cancellationToken)
    {
        if (!await requests.MoveNext(cancellationToken) || requests.Current.Start is not { } start)
        {
            throw new InvalidInputException("start", $"The first message must be a start, which names the specimen.");
        }

        if (start.StatusEverySamples < 0)
        {
            throw new InvalidInputException("start.status_every_samples", $"{start.StatusEverySamples} is negative. Give 0 or more.");
        }

        var id = Names.Checked(start.SpecimenId, "start.specimen_id");
        var writerId = start.WriterId.Length == 0 ? Guid.NewGuid().ToString() : Names.Checked(start.WriterId, "start.writer_id");
        var specimen = reader.Resume(await fence.ClaimAsync(id, writerId, cancellationToken));
        await responses.WriteAsync(
            new() { Progress = specimen.Progress(), Status = specimen.Status(), Alarms = { AlarmRules.Raised(specimen.Details.Fields) } },
            cancellationToken);
        long? statusEvery = start.HasStatusEverySamples ? start.StatusEverySamples : null;
        await new LoadStreamCall(specimen, () => CommitOrEndAsync(specimen, id, writerId), statusEvery, requests, responses)
            .RunAsync(cancellationToken);
    }

    private async Task<TrackedSpecimen> ApplyAsWriterAsync(AppendLoadRequest request, CancellationToken cancellationToken)
    {
        var stored = await reader.FindAsync(request.SpecimenId, cancellationToken);
        if (stored.State.WriterId != request.WriterId)
        {
            if (await fence.IsFencedAsync(request.SpecimenId, request.WriterId, cancellationToken))
            {
                throw SpecimenErrors.Fenced(request.SpecimenId);
            }

            // A trial, so that a new writer whose load is refused does not displace the present one.
            Apply(stored, request, cancellationToken);
            stored = await fence.ClaimAsync(request.SpecimenId, request.WriterId, cancellationToken);
        }

        return Apply(stored, request, cancellationToken);
    }

    private TrackedSpecimen Apply(StoredSpecimen stored, AppendLoadRequest request, CancellationToken cancellationToken)
    {
        var specimen = reader.Resume(stored);
        if (request.Load is { } load)
        {
            specimen.Apply(request.HasPosition ? request.Position : null, load, cancellationToken);
        }

        return specimen;
    }

    // A stream has applied messages on top of a lost commit, so unlike AppendLoad it cannot try again.
    private async Task CommitOrEndAsync(TrackedSpecimen specimen, string id, string writerId)
    {
        if (!await committer.TryCommitAsync(specimen))
        {
            var now = await store.FindAsync(id, CancellationToken.None);
            throw now?.State.WriterId == writerId ? SpecimenErrors.Superseded(id)
                : await fence.IsFencedAsync(id, writerId, CancellationToken.None) ? SpecimenErrors.Fenced(id)
                : SpecimenErrors.Deleted(id);
        }
    }
}
