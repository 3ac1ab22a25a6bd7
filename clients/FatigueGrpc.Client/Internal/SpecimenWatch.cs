using System.Runtime.CompilerServices;
using FatigueGrpc.V1;

namespace FatigueGrpc.Client.Internal;

/// <summary>Follows a specimen over as many connections as that takes.</summary>
internal static class SpecimenWatch
{
    public static async IAsyncEnumerable<WatchSpecimenResponse> RunAsync(
        Connection connection, WatchSpecimenRequest request, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var service = new SpecimenService.SpecimenServiceClient(connection.Invoker);
        var backoff = new Backoff(connection.Options);
        while (true)
        {
            using var call = service.WatchSpecimen(request, cancellationToken: cancellationToken);
            while (true)
            {
                try
                {
                    if (!await connection.ReadAsync(call.ResponseStream, cancellationToken).ConfigureAwait(false))
                    {
                        yield break;
                    }
                }
                catch (FatigueException error) when (backoff.ShouldRetry(error))
                {
                    await backoff.WaitAsync(error, cancellationToken).ConfigureAwait(false);
                    break;
                }

                backoff.Succeeded();
                yield return call.ResponseStream.Current;
            }
        }
    }
}
