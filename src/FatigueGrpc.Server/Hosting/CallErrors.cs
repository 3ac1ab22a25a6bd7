using FatigueGrpc.Core;
using FatigueGrpc.Server.Telemetry;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Status = Grpc.Core.Status;

namespace FatigueGrpc.Server.Hosting;

/// <summary>The statuses that callers see. A message is complete without its details, and never shows the server's insides.</summary>
internal static class CallErrors
{
    // A status travels in headers, three times over, and many clients drop headers beyond 8 KiB.
    private const int MaxTextBytes = 1000;

    public static RpcException Of(StatusCode code, string message) => new(new Status(code, Shorten(message)));

    public static RpcException Of(StatusCode code, string message, IMessage detail) =>
        new Google.Rpc.Status { Code = (int)code, Message = Shorten(message), Details = { Any.Pack(detail) } }.ToRpcException();

    public static RpcException From(Exception error, ServerCallContext context, ILogger logger)
    {
        switch (error)
        {
            case RpcException status:
                return status;
            case InvalidInputException refusal:
                return InvalidArgument(refusal);
            case InvalidProtocolBufferException:
                return Of(StatusCode.InvalidArgument, UnreadableRequests.Message);
            case not null when context.Deadline <= DateTime.UtcNow:
                return Of(StatusCode.DeadlineExceeded, "The deadline passed before the work was done.");
            // Reading from a client that has gone throws these, sometimes before the call's token is cancelled.
            case IOException or OperationCanceledException:
            case not null when context.CancellationToken.IsCancellationRequested:
                return Of(StatusCode.Cancelled, "The call was cancelled.");
            default:
                var reference = context.GetHttpContext().TraceIdentifier;
                logger.CallFailed(error, context.Method, reference);
                return Of(
                    StatusCode.Internal, $"The server met a fault of its own. Its log has the cause under {reference}; please report it.");
        }
    }

    private static RpcException InvalidArgument(InvalidInputException refusal)
    {
        var violation = new BadRequest.Types.FieldViolation { Field = Shorten(refusal.Field), Description = Shorten(refusal.Problem) };
        return Of(StatusCode.InvalidArgument, refusal.Message, new BadRequest { FieldViolations = { violation } });
    }

    private static string Shorten(string text)
    {
        System.Text.Unicode.Utf8.FromUtf16(text, stackalloc byte[MaxTextBytes], out var charactersThatFit, out _);
        return charactersThatFit == text.Length ? text : $"{text[..charactersThatFit]}…";
    }
}
