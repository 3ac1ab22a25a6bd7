using FatigueGrpc.Files;
using FatigueGrpc.Files.Signals;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>Sends a file as it grows, and the files that take its place, until it is stopped.</summary>
internal sealed class FileFollower(Session session, string path, ReadOptions options, SpecimenSet specimens, StreamNotes notes)
{
    // A header in the middle of being written cannot be read, but one that is this long is no longer being written.
    private const int LongestHeader = 1 << 16;

    private readonly FileSender sender = new(session, specimens, notes);
    private FileHead? head;

    /// <summary>Ends only by an exception.</summary>
    public async Task FollowAsync(ResumeFlags resume)
    {
        using var series = new GrowingSeries(await OpenAsync(), notes.Alert);
        try
        {
            while (true)
            {
                var growing = await session.ReadAsync(() => NextFile(series));
                await FollowAsync(new LoadSource(path, options, growing), resume);
                if (growing.IsTruncated)
                {
                    continue;
                }

                if (growing.HasUnfinishedEnd)
                {
                    notes.Alert($"warning: {path} was replaced while its end was unfinished. That end was not sent.");
                }

                series.MoveNext();
            }
        }
        finally
        {
            if (series.Files.Length > 1)
            {
                notes.Alert($"warning: {Wording.Count(series.Files.Length - 1, "earlier file")} of the name {path} may not have been sent "
                    + "in full. Stream the rotated files in their order before you follow it again.");
            }
        }
    }

    /// <summary>Ends when the file is truncated, or when it is read to its end and a later one has samples.</summary>
    private async Task FollowAsync(LoadSource source, ResumeFlags resume)
    {
        try
        {
            var isStart = head is null;
            var starts = isStart ? await FirstStartsAsync(source, resume) : await NextStartsAsync(source);
            if (starts is null)
            {
                return;
            }

            await SendAsync(source, starts, begun: isStart ? () => Announce(source, resume) : null);
            while (await session.ReadAsync(source.Growing!.WaitForGrowth))
            {
                await SendAsync(source, null);
            }
        }
        catch (FileReplacedException)
        {
            // What was read before it happened is sent.
        }
    }

    // A logger may create the new file, and write its header, some time before it leaves the old one.
    private GrowingFile NextFile(GrowingSeries series)
    {
        while (true)
        {
            var growing = series.Files[0];
            growing.IsSuperseded = () => series.Files.Skip(1).Any(later => HasSamplesNow(later, least: 2));
            var isSuperseded = growing.IsSuperseded();
            if (HasSamplesNow(growing, least: isSuperseded ? 1 : 2))
            {
                return growing;
            }

            if (isSuperseded)
            {
                series.MoveNext();
                continue;
            }

            notes.Stop.WaitHandle.WaitOne(GrowingFile.PollInterval);
            notes.Stop.ThrowIfCancellationRequested();
        }
    }

    private bool HasSamplesNow(GrowingFile growing, int least)
    {
        growing.Measure();
        if (growing.IsTruncated)
        {
            notes.Alert($"warning: {path} was truncated or overwritten. Samples that it had gained just before may not have been sent.");
            growing.Restart();
        }

        try
        {
            return growing.Length > 0 && HasSamples(growing, least);
        }
        catch (FileReplacedException)
        {
            return false;
        }
    }

    private void Announce(LoadSource source, ResumeFlags resume)
    {
        resume.AnnounceResume(session, source, specimens.Feeds.Values, notes);
        notes.Note($"Following {path}. Press Ctrl-C to stop; the same command then goes on where this one stopped.");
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

        return await session.ReadAsync(() => resume.Starts(session, source, specimens, notes));
    }

