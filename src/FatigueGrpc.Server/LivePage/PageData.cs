using System.Globalization;
using FatigueGrpc.Server.Tracking;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Server.LivePage;

/// <summary>Gives the page what SpecimenService would, as proto3 JSON.</summary>
internal static class PageData
{
    private const int PageSize = 24;

    // A screen's own clock may be hours off, and the Date header is a proxy's to change.
    private const string ClockHeader = "fatigue-unix-ms";

    public static void Map(IEndpointRouteBuilder endpoints)
    {
        var reader = endpoints.ServiceProvider.GetRequiredService<SpecimenReader>();
        endpoints.MapRead("/live/specimens", context => SpecimensAsync(reader, context));
        endpoints.MapRead(
            "/live/history", async context => Json(await reader.HistoryAsync(Query(context, "specimen"), context.RequestAborted)));
    }

    private static async Task<IResult> SpecimensAsync(SpecimenReader reader, HttpContext context)
    {
        var aborted = context.RequestAborted;
        ListSpecimensResponse page = Query(context, "specimen") is { Length: > 0 } id
            ? new() { Specimens = { reader.Describe(await reader.FindAsync(id, aborted)) } }
            : await reader.ListAsync(new() { PageSize = PageSize, PageToken = Query(context, "page"), IncludeStatus = true }, aborted);

        // The curves would be most of each answer, and the page shows none of them.
        foreach (var specimen in page.Specimens)
        {
            specimen.Material = new() { Name = specimen.Material.Name };
        }

        context.Response.Headers[ClockHeader] = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture);
        return Json(page);
    }

    private static string Query(HttpContext context, string name) => context.Request.Query[name].ToString();

    private static IResult Json(IMessage message) => Results.Text(JsonFormatter.Default.Format(message), "application/json; charset=utf-8");
}
