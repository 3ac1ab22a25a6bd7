using System.Buffers;
using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using Grpc.Core;

namespace FatigueGrpc.Cli.Commands;

/// <summary>What became of one channel: a value, or the problem that left it without one.</summary>
internal sealed record ChannelResult<T>(SignalChannel Channel, T? Value, string? Problem)
    where T : class;

/// <summary>Copies each block of a signal file into short queues, one for each channel's consumer.</summary>
internal sealed class ChannelFanOut<T>(
    Session session, SignalFile file, Func<SignalChannel, IAsyncEnumerable<ReadOnlyMemory<double>>, Task<T>> consume)
    where T : class
{
    private const int QueuedChunks = 2;

    // An error that is not one channel's own. The first ends the work of all.
    private readonly TaskCompletionSource<Exception> failure = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private readonly Channel<ArraySegment<double>>[] queues =
        [.. file.Channels.Select(_ => Channel.CreateBounded<ArraySegment<double>>(QueuedChunks))];

    public async Task<IReadOnlyList<ChannelResult<T>>> RunAsync()
    {
        var consumers = Task.WhenAll(file.Channels.Select((channel, index) => channel.Problem is { } problem
            ? Task.FromResult(new ChannelResult<T>(channel, null, problem))
            : Task.Run(() => ConsumeAsync(channel, queues[index]))));

        // The reader is not waited for: once every consumer has ended it has nothing more to give, and a pipe may stay silent for good.
        _ = Task.Factory.StartNew(Read, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        using (session.Cancellation.Register(() => Fail(new OperationCanceledException(session.Cancellation))))
        {
            await consumers;
        }

        if (failure.Task.IsCompleted)
        {
            ExceptionDispatchInfo.Throw(await failure.Task);
        }

        return await consumers;
    }

    private static async IAsyncEnumerable<ReadOnlyMemory<double>> ChunksAsync(ChannelReader<ArraySegment<double>> queue)
    {
        await foreach (var chunk in queue.ReadAllAsync())
        {
            yield return chunk;
            ArrayPool<double>.Shared.Return(chunk.Array!);
        }
    }

    private async Task<ChannelResult<T>> ConsumeAsync(SignalChannel channel, Channel<ArraySegment<double>> queue)
    {
        try
        {
            return new(channel, await consume(channel, ChunksAsync(queue.Reader)), null);
        }
        catch (BadInputException error) when (file.HasSeveral)
        {
            return new(channel, null, error.Message);
        }
        catch (FatigueException error) when (file.HasSeveral && error.StatusCode
            is StatusCode.InvalidArgument or StatusCode.OutOfRange or StatusCode.FailedPrecondition)
        {
            return new(channel, null, session.Names.Explain(error));
        }
        catch (Exception error)
        {
            Fail(error);
            return new(channel, null, error.Message);
        }
        finally
        {
            // The reader then skips this channel.
            queue.Writer.TryComplete();
        }
    }

    private void Read()
    {
        try
        {
            var isOpen = Array.ConvertAll(queues, _ => true);
            for (var hasMore = true; hasMore && isOpen.Contains(true) && !failure.Task.IsCompleted;)
            {
                hasMore = file.ReadBlock();
                for (var i = 0; i < queues.Length; i++)
                {
                    isOpen[i] = isOpen[i] && Deliver(file.Channels[i], queues[i].Writer, isLast: !hasMore);
                }
            }
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    private static bool Deliver(SignalChannel channel, ChannelWriter<ArraySegment<double>> queue, bool isLast)
    {
        if (channel.Samples is { IsEmpty: false } samples)
        {
            var chunk = new ArraySegment<double>(ArrayPool<double>.Shared.Rent(samples.Length), 0, samples.Length);
            samples.CopyTo(chunk);
            while (!queue.TryWrite(chunk))
            {
                if (!queue.WaitToWriteAsync().AsTask().GetAwaiter().GetResult())
                {
                    return false;
                }
            }
        }

        if (channel.Problem is null && !isLast)
        {
            return true;
        }

        queue.TryComplete(channel.Problem is { } problem ? new BadInputException(problem) : null);
        return false;
    }

    private void Fail(Exception error)
    {
        failure.TrySetResult(error);
        foreach (var queue in queues)
        {
            queue.Writer.TryComplete(error);
        }
    }
}
