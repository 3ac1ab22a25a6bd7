using System.Globalization;
using FatigueGrpc.Server.Connect;
using Grpc.Core;

namespace FatigueGrpc.Server.Security;

/// <summary>Turns a request away before its body is read, in the protocol that its sender understands.</summary>
internal static class Refusal
{
    /// <summary>The message must be plain ASCII, since it may go in a header.</summary>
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

        var isCall = ConnectErrors.AreExpectedBy(context.Request);
        if (code == StatusCode.Unauthenticated)
        {
            // Basic makes a browser ask for the key, which suits a page but not a script's call.
            response.Headers.WWWAuthenticate = isCall ? "Bearer realm=\"FatigueGrpc\"" : "Basic realm=\"FatigueGrpc\", charset=\"UTF-8\"";
        }

        if (isCall)
        {
            return ConnectErrors.WriteAsync(context, new Status(code, message), Metadata.Empty);
        }

        response.StatusCode = ConnectErrors.HttpStatusOf(code);
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(message, context.RequestAborted);
    }
}
