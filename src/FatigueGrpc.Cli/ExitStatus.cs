using System.Net.Sockets;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.Server;
using Grpc.Core;

namespace FatigueGrpc.Cli;

internal static class ExitStatus
{
    public const int Result = 0;
    public const int Failure = 1;
    public const int BadInput = 2;

    /// <summary>Says in a line what went wrong, and gives the status to exit with.</summary>
    public static int Report(Exception error, Session session)
    {
        // Whoever read standard output has had enough, as `head` does.
        if (error is IOException { InnerException: SocketException { SocketErrorCode: var code } }
            && code is SocketError.Shutdown or SocketError.ConnectionReset)
        {
            return Result;
        }

        var (status, message) = error switch
        {
            _ when session.Cancellation.IsCancellationRequested => (Failure, "Interrupted."),
            _ when IsOutOfMemory(error) => (Failure, "There is not enough memory for this input. Give a part of it, or allow more memory."),
            BadInputException or ServerStartException { IsBadSetting: true } => (BadInput, error.Message),
            FatigueException refusal => Explain(refusal, session),
            ToolException or ServerStartException or IOException => (Failure, error.Message),
            _ => (Failure, $"Unexpected {error.GetType().Name}: {error.Message}"),
        };
        session.Terminal.Note($"error: {message} {session.HowToResume}".TrimEnd());
        return status;
    }

    // The gRPC client reports any failure to send, its own included, as an unreachable server.
    private static bool IsOutOfMemory(Exception? error) => error is not (null or BadInputException)
        && (error is OutOfMemoryException || IsOutOfMemory(error.InnerException)
            || (error is FatigueException or RpcException
                && error.Message.Contains(nameof(OutOfMemoryException), StringComparison.Ordinal)));

    private static (int Status, string Message) Explain(FatigueException error, Session session) => error.StatusCode switch
    {
        StatusCode.InvalidArgument or StatusCode.NotFound or StatusCode.AlreadyExists or StatusCode.FailedPrecondition
            or StatusCode.OutOfRange => (BadInput, session.Names.Explain(error)),
        StatusCode.Unauthenticated or StatusCode.PermissionDenied =>
            (Failure, $"{error.Message} The tool takes its key from --api-key or {Flags.ServerFlags.KeyVariable}."),
        _ when error.Message.Contains("HTTP_1_1_REQUIRED", StringComparison.Ordinal) =>
            (Failure, "--server names a port that speaks only HTTP/1.1, as the HTTP port does. Give the gRPC port: 50051 by default."),
        // The HTTP port may close the connection before its reason has been read.
        _ when error.Message.Contains("HTTP/2 handshake", StringComparison.Ordinal) =>
            (Failure, $"{error.Message} --server may name the HTTP port. Give the gRPC port: 50051 by default."),
        _ => (Failure, error.Message),
    };
}
