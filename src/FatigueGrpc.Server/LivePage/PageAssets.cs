using Microsoft.AspNetCore.StaticFiles;

namespace FatigueGrpc.Server.LivePage;

/// <summary>Serves the page's files from inside the assembly.</summary>
internal static class PageAssets
{
    private const string Prefix = "LivePage/";
    private const string Index = "index.html";

    public static void Map(IEndpointRouteBuilder endpoints)
    {
        var assembly = typeof(PageAssets).Assembly;
        var types = new FileExtensionContentTypeProvider().Mappings;
        foreach (var resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            var name = resource[Prefix.Length..];
            if (types.TryGetValue(Path.GetExtension(name), out var type))
            {
                endpoints.MapRead(
                    name == Index ? "/" : $"/live/{name}",
                    _ => Task.FromResult(Results.Stream(assembly.GetManifestResourceStream(resource)!, $"{type}; charset=utf-8")));
            }
        }
    }
}
