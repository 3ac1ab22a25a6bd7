using FatigueGrpc.Core;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Server.Services;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Server.Tracking;

/// <summary>Answers questions about specimens from the database alone, so that any replica can, and no rig waits for it.</summary>
internal sealed class SpecimenReader(SpecimenStore store, SpecimenOverview overview, MaterialResolver materials)
{
    private volatile bool _hasLifeUsed;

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
        var (query, page) = (new SpecimenQuery(request), PageRequest.From(request.PageSize, request.PageToken));
        await (query.NeedsLifeUsed ? FillLifeUsedAsync(cancellationToken) : Task.CompletedTask);
        var rows = await store.ListAsync(query, page, cancellationToken);
        var (specimens, nextToken) = await page.AnswerAsync(
            rows,
            stored => request.IncludeStatus ? DescribeEvenIfDamaged(stored) : SpecimenMapping.ToMessage(stored, null),
            specimen => query.KeyOf(rows.Items.First(stored => stored.Definition.Id == specimen.Id)),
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
        var specimen = Resume(stored);
        return new()
        {
            FormatVersion = ArchiveMapping.Version,
            Specimen = SpecimenMapping.ToMessage(stored, specimen.Status()),
            Checkpoint = ByteString.CopyFrom(specimen.Checkpoint().Bytes),
            Stages = specimen.Stages(),
            History = { await store.HistoryAsync(stored, cancellationToken) },
        };
    }

    /// <summary>Computes the life used of the specimens that came through a migration without it, for lists and metrics.</summary>
    public async Task FillLifeUsedAsync(CancellationToken cancellationToken)
    {
        if (_hasLifeUsed)
        {
            return;
        }

        foreach (var ids in (await overview.WithoutLifeUsedAsync(cancellationToken)).Chunk(100))
        {
            List<(string, double)> known = [];
            foreach (var id in ids)
            {
                try
                {
                    known.Add((id, Resume(await FindAsync(id, cancellationToken)).LifeUsed));
                }
                catch (RpcException error) when (error.StatusCode is StatusCode.DataLoss or StatusCode.NotFound)
                {
                    // Its life used stays unknown, and a list says why.
                }
            }

            await (known.Count > 0 ? store.FillLifeUsedAsync(known, cancellationToken) : Task.CompletedTask);
        }

        _hasLifeUsed = true;
    }

    public Specimen DescribeEvenIfDamaged(StoredSpecimen stored)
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
