using FatigueGrpc.Files;
using FatigueGrpc.Files.Signals;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>Sends a file as it grows, and the files that take its place, until it is stopped.</summary>
internal sealed class FileFollower(Session session, string path, ReadOptions options, SpecimenSet specimens, StreamNotes notes)
{
    // A header in the middle of being written cannot be read, but one that is this long is no longer being written.
    private const int LongestHeader = 1 << 16;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly FileSender sender = new(session, specimens, notes);
    private FileHead? head;

    /// <summary>Ends only by an exception.</summary>
    public async Task FollowAsync(ResumeFlags resume)
    {
        while (true)
        {
            using var source = await OpenAsync();
            var growing = source.Growing!;
            try
            {
                var starts = head is null ? await FirstStartsAsync(source, resume) : await NextStartsAsync(source);
                for (var isFirst = true; starts is not null && (isFirst || await session.ReadAsync(growing.WaitForGrowth)); isFirst = false)
                {
                    await SendAsync(source, isFirst ? starts : null);
                }
            }
            catch (FileReplacedException)
            {
                // What was read before it happened is sent.
            }

            if (growing.IsTruncated || growing.HasUnfinishedEnd)
            {
                notes.Alert(growing.IsTruncated
                    ? $"warning: {path} was truncated or overwritten. Samples that it had gained just before may not have been sent."
                    : $"warning: {path} was replaced while its end was unfinished. That end was not sent.");
            }
        }
    }

    private SignalFile Signal(LoadSource source, Action<string>? note = null)
    {
        var file = source.Open(note);
        return file as SignalFile ?? throw new BadInputException(
            $"--follow is for a signal, but {path} is a table of cycles. If it is a signal, name its channel with --column.");
    }

    private async Task<Dictionary<SpecimenFeed, LoadStart>?> FirstStartsAsync(LoadSource source, ResumeFlags resume)
    {
        using (var file = await session.ReadAsync(() => Signal(source, notes.Note)))
        {
            await specimens.PrepareAsync(file, resume.IsAppending(session));
        }

        var starts = await session.ReadAsync(() => resume.Starts(session, source, specimens, notes));
        notes.Note($"Following {path}. Press Ctrl-C to stop; the same command then goes on where this one stopped.");
        return starts;
    }

    /// <summary>Null if the file is replaced again before it has shown what it is.</summary>
    private async Task<Dictionary<SpecimenFeed, LoadStart>?> NextStartsAsync(LoadSource source)
    {
        do
        {
            var next = await session.ReadAsync(() => Head(source));
            next.RequireChannelsOf(head!, path);
            using var file = await session.ReadAsync(() => Signal(source));
            var comparisons = (await session.ReadAsync(() => LoadComparison.Of(file, specimens)))
                .FindAll(each => each.Feed.Start is not null);
            bool Resumes(LoadComparison each) => each.Feed.Start!.Mark!.Value.Position == 0 ? each.BeginsWithWhole : each.BeginsWithPart;
            if (!next.IsSameRecord(head!))
            {
                notes.Alert($"{path} is a new file. Its samples follow those of the file before it.");
                head = next;
                return specimens.Feeds.Values.ToDictionary(feed => feed, _ => LoadStart.End);
            }

            if (comparisons.TrueForAll(Resumes))
            {
                return [];
            }

            if (comparisons.Find(each => !Resumes(each) && each.Length >= each.Feed.HadOfFile) is { } other)
            {
                throw new BadInputException($"{path} begins as before, but then differs from what {other.Feed.Id} has had, "
                    + "so nothing more was sent. If all of it is new load, run the command again with --append.");
            }

            notes.Warn($"{path} begins as before but is shorter now. Nothing is sent until it has caught up.");
        }
        while (await session.ReadAsync(source.Growing!.WaitForGrowth));
        return null;
    }

    // A long file is read once, and waits at its end. A short one is read again whenever it has grown, because its reader looks ahead.
    private async Task SendAsync(LoadSource source, Dictionary<SpecimenFeed, LoadStart>? starts)
    {
        var seen = await session.ReadAsync(() => Head(source));
        head = head is { IsFull: true } ? head : seen;
        using var file = await session.ReadAsync(() => Signal(source, ShowWarning));
        source.Growing!.Follow();
        await specimens.PrepareAsync(file, isAppending: true);
        await sender.BeginAsync(file, starts);
        await sender.SendAsync(file, mayGrow: true);
    }

    private void ShowWarning(string note)
    {
        if (note.StartsWith("Warning: ", StringComparison.Ordinal))
        {
            notes.Note(note);
        }
    }

    private FileHead Head(LoadSource source)
    {
        using var file = Signal(source);
        return new FileHead(file);
    }

    // Two samples are needed for the sample rate, which a specimen keeps for good.
    private async Task<LoadSource> OpenAsync()
    {
        while (true)
        {
            var growing = await session.ReadAsync(TryOpen);
            if (growing is not null)
            {
                return new LoadSource(path, options, growing);
            }

            notes.Note($"Waiting for samples in {path}.");
            await Task.Delay(PollInterval, notes.Stop);
        }
    }

    private GrowingFile? TryOpen()
    {
        GrowingFile? growing = null;
        try
        {
            var hasContent = GrowingFile.HasContent(path);
            growing = GrowingFile.Open(path, options, notes.Stop);
            if (growing is null && hasContent && GrowingFile.HasContent(path))
            {
                throw new BadInputException($"--follow is for text, TDMS and raw files, which grow at their end. Send {path} without it.");
            }

            if (growing is not null && HasSamples(growing))
            {
                return growing;
            }
        }
        catch (Exception error)
            when (error is FileReplacedException or FileNotFoundException || (error is BadInputException && !File.Exists(path)))
        {
            // The file is being rotated just now.
        }

        growing?.Dispose();
        return null;
    }

    private bool HasSamples(GrowingFile growing)
    {
        try
        {
            var quiet = options with { Columns = ["*"], AnyUnit = true, Note = _ => { } };
            using var file = SignalFile.OpenUnchecked(growing.FromStart(), quiet);
            while (file.Channels.All(channel => channel.SamplesRead < 2) && file.ReadBlock())
            {
            }

            return file.Channels.Any(channel => channel.SamplesRead >= 2) || growing.Length > LongestHeader;
        }
        catch (BadInputException error)
        {
            var mayBeHeader = growing.Length <= LongestHeader;
            if (mayBeHeader && growing.Length > 0)
            {
                notes.Note($"{path} cannot be read yet. {error.Message}");
            }

            return !mayBeHeader;
        }
    }
}
