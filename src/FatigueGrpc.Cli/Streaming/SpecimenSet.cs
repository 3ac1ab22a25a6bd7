using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>The specimens that one command feeds, over one connection. Each is created or found when its channel is first seen.</summary>
internal sealed class SpecimenSet(Session session, SpecimenFlags flags, LoadArgument load, Material material, StreamNotes notes)
    : IAsyncDisposable
{
    /// <summary>The feeds by their channels' names. A specimen that was named with <c>--specimen</c> has the empty name.</summary>
    public OrderedDictionary<string, SpecimenFeed> Feeds { get; } = [];

    /// <summary>Channels that cannot be read from their start, and so have no specimen.</summary>
    public OrderedDictionary<string, string> Unreadable { get; } = [];

    /// <summary>The file is a table of stages.</summary>
    public bool HasStages { get; private set; }

    /// <summary>The copy of a stored material that one of the specimens keeps. It outlives the name.</summary>
    public static async Task<Material?> KeptMaterialAsync(Session session, SpecimenFlags flags, string name)
    {
        var client = await session.ClientAsync();
        var specimen = flags.Specimen(session) is { } id
            ? await FindAsync(client, id, session.Cancellation)
            : await client.ListSpecimensAsync(new ListSpecimensRequest { Group = flags.Group(session) }, session.Cancellation)
                .FirstOrDefaultAsync(
                    member => member.Id.StartsWith($"{flags.Group(session)}/", StringComparison.Ordinal), session.Cancellation);
        var kept = specimen is null ? null : (await FindAsync(client, specimen.Id, session.Cancellation))?.Material;
        if (kept?.Name != name)
        {
            return null;
        }

        var stored = await OrNullAsync(client.GetMaterialAsync(new GetMaterialRequest { Name = name }, session.Cancellation));
        if (!kept.Equals(stored?.Material))
        {
            session.Note($"{specimen!.Id} goes on with its own copy of the material {name}, which has since been replaced or deleted.");
        }

        return kept;
    }

    /// <summary>The feed of a channel that <see cref="PrepareAsync"/> has seen; of the stages if there is no channel.</summary>
    public SpecimenFeed? Of(SignalChannel? channel) => Feeds.GetValueOrDefault(KeyOf(channel));

    public async Task PrepareAsync(LoadFile file, bool isAppending)
    {
        flags.AreByChannel(session, file);
        HasStages = file is StageFile;
        foreach (var channel in file is SignalFile signal ? [.. signal.Channels] : new SignalChannel?[] { null })
        {
            if (channel is { Problem: { } problem })
            {
                Unreadable[channel.Name] = problem;
                notes.Warn($"The channel {channel.Name} is not sent. {problem}");
            }
            else if (Of(channel) is null)
            {
                var specimen = await CreateAsync(file, channel, isAppending);
                Feeds[KeyOf(channel)] = new SpecimenFeed(await session.ClientAsync(), specimen, notes);
                Unreadable.Remove(KeyOf(channel));
            }
        }

        if (Feeds.Count == 0)
        {
            throw new BadInputException($"No channel of {file.Source} can be used. {Unreadable.GetAt(0).Value}");
        }
    }

    public Task CompleteAsync(CancellationToken cancellation) =>
        Task.WhenAll(Feeds.Values.Select(feed => feed.CompleteAsync(cancellation)));

    public async ValueTask DisposeAsync() => await Task.WhenAll(Feeds.Values.Select(feed => feed.DisposeAsync().AsTask()));

    private static async Task<Specimen?> FindAsync(FatigueClient client, string id, CancellationToken cancellation) =>
        (await OrNullAsync(client.GetSpecimenAsync(new GetSpecimenRequest { SpecimenId = id }, cancellation)))?.Specimen;

    private static async Task<T?> OrNullAsync<T>(Task<T> call)
        where T : class
    {
        try
        {
            return await call;
        }
        catch (FatigueException error) when (error.StatusCode == StatusCode.NotFound)
        {
            return null;
        }
    }

    private string KeyOf(SignalChannel? channel) => flags.Specimen(session) is null ? channel!.Name : "";

    private async Task<Specimen> CreateAsync(LoadFile file, SignalChannel? channel, bool isAppending)
    {
        var (client, cancellation) = (await session.ClientAsync(), session.Cancellation);
        var settings = channel is null ? load.Settings(session, file) : load.Settings(session, channel);
        var request = flags.Request(session, flags.IdOf(session, channel), material, settings);
        if (channel is not null)
        {
            ScaleNotes.WarnOfSecondConversion(session, channel, settings.Signal);
        }

        if (file is StageFile { Stages.Items: var stages })
        {
            // Stages travel in several messages. Trying them all first names a bad row before the specimen has had any.
            var trial = new PredictLifeRequest { Material = material, Settings = settings, Loads = { Loads.FromStages(stages) } };
            await client.PredictLifeAsync(trial, cancellation);
        }
        else if (await FindAsync(client, request.SpecimenId, cancellation) is { Settings.Signal: { } kept })
        {
            KeepSampleRate(request, kept, channel!, isAppending);
        }

        var specimen = (await client.CreateSpecimenAsync(request, cancellation)).Specimen;
        return flags.Change(session, specimen) is { } change ? (await client.UpdateSpecimenAsync(change, cancellation)).Specimen : specimen;
    }

    // A rate is estimated from a file's first times, so it can change as the file grows. That must not lock the specimen out.
    private void KeepSampleRate(CreateSpecimenRequest request, SignalSettings kept, SignalChannel channel, bool isAppending)
    {
        var asked = request.Settings.Signal;
        var isFromFile = asked.SampleRateHz == (channel.SampleRateHz ?? 0) && (channel.Clock is not null || asked.HasSampleRateHz);
        var differs = kept.HasSampleRateHz && asked.HasSampleRateHz
            && Math.Abs(asked.SampleRateHz - kept.SampleRateHz) > 0.01 * kept.SampleRateHz;
        if (!isFromFile || (differs && isAppending))
        {
            return;
        }

        if (differs)
        {
            notes.Warn(
                $"{request.SpecimenId} keeps its sample rate of {kept.SampleRateHz} Hz, though the file has {asked.SampleRateHz} Hz.");
        }

        asked.ClearSampleRateHz();
        asked.MergeFrom(kept.HasSampleRateHz ? new SignalSettings { SampleRateHz = kept.SampleRateHz } : new SignalSettings());
    }
}
