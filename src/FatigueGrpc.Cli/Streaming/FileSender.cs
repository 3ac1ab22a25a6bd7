using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>Reads a file from its start, and gives each channel to its specimen.</summary>
internal sealed class FileSender(Session session, SpecimenSet specimens, StreamNotes notes)
{
    /// <summary>Tells each specimen where the file begins. One that is not listed has the file from its last start.</summary>
    public async Task BeginAsync(LoadFile file, IReadOnlyDictionary<SpecimenFeed, LoadStart>? starts = null)
    {
        foreach (var feed in specimens.Feeds.Values)
        {
            await feed.BeginAsync(starts?.GetValueOrDefault(feed) ?? feed.Start ?? LoadStart.Beginning, notes.Stop);
        }

        var resumed = specimens.Feeds.Values.Select(feed => (feed.Id, Count: feed.HadOfFile))
            .Where(each => each.Count > 0 && starts is not null);
        foreach (var alike in resumed.GroupBy(each => each.Count, each => each.Id))
        {
            var skipped = Format.Count(alike.Key, file is StageFile ? "stage" : "sample");
            notes.Note($"{Wording.List(alike)} {(alike.Count() == 1 ? "has" : "have")} had load already: skipping {skipped}.");
        }
    }

    /// <param name="file">The file, not yet read.</param>
    /// <param name="mayGrow">It is followed, so it is no fault if it has not caught up with a specimen yet.</param>
    public async Task SendAsync(LoadFile file, bool mayGrow = false)
    {
        if (file is StageFile { Stages.Items: var stages })
        {
            await specimens.Of(null)!.SendAsync(new LoadPiece(default, stages.ToArray()), notes.Stop);
            specimens.Of(null)!.RequireCaughtUp();
            return;
        }

        var signal = (SignalFile)file;
        var results = await new SignalFeed(session, signal)
            .ForEachChannelAsync((channel, chunks) => SendAsync(signal, channel, chunks, mayGrow), showProgress: !mayGrow, warn: false);
        foreach (var (channel, _, problem) in results.Where(result => specimens.Of(result.Channel) is not null))
        {
            Report(channel, problem);
        }

        if (results.All(result => result.Problem is not null))
        {
            throw new BadInputException($"No channel of {file.Source} can be sent any further. {results[0].Problem}");
        }

        var constant = signal.Channels.Where(channel => channel is { IsConstant: true, Problem: null }).ToList();
        if (!mayGrow && signal.HasSeveral && constant.Count > 0)
        {
            notes.Warn($"Constant throughout, as a dead gauge would be: {Wording.List(constant.Select(channel => channel.Name))}.");
        }
    }

    private async Task<SpecimenFeed> SendAsync(
        SignalFile file, SignalChannel channel, IAsyncEnumerable<ReadOnlyMemory<double>> chunks, bool mayGrow)
    {
        var feed = specimens.Of(channel)!;
        using var recorder = new ChannelRecorder(feed, channel, file.Source);
        try
        {
            await feed.SendAsync(default, notes.Stop);
            await foreach (var chunk in chunks)
            {
                await feed.SendAsync(new LoadPiece(chunk), notes.Stop);
                recorder.Add(chunk);
            }
        }
        catch (BadInputException error) when (file.HasSeveral && error.Message == channel.Problem)
        {
            // The other channels may go on for weeks, so this is said at once.
            Report(channel, error.Message);
            throw;
        }

        if (!mayGrow)
        {
            feed.RequireCaughtUp();
        }

        return feed;
    }

    private void Report(SignalChannel channel, string? problem)
    {
        var feed = specimens.Of(channel)!;
        feed.Problem = problem;
        if (problem is not null)
        {
            notes.Warn($"{feed.Id} gets no more load from this file. {problem}");
        }
    }
}
