using System.Buffers;
using System.Globalization;
using System.IO.Pipelines;
using FatigueGrpc.Server.Admission;
using FatigueGrpc.Server.Hosting;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;

namespace FatigueGrpc.Server.Connect;

/// <summary>
/// Serves a unary call of the Connect protocol, in JSON or protobuf, by turning it into the gRPC call of the same path.
/// It therefore meets the same service, key check, limits and metrics.
/// </summary>
internal static class ConnectCall
{
    private const string Json = "application/json";
    private const string Proto = "application/proto";
    private const string TimeoutHeader = "Connect-Timeout-Ms";

    public static async Task RunAsync(HttpContext context, ActiveCall call, Func<HttpContext, ActiveCall, Task> runGrpc, ILogger logger)
    {
        if (Unsupported(context.Request, call) is var (refusal, httpStatus))
        {
            call.Outcome = refusal.StatusCode;
            await ConnectErrors.WriteAsync(context, refusal, Metadata.Empty, httpStatus);
            return;
        }

        try
        {
            using var timeout = StartTimeout(context.Request, call);
            using var response = new GrpcResponse();
            call.BeginMessage();
            await CallGrpcAsync(context, call, await ConnectRequest.ReadAsync(context.Request, call), response, runGrpc);
            var grpc = context.Features.GetRequiredFeature<IServerCallContextFeature>().ServerCallContext;
            context.Response.ContentType = call.AnswersInJson ? Json : Proto;
            await (grpc.Status.StatusCode == StatusCode.OK
                ? response.SendAsync(context.Response, call.AnswersInJson ? call.Kind.Response : null, call.Cancellation)
                : ConnectErrors.WriteAsync(context, grpc.Status, grpc.ResponseTrailers));
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            var failure = CallErrors.From(error, context, logger);
            call.Outcome = failure.StatusCode;
            await ConnectErrors.WriteAsync(context, failure.Status, failure.Trailers);
        }
    }

    private static (Status Refusal, int HttpStatus)? Unsupported(HttpRequest request, ActiveCall call)
    {
        if (call.Kind is not { Method.Type: MethodType.Unary, Request: not null })
        {
            var message = $"{call.Kind.Method.Name} is a streaming call, which needs gRPC. /api lists the calls that take JSON.";
            return (new(StatusCode.Unimplemented, message), StatusCodes.Status501NotImplemented);
        }

        var type = request.ContentType is Json or Proto ? request.ContentType : MediaTypeOf(request.ContentType);
        call.AnswersInJson = type == Json;
        if (type is not (Json or Proto))
        {
            request.HttpContext.Response.Headers["Accept-Post"] = $"{Json}, {Proto}, application/grpc, application/grpc-web";
            var message = $"The content type is not supported. Send JSON in UTF-8, with the header 'Content-Type: {Json}'.";
            return (new(StatusCode.InvalidArgument, message), StatusCodes.Status415UnsupportedMediaType);
        }

        return request.Headers.ContentEncoding is [] or ["identity"] || Receiving.CanDecompress(request.Headers.ContentEncoding)
            ? null
            : (new(StatusCode.Unimplemented, "The content encoding is not supported. Use gzip, deflate or none."),
                StatusCodes.Status501NotImplemented);
    }

    // Some clients label plain ASCII with another character set, so the label is ignored and the bytes are checked as UTF-8.
    private static string? MediaTypeOf(string? contentType) =>
        MediaTypeHeaderValue.TryParse(contentType, out var parsed) ? parsed.MediaType.Value?.ToLowerInvariant() : null;

    private static Timer? StartTimeout(HttpRequest request, ActiveCall call) => request.Headers[TimeoutHeader] switch
    {
        [] => null,
        [var text] when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var milliseconds) => call.StopAfter(
            TimeSpan.FromMilliseconds(Math.Min(milliseconds, int.MaxValue)), "The deadline passed before the work was done."),
        _ => throw CallErrors.Of(StatusCode.InvalidArgument, $"The header {TimeoutHeader} must be a whole number of milliseconds."),
    };

    private static async Task CallGrpcAsync(
        HttpContext context,
        ActiveCall call,
        ReadOnlyMemory<byte> frame,
        GrpcResponse response,
        Func<HttpContext, ActiveCall, Task> runGrpc)
    {
        var (request, features) = (context.Request, context.Features);
        var (protocol, responseBody) = (request.Protocol, features.Get<IHttpResponseBodyFeature>());
        (request.Protocol, request.ContentType) = (HttpProtocol.Http2, "application/grpc");
        // At its own deadline gRPC would reset the connection.
        request.Headers.GrpcTimeout = default;
        features.Set<IRequestBodyPipeFeature>(new RequestBody(PipeReader.Create(new ReadOnlySequence<byte>(frame))));
        features.Set<IHttpResponseBodyFeature>(response);
        try
        {
            await runGrpc(context, call);
        }
        finally
        {
            request.Protocol = protocol;
            features.Set(responseBody);
            // The real response has not started, so gRPC has put its trailers among the headers.
            var headers = context.Response.Headers;
            (headers.GrpcStatus, headers.GrpcMessage, headers["grpc-status-details-bin"]) = (default, default, default);
        }
    }

    private sealed record RequestBody(PipeReader Reader) : IRequestBodyPipeFeature;
}
