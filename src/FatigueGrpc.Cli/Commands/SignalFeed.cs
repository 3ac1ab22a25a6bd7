using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

/// <summary>Takes a signal from its file chunk by chunk: its only channel, or each of its channels.</summary>
internal sealed class SignalFeed(Session session, SignalFile file)
{
    /// <summary>A signal that is repeated travels in one message, and this many samples fit.</summary>
    public const int MaxWholeSamples = 16_000_000;

    /// <summary>The code of the warning about a channel that never changes.</summary>
    public const string ConstantCode = "constant_signal";

    private const int ChunkSamples = 65_536;
    private const int MostWarnings = 10;

    public static Warning Constant =>
        new() { Code = ConstantCode, Message = "The signal is constant throughout, as a dead gauge would be." };

    /// <summary>Each chunk is valid until the next is asked for.</summary>
    public async IAsyncEnumerable<ReadOnlyMemory<double>> ChunksAsync()
    {
        var buffer = new double[ChunkSamples];
        while (await session.ReadAsync(() => file.Read(buffer)) is > 0 and var count)
        {
            yield return buffer.AsMemory(0, count);
        }
    }

    public Task<double[]> WholeAsync() => WholeAsync(ChunksAsync(), file.Source);

    /// <summary>Gathers a channel, to be sent in one message.</summary>
    public static async Task<double[]> WholeAsync(IAsyncEnumerable<ReadOnlyMemory<double>> chunks, string source)
    {
        var samples = new List<double>();
        await foreach (var chunk in chunks)
        {
            samples.AddRange(chunk.Span);
            if (samples.Count > MaxWholeSamples)
            {
                throw new BadInputException(
                    $"{source} has more than {Format.Count(MaxWholeSamples, "sample")}, which is the most that can be repeated. "
                    + "Give a shorter stretch, or leave out --repeat and read the remaining life.");
            }
        }

        return [.. samples];
    }

    /// <summary>
    /// Reads the file once, and gives each channel's chunks to a consumer of its own. All run at the same time, and the slowest sets
    /// the pace. Among several channels, one that is broken or refused gets a problem in its result, and the others go on.
    /// </summary>
    /// <param name="consume">Works on one channel. A chunk is valid until the next is asked for.</param>
    /// <param name="showProgress">Whether to show a progress bar.</param>
    /// <param name="warn">Whether to warn of broken and constant channels, and to refuse a file in which all are broken.</param>
    public async Task<IReadOnlyList<ChannelResult<T>>> ForEachChannelAsync<T>(
        Func<SignalChannel, IAsyncEnumerable<ReadOnlyMemory<double>>, Task<T>> consume, bool showProgress = true, bool warn = true)
        where T : class
    {
        var work = new ChannelFanOut<T>(session, file, consume).RunAsync();
        var results = await (showProgress ? WithProgressAsync(work) : work);
        if (warn && file.HasSeveral)
        {
            Warn(results);
        }

        return results;
    }

    public Task<T> WithProgressAsync<T>(Task<T> work) =>
        SignalProgress.ShowAsync(session.Terminal, work, () => (file.Progress, file.SamplesRead));

    private void Warn<T>(IReadOnlyList<ChannelResult<T>> results)
        where T : class
    {
        var broken = results.Where(result => result.Problem is not null).ToList();
        if (broken.Count == results.Count)
        {
            throw new BadInputException($"No channel of {file.Source} can be used. {broken[0].Problem}");
        }

        foreach (var result in broken.Take(MostWarnings))
        {
            session.Warn($"The channel {result.Channel.Name} has no result. {result.Problem}");
        }

        if (broken.Count > MostWarnings)
        {
            session.Warn(
                $"These channels have no result either: {Wording.List(broken.Skip(MostWarnings).Select(one => one.Channel.Name))}.");
        }

        if (results.Where(result => result is { Problem: null, Channel.IsConstant: true }).ToList() is [_, ..] constant)
        {
            session.Warn($"Constant throughout, as a dead gauge would be: {Wording.List(constant.Select(result => result.Channel.Name))}.");
        }
    }
}
