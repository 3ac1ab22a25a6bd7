using FatigueGrpc.Client;
using FatigueGrpc.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>
/// Sends files to one specimen, each sample once. It becomes the specimen's writer only after a file has proved to begin with
/// what the specimen has had, so a wrong file does not disturb a running rig.
/// </summary>
internal sealed class SpecimenFeed(FatigueClient client, Specimen specimen, StreamNotes notes) : IAsyncDisposable
{
    // A failure and an alarm are sent at once whatever this is, and so is the status at the end.
    private const long NoOtherStatuses = long.MaxValue;

    private RigStream? rig;
    private Task watching = Task.CompletedTask;
    private LoadMark cursor;
    private bool canCompare;
    private bool beginsPart;
    private bool isClosing;

    public Specimen Specimen => specimen;

    public string Id => specimen.Id;

    /// <summary>The end of the specimen's load, with what is on its way.</summary>
    public LoadMark End { get; private set; } = LoadMark.Of(specimen.Progress);

    /// <summary>Where the last file that was appended began.</summary>
    public LoadMark PartStart { get; private set; } = LoadMark.Of(specimen.PartStart);

    /// <summary>Where the present file begins; null before the first.</summary>
    public LoadStart? Start { get; private set; }

    /// <summary>How much of the present file the specimen has had.</summary>
    public long HadOfFile => End.Position - Start!.Mark!.Value.Position;

    /// <summary>The present file has been read as far as the specimen has had it, and is the same.</summary>
    public bool IsCaughtUp => cursor == End;

    public SentFiles Sent { get; } = new(specimen, notes);

    /// <summary>The file that the load ends with, if this machine sent it.</summary>
    public SentFile? LastFile => Sent.Last(PartStart, End);

    /// <summary>Why the present file's channel has stopped.</summary>
    public string? Problem { get; set; }

    public LifeStatus Status { get; private set; } = specimen.Status;

    public IReadOnlyList<Alarm> Alarms => rig?.Alarms ?? [.. specimen.Alarms.Where(alarm => alarm.AcknowledgeTime is null)];

    /// <summary>Begins a file, or begins the same one again.</summary>
    public async Task BeginAsync(LoadStart start, CancellationToken cancellation)
    {
        if (start.Mark is null && rig is null)
        {
            await TakeOverAsync(cancellation);
        }

        Start = start with { Mark = start.Mark ?? End };
        (cursor, canCompare) = (Start.Mark.Value, start.CanCompare);
        beginsPart = cursor == End && cursor != PartStart;
    }

    public async Task SendAsync(LoadPiece piece, CancellationToken cancellation)
    {
        piece = Skip(piece);
        if (rig is null && cursor.Position == End.Position)
        {
            // The writer before this one may have added more in the meantime.
            await TakeOverAsync(cancellation);
            piece = Skip(piece);
        }

        if (piece.Length == 0)
        {
            return;
        }

        if (beginsPart)
        {
            await RecordPartStartAsync(cancellation);
        }

        End = cursor = End.After(piece);
        await (piece.Stages.IsEmpty
            ? rig!.SendSamplesAsync(piece.Samples, cancellation)
            : rig!.SendStagesAsync(piece.Stages.ToArray(), cancellation));
    }

    /// <summary>Refuses a file that has ended before it caught up with the specimen.</summary>
    public void RequireCaughtUp()
    {
        if (cursor.Position < End.Position)
        {
            throw new OtherLoadException(Id, HadOfFile, HadOfFile - (End.Position - cursor.Position));
        }
    }

    /// <summary>Waits until all that was sent is stored, and takes the last status.</summary>
    public async Task CompleteAsync(CancellationToken cancellation)
    {
        if (rig is not null)
        {
            Status = await rig.CompleteAsync(cancellation);
            await watching;
        }
    }

    public async ValueTask DisposeAsync()
    {
        isClosing = true;
        try
        {
            await (rig?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
        catch (FatigueException)
        {
            // Only after another error, which is the one to report. What was not stored is sent again by the next run.
        }

        await watching;
    }

    private LoadPiece Skip(LoadPiece piece)
    {
        var (skipped, others) = piece.Split(End.Position - cursor.Position);
        cursor = cursor.After(skipped);
        if (cursor.Position >= End.Position && cursor != End)
        {
            cursor = canCompare || cursor.Position > End.Position
                ? throw new OtherLoadException(Id, HadOfFile)
                : End;
        }

        return others;
    }

    private async Task TakeOverAsync(CancellationToken cancellation)
    {
        rig = await client.OpenRigStreamAsync(Id, RigStart.AtEnd, NoOtherStatuses, cancellation);
        watching = Task.WhenAll(WatchAsync(ShowAlarmsAsync(rig)), WatchAsync(ShowFailureAsync(rig)));
        if (rig.AcknowledgedPosition != End.Position)
        {
            var now = (await client.GetSpecimenAsync(new GetSpecimenRequest { SpecimenId = Id }, cancellation)).Specimen;
            (End, PartStart) = (LoadMark.Of(now.Progress), LoadMark.Of(now.PartStart));
        }
    }

    // The server keeps the mark, so that a later run, on any machine, can recognise the same file.
    private async Task RecordPartStartAsync(CancellationToken cancellation)
    {
        var start = Start!.Mark!.Value;
        var request = new UpdateSpecimenRequest
        {
            Specimen = new Specimen { Id = Id, PartStart = start.ToProgress() },
            UpdateMask = new FieldMask { Paths = { "part_start" } },
        };
        await rig!.FlushAsync(cancellation);
        while (beginsPart)
        {
            try
            {
                await client.UpdateSpecimenAsync(request, cancellation);
                (PartStart, beginsPart) = (start, false);
            }
            catch (FatigueException error) when (error.StatusCode is StatusCode.Unavailable or StatusCode.ResourceExhausted)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
            catch (FatigueException error) when (error.StatusCode == StatusCode.Unimplemented)
            {
                notes.Warn("This server is too old to record where a file begins, so a later run cannot recognise the file.");
                (PartStart, beginsPart) = (start, false);
            }
        }
    }

    private async Task ShowAlarmsAsync(RigStream stream)
    {
        await foreach (var alarm in stream.ReadAlarmsAsync())
        {
            notes.Alert($"ALARM {Id}: {alarm.Message}");
        }
    }

    private async Task ShowFailureAsync(RigStream stream)
    {
        await foreach (var status in stream.ReadStatusesAsync())
        {
            if (notes.IsLive && status.Summary is { Failed: true })
            {
                notes.Alert($"FAILURE {Id}: the predicted life is used up.");
                return;
            }
        }
    }

    // A stream that ends while nothing is being sent, as when another writer takes over, must still end the command.
    private async Task WatchAsync(Task showing)
    {
        try
        {
            await showing;
        }
        catch (Exception error) when (error is FatigueException or OperationCanceledException or ObjectDisposedException)
        {
            if (!isClosing && error is FatigueException lost)
            {
                notes.Lose(lost);
            }
        }
    }
}
