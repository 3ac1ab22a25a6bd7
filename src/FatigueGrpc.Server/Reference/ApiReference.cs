using FatigueGrpc.Server.LivePage;

namespace FatigueGrpc.Server.Reference;

/// <summary>Serves the OpenAPI document and the reference page. Each is made when it is first asked for.</summary>
internal static class ApiReference
{
    public static void Map(IEndpointRouteBuilder endpoints)
    {
        var contract = new Lazy<Contract>(() => new(endpoints.ServiceProvider.GetRequiredService<EndpointDataSource>().Endpoints));
        Serve("/openapi.json", "application/json", new(() => OpenApiDocument.Of(contract.Value)));
        Serve("/api", "text/html", new(() => ReferencePage.Of(contract.Value)));
        Serve("/api/reference.css", "text/css", new(StyleSheet));

        void Serve(string path, string type, Lazy<string> text) =>
            endpoints.MapRead(path, _ => Task.FromResult(Results.Text(text.Value, $"{type}; charset=utf-8")));
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(ApiReference).Assembly.GetManifestResourceStream("Reference/reference.css")!);
        return reader.ReadToEnd();
    }
}
