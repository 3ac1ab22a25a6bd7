using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Status = Grpc.Core.Status;

namespace FatigueGrpc.Server.Connect;

/// <summary>Errors as the Connect protocol gives them: an HTTP status, and a JSON body with a code, a message and details.</summary>
internal static class ConnectErrors
{
    private static readonly TypeRegistry Details = TypeRegistry.FromFiles(Google.Rpc.ErrorDetailsReflection.Descriptor);

    /// <summary>Every POST that is not gRPC is taken for such a call, so that a wrong content type gets a readable error too.</summary>
    public static bool AreExpectedBy(HttpRequest request) =>
        HttpMethods.IsPost(request.Method)
        && request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) != true;

    public static string NameOf(StatusCode code) =>
        code == StatusCode.Cancelled ? "canceled" : JsonNamingPolicy.SnakeCaseLower.ConvertName(code.ToString());

    public static int HttpStatusOf(StatusCode code) => code switch
    {
        StatusCode.InvalidArgument or StatusCode.FailedPrecondition or StatusCode.OutOfRange => StatusCodes.Status400BadRequest,
        StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
        StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
        StatusCode.NotFound => StatusCodes.Status404NotFound,
        StatusCode.AlreadyExists or StatusCode.Aborted => StatusCodes.Status409Conflict,
        StatusCode.ResourceExhausted => StatusCodes.Status429TooManyRequests,
        StatusCode.Cancelled => StatusCodes.Status499ClientClosedRequest,
        StatusCode.Unimplemented => StatusCodes.Status501NotImplemented,
        StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
        StatusCode.DeadlineExceeded => StatusCodes.Status504GatewayTimeout,
        _ => StatusCodes.Status500InternalServerError,
    };

    public static Task WriteUnknownCallAsync(HttpContext context) => WriteAsync(
        context,
        new Status(StatusCode.Unimplemented, "There is no call at this path. The page /api lists the calls and their paths."),
        Metadata.Empty,
        StatusCodes.Status404NotFound);

    public static async Task WriteAsync(HttpContext context, Status status, Metadata trailers, int? httpStatus = null)
    {
        var response = context.Response;
        foreach (var trailer in trailers.Where(trailer => !trailer.IsBinary))
        {
            response.Headers[trailer.Key] = trailer.Value;
        }

        // People read this in a terminal, and with nosniff no browser takes it for markup.
        var body = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(body, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteString("code", NameOf(status.StatusCode));
            json.WriteString("message", status.Detail);
            if (trailers.GetRpcStatus() is { Details.Count: > 0 } rich)
            {
                json.WriteStartArray("details");
                rich.Details.ToList().ForEach(detail => Write(json, detail));
                json.WriteEndArray();
            }

            json.WriteEndObject();
        }

        (response.StatusCode, response.ContentType) = (httpStatus ?? HttpStatusOf(status.StatusCode), "application/json");
        (response.ContentLength, response.Headers.XContentTypeOptions) = (body.WrittenCount, "nosniff");
        await response.BodyWriter.WriteAsync(body.WrittenMemory);
    }

    private static void Write(Utf8JsonWriter json, Any detail)
    {
        json.WriteStartObject();
        json.WriteString("type", Any.GetTypeName(detail.TypeUrl));
        json.WriteString("value", detail.Value.ToBase64().TrimEnd('='));
        if (detail.Unpack(Details) is { } message)
        {
            json.WritePropertyName("debug");
            json.WriteRawValue(JsonFormatter.Default.Format(message));
        }

        json.WriteEndObject();
    }
}
