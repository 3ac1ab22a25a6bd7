using System.Runtime.CompilerServices;
using FatigueGrpc.Core;
using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Server.Services;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Server.Tracking;

/// <summary>Answers questions about specimens from the database alone, so that any replica can, and no rig waits for it.</summary>
internal sealed class SpecimenReader(SpecimenStore store, MaterialResolver materials, OpenStreams streams)
{
    private static readonly TimeSpan WatchPeriod = TimeSpan.FromMilliseconds(250);

    public async Task<StoredSpecimen> FindAsync(string id, CancellationToken cancellationToken) =>
        await store.FindAsync(Names.Checked(id, "specimen_id"), cancellationToken) ?? throw SpecimenErrors.NotFound(id);

    public TrackedSpecimen Resume(StoredSpecimen stored)
    {
        try
        {
            return new(stored, materials.Resolve(stored.Definition.Material));
        }
        catch (InvalidInputException refusal)
        {
            // All of it was good when it was stored, so the caller is not at fault.
            throw SpecimenErrors.Damaged(stored.Definition.Id, refusal.Message);
        }
    }

    public Specimen Describe(StoredSpecimen stored) => SpecimenMapping.ToMessage(stored, Resume(stored).Status());

    public async Task<GetSpecimenResponse> GetAsync(string id, CancellationToken cancellationToken)
    {
        var stored = await FindAsync(id, cancellationToken);
        var specimen = Resume(stored);
        return new() { Specimen = SpecimenMapping.ToMessage(stored, specimen.Status()), Matrix = specimen.Matrix() };
    }

    public async Task<ListSpecimensResponse> ListAsync(ListSpecimensRequest request, CancellationToken cancellationToken)
    {
        var page = PageRequest.From(request.PageSize, request.PageToken);
        var (specimens, nextToken) = await page.AnswerAsync(
            await store.ListAsync(page, cancellationToken),
            stored => request.IncludeStatus ? DescribeInList(stored) : SpecimenMapping.ToMessage(stored, null),
            specimen => specimen.Id,
            cancellationToken);
        return new() { Specimens = { specimens }, NextPageToken = nextToken };
    }

    public async Task<GetSpecimenHistoryResponse> HistoryAsync(string id, CancellationToken cancellationToken)
    {
        var stored = await FindAsync(id, cancellationToken);
        var points = await store.HistoryAsync(stored, cancellationToken);
        if (points.Count == 0 || points[^1].Position < stored.State.Position)
        {
            points.Add(Resume(stored).Point());
        }

        return new() { Points = { points } };
    }

    public async Task<SpecimenArchive> ExportAsync(string id, CancellationToken cancellationToken)
    {
        var stored = await FindAsync(id, cancellationToken);
        return new()
        {
            FormatVersion = ArchiveMapping.Version,
            Specimen = Describe(stored),
            Checkpoint = ByteString.CopyFrom(stored.State.Checkpoint),
            History = { await store.HistoryAsync(stored, cancellationToken) },
        };
    }

    /// <summary>The specimen now, and after each look that finds more load. It ends only with an error.</summary>
    public async IAsyncEnumerable<Specimen> WatchAsync(string id, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var seen = await FindAsync(id, cancellationToken);
        yield return Describe(seen);
        using var timer = new PeriodicTimer(WatchPeriod);
        while (await timer.WaitForNextTickAsync(cancellationToken) && !streams.Draining.IsCancellationRequested)
        {
            if (await store.RevisionAsync(id, cancellationToken) == seen.State.Revision)
            {
                continue;
            }

            var before = seen;
            seen = await store.FindAsync(id, cancellationToken) is { } now && now.Definition.Equals(before.Definition)
                ? now
                : throw SpecimenErrors.Deleted(id);
            if (seen.State.Position != before.State.Position)
            {
                yield return Describe(seen);
            }
        }

        throw OpenStreams.Drained();
    }

    private Specimen DescribeInList(StoredSpecimen stored)
    {
        try
        {
            return Describe(stored);
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.DataLoss)
        {
            // One damaged specimen must not hide the others.
            var warning = new V1.Warning { Code = "state_damaged", Message = error.Status.Detail };
            return SpecimenMapping.ToMessage(stored, new() { Warnings = { warning } });
        }
    }
}
