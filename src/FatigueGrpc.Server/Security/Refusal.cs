using System.Globalization;
using Grpc.Core;

namespace FatigueGrpc.Server.Security;

/// <summary>Turns a request away before its body is read, in the protocol that its sender understands.</summary>
internal static class Refusal
{
    /// <summary>Answers UNAUTHENTICATED or PERMISSION_DENIED. The message is plain ASCII, as a header must be.</summary>
    public static Task WriteAsync(HttpContext context, StatusCode code, string message)
    {
        var response = context.Response;
        if (context.Request.ContentType is { } type && type.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase))
        {
            // gRPC's "trailers only" answer: the status is in the headers, and HTTP itself says 200.
            response.ContentType = type.StartsWith("application/grpc-web", StringComparison.OrdinalIgnoreCase)
                ? "application/grpc-web"
                : "application/grpc";
            response.Headers.GrpcStatus = ((int)code).ToString(CultureInfo.InvariantCulture);
            response.Headers.GrpcMessage = message;
            return Task.CompletedTask;
        }

        response.StatusCode = StatusCodes.Status403Forbidden;
        if (code == StatusCode.Unauthenticated)
        {
            response.StatusCode = StatusCodes.Status401Unauthorized;
            response.Headers.WWWAuthenticate = "Basic realm=\"FatigueGrpc\", charset=\"UTF-8\"";
        }

        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(message, context.RequestAborted);
    }
}
