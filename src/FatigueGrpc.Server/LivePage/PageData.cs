using FatigueGrpc.Server.Tracking;
using Google.Protobuf;

namespace FatigueGrpc.Server.LivePage;

/// <summary>Gives the page its overview, and of one specimen what SpecimenService would, as proto3 JSON.</summary>
internal static class PageData
{
    public static void Map(IEndpointRouteBuilder endpoints)
    {
        var reader = endpoints.ServiceProvider.GetRequiredService<SpecimenReader>();
        var events = endpoints.ServiceProvider.GetRequiredService<OverviewEvents>();
        endpoints.MapRead("/live/events", _ => Task.FromResult<IResult>(events));
        endpoints.MapRead("/live/specimen", context => SpecimenAsync(reader, context));
        endpoints.MapRead("/live/history", async context => Json(await reader.HistoryAsync(IdIn(context), context.RequestAborted)));
    }

    private static async Task<IResult> SpecimenAsync(SpecimenReader reader, HttpContext context)
    {
        var response = await reader.GetAsync(IdIn(context), context.RequestAborted);

        // The curves could be most of the answer, and the page shows none of them.
        response.Specimen.Material = new() { Name = response.Specimen.Material.Name, LoadUnit = response.Specimen.Material.LoadUnit };
        return Json(response);
    }

    private static string IdIn(HttpContext context) => context.Request.Query["specimen"].ToString();

    private static IResult Json(IMessage message) => Results.Text(JsonFormatter.Default.Format(message), "application/json; charset=utf-8");
}
