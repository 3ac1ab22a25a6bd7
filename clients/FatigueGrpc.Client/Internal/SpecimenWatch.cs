using System.Runtime.CompilerServices;
using FatigueGrpc.V1;

namespace FatigueGrpc.Client.Internal;

/// <summary>
/// Follows a specimen, and reconnects as often as needed. A silent watch is opened again, because an idle specimen and a frozen
/// server look the same. The new call's first state is passed on only if it differs from the last one.
/// </summary>
internal static class SpecimenWatch
{
    public static async IAsyncEnumerable<WatchSpecimenResponse> RunAsync(
        Connection connection, WatchSpecimenRequest request, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var service = new SpecimenService.SpecimenServiceClient(connection.Invoker);
        var backoff = new Backoff(connection.Options);
        WatchSpecimenResponse? last = null;
        while (true)
        {
            using var deadline = new AnswerDeadline(connection.Options.AcknowledgementTimeout, cancellationToken);
            using var call = service.WatchSpecimen(request, cancellationToken: deadline.Token);
            for (var isFirst = true; ; isFirst = false)
            {
                try
                {
                    deadline.ExpectAnswer();
                    if (!await deadline.ReadAsync(connection, call.ResponseStream).ConfigureAwait(false))
                    {
                        yield break;
                    }
                }
                catch (FatigueException) when (deadline.IsOverdue && !isFirst)
                {
                    break;
                }
                catch (FatigueException error) when (backoff.ShouldRetry(error))
                {
                    last = null;
                    await backoff.WaitAsync(error, cancellationToken).ConfigureAwait(false);
                    break;
                }

                deadline.Answered();
                backoff.Succeeded();
                if (!isFirst || !call.ResponseStream.Current.Equals(last))
                {
                    last = call.ResponseStream.Current.Clone();
                    yield return call.ResponseStream.Current;
                }
            }
        }
    }
}
