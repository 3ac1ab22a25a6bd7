using FatigueGrpc.Core;
using Grpc.Core;

namespace FatigueGrpc.Server.LivePage;

/// <summary>What every address of the live page shares: it only reads, it is never cached, and a refusal is plain text.</summary>
internal static class PageEndpoints
{
    // Should users' text ever become markup, the browser would still run none of it and send it nowhere.
    private const string Policy =
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'; require-trusted-types-for 'script'";

    public static void MapRead(this IEndpointRouteBuilder endpoints, string path, Func<HttpContext, Task<IResult>> answer) =>
        endpoints.MapMethods(path, [HttpMethods.Get, HttpMethods.Head], async context =>
        {
            var headers = context.Response.Headers;
            headers.ContentSecurityPolicy = Policy;
            headers.XContentTypeOptions = "nosniff";
            headers.CacheControl = "no-store";
            await (await AnswerOrRefuseAsync(context, answer)).ExecuteAsync(context);
        });

    private static async Task<IResult> AnswerOrRefuseAsync(HttpContext context, Func<HttpContext, Task<IResult>> answer)
    {
        try
        {
            return await answer(context);
        }
        catch (InvalidInputException refusal)
        {
            return Results.Text(refusal.Message, statusCode: StatusCodes.Status400BadRequest);
        }
        catch (RpcException error)
        {
            var status = error.StatusCode == StatusCode.NotFound ? StatusCodes.Status404NotFound : StatusCodes.Status503ServiceUnavailable;
            return Results.Text(error.Status.Detail, statusCode: status);
        }
    }
}
