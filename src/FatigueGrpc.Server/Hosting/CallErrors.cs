using FatigueGrpc.Core;
using FatigueGrpc.Server.Telemetry;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Status = Grpc.Core.Status;

namespace FatigueGrpc.Server.Hosting;

/// <summary>The statuses that callers see. A message is complete without its details, and shows no internals.</summary>
internal static class CallErrors
{
    public const string RetryPushbackTrailer = "grpc-retry-pushback-ms";

    // A status travels in headers, three times over, and many clients drop headers beyond 8 KiB.
    private const int MaxTextBytes = 1000;

    public static RpcException Of(StatusCode code, string message) => new(new Status(code, Shorten(message)));

    public static RpcException Of(StatusCode code, string message, IMessage detail) =>
        new Google.Rpc.Status { Code = (int)code, Message = Shorten(message), Details = { Any.Pack(detail) } }.ToRpcException();

    /// <summary>Refuses a message that sending again cannot help. Released SDKs tell that by the first three words.</summary>
    public static RpcException TooLarge(FormattableString limit) => new(
        new Status(StatusCode.ResourceExhausted, $"Received message exceeds {FormattableString.Invariant(limit)}"),
        new Metadata { { RetryPushbackTrailer, "-1" } });

    public static RpcException OverMessageLimit(int maxBytes) => TooLarge(
        $"the server's limit of {maxBytes:N0} bytes. Send the load in smaller messages, or raise the server's MaxMessageBytes.");

    public static RpcException From(Exception error, HttpContext context, ILogger logger)
    {
        var grpc = context.Features.Get<IServerCallContextFeature>()?.ServerCallContext;
        switch (error)
        {
            case not null when context.Features.Get<ActiveCall>()?.StopReason is { } reason:
                return reason;
            case RpcException status:
                return status;
            case InvalidInputException refusal:
                return InvalidArgument(refusal);
            case not null when error.GetBaseException() is OutOfMemoryException:
                logger.OutOfMemory(error, context.Request.Path.Value);
                return Of(StatusCode.ResourceExhausted, "The server ran out of memory. Try again shortly, or send smaller messages.");
            case InvalidProtocolBufferException:
                return Of(
                    StatusCode.InvalidArgument,
                    "A message is not valid protobuf for this call. Generate the client from the server's protos, and send text as UTF-8.");
            case not null when grpc?.Deadline <= DateTime.UtcNow:
                return Of(StatusCode.DeadlineExceeded, "The deadline passed before the work was done.");
            // Reading from a client that has gone throws these, sometimes before the call's token is cancelled.
            case IOException or OperationCanceledException:
            case not null when (grpc?.CancellationToken ?? context.RequestAborted).IsCancellationRequested:
                return Of(StatusCode.Cancelled, "The call was cancelled.");
            default:
                var reference = context.TraceIdentifier;
                logger.CallFailed(error, context.Request.Path.Value, reference);
                return Of(
                    StatusCode.Internal, $"The server had an internal error. Its log gives the cause under {reference}; please report it.");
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
