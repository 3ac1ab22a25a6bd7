using Grpc.Core;

namespace FatigueGrpc.Client.Internal;

/// <summary>Writes that give false once the call has ended. Only its responses know why, and some may still be unread.</summary>
internal static class RequestStreams
{
    public static Task<bool> TryWriteAsync<T>(this IClientStreamWriter<T> requests, T request) =>
        TryAsync(() => requests.WriteAsync(request));

    public static Task<bool> TryCompleteAsync<T>(this IClientStreamWriter<T> requests) => TryAsync(requests.CompleteAsync);

    private static async Task<bool> TryAsync(Func<Task> write)
    {
        try
        {
            await write().ConfigureAwait(false);
            return true;
        }
        catch (Exception error) when (error is RpcException or IOException or HttpRequestException or InvalidOperationException
            or OperationCanceledException)
        {
            return false;
        }
    }
}
