using System.Net;
using Grpc.Health.V1;

namespace FatigueGrpc.Server.Tests.Support;

internal static class HealthProbes
{
    public static async Task<bool> IsServingAsync(this ServerFixture server, string service = "") =>
        (await new Health.HealthClient(server.Channel).CheckAsync(new() { Service = service })).Status
            == HealthCheckResponse.Types.ServingStatus.Serving;

    public static async Task<HttpStatusCode> StatusOfAsync(
        this ServerFixture server, string path, params (string Name, string Value)[] headers)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(server.Server.HttpAddress!, path));
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await http.SendAsync(request);
        return response.StatusCode;
    }
}
