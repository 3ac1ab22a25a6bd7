using System.Globalization;
using Grpc.Core;

namespace FatigueGrpc.Server.Hosting;

/// <summary>
/// A call's only message is parsed before any interceptor runs, and gRPC answers a failure there with a bare UNKNOWN.
/// The interceptor never gives that status, so here it can be put into words.
/// </summary>
internal static class UnreadableRequests
{
    public const string Message =
        "A message is not valid protobuf for this call. Generate the client from the server's protos, and send texts as UTF-8.";

    private static readonly string Unknown = ((int)StatusCode.Unknown).ToString(CultureInfo.InvariantCulture);

    public static RequestDelegate Explain(RequestDelegate next) => async context =>
    {
        await next(context);
        if (!context.Response.HasStarted && context.Response.Headers.GrpcStatus == Unknown)
        {
            context.Response.Headers.GrpcStatus = ((int)StatusCode.InvalidArgument).ToString(CultureInfo.InvariantCulture);
            context.Response.Headers.GrpcMessage = Message;
        }
    };
}
