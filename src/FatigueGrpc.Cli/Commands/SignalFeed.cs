using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Commands;

/// <summary>Takes a signal from its file chunk by chunk, in one buffer.</summary>
internal sealed class SignalFeed(Session session, SignalFile file)
{
    /// <summary>A signal that is repeated travels in one message, and this many samples fit.</summary>
    public const int MaxWholeSamples = 16_000_000;

    private const int ChunkSamples = 65_536;

    /// <summary>Each chunk is valid until the next is asked for.</summary>
    public async IAsyncEnumerable<ReadOnlyMemory<double>> ChunksAsync()
    {
        var buffer = new double[ChunkSamples];
        while (await session.ReadAsync(() => file.Read(buffer)) is > 0 and var count)
        {
            yield return buffer.AsMemory(0, count);
        }
    }

    public async Task<double[]> WholeAsync()
    {
        var samples = new List<double>();
        await foreach (var chunk in ChunksAsync())
        {
            samples.AddRange(chunk.Span);
            if (samples.Count > MaxWholeSamples)
            {
                throw new BadInputException(
                    $"{file.Source} has more than {Format.Count(MaxWholeSamples, "sample")}, which is the most that can be repeated. "
                    + "Give a shorter stretch, or leave out --repeat and read the remaining life.");
            }
        }

        return [.. samples];
    }

    public Task<T> WithProgressAsync<T>(Task<T> work) =>
        SignalProgress.ShowAsync(session.Terminal, work, () => (file.Progress, file.SamplesRead));
}