    /// <summary>Null if the file is replaced again before it has shown what it is.</summary>
    private async Task<Dictionary<SpecimenFeed, LoadStart>?> NextStartsAsync(LoadSource source)
    {
        do
        {
            var next = await session.ReadAsync(() => SuccessorHead(source));
            next.RequireChannelsOf(head!, path);
            using var file = await session.ReadAsync(() => Signal(source));
            var comparisons = (await session.ReadAsync(() => LoadComparison.Of(file, specimens)))
                .FindAll(each => each.Feed.Start is not null);
            bool Resumes(LoadComparison each) => each.Feed.Start!.Mark!.Value.Position == 0 ? each.BeginsWithWhole : each.BeginsWithPart;

            // A commanded signal is the same in every file. Only a clock, or the renaming of the old file, tells them apart.
            var (beginsAlike, followsRename) = (next.IsSameRecord(head!), source.Growing!.FollowsRename);
            if (!beginsAlike || (followsRename && !next.HasRunningClock))
            {
                new AppendCheck(path, notes) { IsNewFile = followsRename }.Run(comparisons);
                if (beginsAlike)
                {
                    notes.Warn($"The new {path} begins exactly like the old one. It is taken as new load, because that was renamed.");
                }

                notes.Alert($"{path} is a new file. Its samples follow those of the file before it.");
                head = next;
                return specimens.Feeds.Values.ToDictionary(feed => feed, _ => LoadStart.End);
            }

            if (comparisons.TrueForAll(Resumes))
            {
                notes.Alert($"warning: {path} was written again with the samples that were sent already. It is taken as the same record, "
                    + "so only what follows them is sent. If they are new load, have the logger rename its old files.");
                return [];
            }

            if (comparisons.Find(each => !Resumes(each) && each.Length >= each.Feed.HadOfFile) is { } other)
            {
                throw new BadInputException($"{path} begins as before, but then differs from what {other.Feed.Id} has had, "
                    + $"so nothing more was sent. If all of it is new load, give --append-at {other.Feed.End.Position}.");
            }

            notes.Warn($"{path} begins as before but is shorter now. Nothing is sent until it has caught up.");
        }
        while (await session.ReadAsync(source.Growing!.WaitForGrowth));
        return null;
    }

    // A long file is read once, and waits at its end. A short one is read again whenever it has grown, because its reader looks ahead.
    private async Task SendAsync(LoadSource source, Dictionary<SpecimenFeed, LoadStart>? starts, Action? begun = null)
    {
        var seen = await session.ReadAsync(() => Head(source));
        head = head is { IsFull: true } ? head : seen;
        using var file = await session.ReadAsync(() => Signal(source, ShowWarning));
        source.Growing!.Follow();
        await specimens.PrepareAsync(file, isAppending: true);
        await sender.BeginAsync(file, starts);
        begun?.Invoke();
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

    private FileHead SuccessorHead(LoadSource source)
    {
        try
        {
            return Head(source);
        }
        catch (BadInputException error)
        {
            using var file = OpenAllColumns(source.Growing!);
            throw new BadInputException(file.Channels.All(channel => channel.Column.Heading.Text.Length == 0)
                ? $"The new {path} has no header, as after a rotation that copies the file and empties it, so its columns are not known "
                    + "and nothing of it was sent. Run the command again with --append, --column NUMBER, and --unit and --sample-rate "
                    + "if the header gave them. To avoid this, have the logger write its header in each file."
                : $"The new {path} cannot be read like the file before it. {error.Message}");
        }
    }

    private SignalFile OpenAllColumns(GrowingFile growing) =>
        SignalFile.OpenUnchecked(growing.FromStart(), options with { Columns = ["*"], AnyUnit = true, Note = _ => { } });

    // Two samples are needed for the sample rate, which a specimen keeps for good.
    private async Task<GrowingFile> OpenAsync()
    {
        while (true)
        {
            var growing = await session.ReadAsync(TryOpen);
            if (growing is not null)
            {
                return growing;
            }

            notes.Note($"Waiting for samples in {path}.");
            await Task.Delay(GrowingFile.PollInterval, notes.Stop);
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

            if (growing is not null && HasSamples(growing, least: 2))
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

    private bool HasSamples(GrowingFile growing, int least)
    {
        try
        {
            using var file = OpenAllColumns(growing);
            while (file.Channels.All(channel => channel.SamplesRead < least) && file.ReadBlock())
            {
            }

            return file.Channels.Any(channel => channel.SamplesRead >= least) || growing.Length > LongestHeader;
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
