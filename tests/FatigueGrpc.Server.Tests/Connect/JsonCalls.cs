using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace FatigueGrpc.Server.Tests.Connect;

/// <summary>Calls a server as a plain HTTP client would.</summary>
internal static class JsonCalls
{
    public const string Predict = "LifeService/PredictLife";

    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public static Task<(HttpStatusCode Status, JsonNode Body)> PostAsync(
        this ServerFixture server, string call, string json, params (string Name, string Value)[] headers) =>
        PostAsync(server.Server.HttpAddress!, call, new StringContent(json, Encoding.UTF8, "application/json"), headers);

    public static async Task<(HttpStatusCode Status, JsonNode Body)> PostAsync(
        Uri address, string call, HttpContent content, params (string Name, string Value)[] headers)
    {
        using var response = await SendAsync(address, call, content, headers);
        Assert.Equal("application/json", response.Content.Headers.ContentType?.MediaType);
        return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!);
    }

    public static async Task<HttpResponseMessage> SendAsync(
        Uri address, string call, HttpContent content, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(address, $"/fatigue.v1.{call}")) { Content = content };
        foreach (var (name, value) in headers)
        {
            _ = request.Headers.TryAddWithoutValidation(name, value) || content.Headers.TryAddWithoutValidation(name, value);
        }

        return await Http.SendAsync(request);
    }

    public static Task<string> GetAsync(Uri address, string path) => Http.GetStringAsync(new Uri(address, path));

    public static (HttpStatusCode, string?) Outcome(this (HttpStatusCode Status, JsonNode Body) answer) =>
        (answer.Status, (string?)answer.Body["code"]);
}
