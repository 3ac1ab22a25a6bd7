using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Google.Protobuf;
using static FatigueGrpc.Server.Tests.Connect.JsonCalls;

namespace FatigueGrpc.Server.Tests.Connect;

public sealed class JsonCallTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private static readonly string Alclad = JsonFormatter.Default.Format(Rigs.Alclad());

    private Uri Address => server.Server.HttpAddress!;

    [Fact]
    public async Task A_prediction_gives_the_published_damage()
    {
        var (status, body) = await server.PostAsync(
            Predict,
            $$$"""
            {"material": {{{Alclad}}},
             "loads": [{"stages": {"stages": [{"max_stress_mpa": 241, "stressRatio": "-0.2", "cycles": 4E+4}]}}]}
            """);

        Assert.Equal(HttpStatusCode.OK, status);
        Assert.Equal(0.302397, (double)body["status"]!["outcomes"]![0]!["damage"]!, 1e-6);
    }

    [Theory]
    [InlineData("rigNo", "labels.rigNo,alarmSettings.quietSeconds")]
    [InlineData("Rig", "labels.Rig,alarm_settings.quiet_seconds")]
    [InlineData("rig_no", "labels.rig_no, alarm_settings.quiet_seconds")]
    [InlineData("rig_no", "labels.rigNo,alarmSettings")]
    public async Task A_mask_keeps_the_key_of_a_label_and_takes_either_case_of_a_field(string key, string mask)
    {
        var id = Guid.NewGuid();
        await server.PostAsync("SpecimenService/CreateSpecimen", $$"""{"specimenId": "{{id}}", "materialName": "iiw:90"}""");

        var (_, body) = await server.PostAsync(
            "SpecimenService/UpdateSpecimen",
            $$"""
            {"specimen": {"labels": {"{{key}}": "3"}, "alarmSettings": {"quietSeconds": 500}, "id": "{{id}}"}, "updateMask": "{{mask}}"}
            """);

        Assert.Equal($$"""{"{{key}}":"3"}""", body["specimen"]?["labels"]?.ToJsonString());
        Assert.Equal(500, (double?)body["specimen"]?["alarmSettings"]?["quietSeconds"]);
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("chunked")]
    [InlineData("gzip")]
    [InlineData("byte order mark")]
    public async Task A_long_signal_gives_what_gRPC_gives(string how)
    {
        var request = Rigs.Prediction(Rigs.Samples(Rigs.Noise(50_000)));
        var json = Encoding.UTF8.GetBytes((how == "byte order mark" ? "\uFEFF" : "") + JsonFormatter.Default.Format(request));
        (string, string)[] headers = how switch
        {
            "chunked" => [("Transfer-Encoding", "chunked")],
            "gzip" => [("Content-Encoding", "gzip")],
            _ => [],
        };

        var (_, body) = await PostAsync(Address, Predict, Content(how == "gzip" ? Gzip(json) : json), headers);

        Assert.Equal(await server.Life.PredictLifeAsync(request), PredictLifeResponse.Parser.ParseJson(body.ToJsonString()));
    }

    [Fact]
    public async Task Protobuf_is_answered_in_protobuf()
    {
        var request = Rigs.Prediction(Rigs.FirstStage());

        using var response = await SendAsync(Address, Predict, Content(request.ToByteArray(), "application/proto"));
        var garbage = await PostAsync(Address, Predict, Content([0xFF], "application/proto"));

        Assert.Equal("application/proto", response.Content.Headers.ContentType?.MediaType);
        Assert.Equal(await server.Life.PredictLifeAsync(request), PredictLifeResponse.Parser.ParseFrom(response.Content.ReadAsStream()));
        Assert.Equal((HttpStatusCode.BadRequest, "invalid_argument"), garbage.Outcome());
    }

    [Theory]
    [InlineData("""{"materialName": "a", "lods": []}""", "lods", "no such field")]
    [InlineData("""{"loads": [{}, {"stages": {"stages": [{"maxStress": 1}]}}]}""", "loads[1].stages.stages[0].maxStress", "maxStressMpa")]
    [InlineData("""{"loads": [{"samples": {"doubles": [1, 2, null]}}]}""", "loads[0].samples.doubles[2]", "found null")]
    [InlineData("""{"loads": [{"samples": {"doubles": [1, "1,5"]}}]}""", "loads[0].samples.doubles[1]", "found \"1,5\"")]
    [InlineData("""{"loads": [{"samples": {"floats": [1e39]}}]}""", "loads[0].samples.floats[0]", "within")]
    [InlineData("""{"loads": [{"samples": {"doubles": [1e999]}}]}""", "loads[0].samples.doubles[0]", "within")]
    [InlineData("""{"loads": [{"samples": {"doubles": 1}}]}""", "loads[0].samples.doubles", "a list")]
    [InlineData("""{"loads": [null]}""", "loads[0]", "an object")]
    [InlineData("""{"repeat": 1}""", "repeat", "true or false")]
    [InlineData("""{"includeStages": true, "include_stages": false}""", "include_stages", "twice")]
    [InlineData("""{"material": {}, "materialName": "a"}""", "material_name", "only one")]
    [InlineData("""{"material": {"formatVersion": 1.5}}""", "material.format_version", "whole number")]
    [InlineData("""{"material": {"formatVersion": -1}}""", "material.format_version", "from 0")]
    [InlineData("""{"materialName": "\ud800"}""", "material_name", "Unicode")]
    [InlineData("""{"\ud800": 1}""", "", "Unicode")]
    [InlineData("""{"settings": {"rules": ["MINER"]}}""", "settings.rules[0]", "RULE_MINER")]
    [InlineData("""{"checkpoint": "?"}""", "checkpoint", "Base64")]
    [InlineData("{\"loads\":\n[{\"samples\": {\"doubles\": [1, NaN]}}]}", "loads[0].samples.doubles[1]", "line 2")]
    [InlineData("{} {}", "", "column 4")]
    [InlineData("[]", "", "an object")]
    [InlineData("", "", "no body")]
    [InlineData("{}", "material", "material")]
    public async Task Bad_input_is_named(string json, string field, string hint)
    {
        var answer = await server.PostAsync(Predict, json);

        var detail = answer.Body["details"]![0]!;
        Assert.Equal((HttpStatusCode.BadRequest, "invalid_argument"), answer.Outcome());
        Assert.Equal(
            ("google.rpc.BadRequest", field), ((string?)detail["type"], (string?)detail["debug"]!["fieldViolations"]![0]!["field"] ?? ""));
        Assert.StartsWith(field, (string?)answer.Body["message"]);
        Assert.Contains(hint, (string?)answer.Body["message"]);
    }

    [Fact]
    public async Task A_rig_is_told_where_to_continue()
    {
        await server.PostAsync("SpecimenService/CreateSpecimen", $$"""{"specimenId": "é<1>", "material": {{Alclad}}}""");
        string Append(int position) =>
            $$$"""{"load": {"samples": {"doubles": [0, 90, 10]}}, "specimenId": "é<1>", "writerId": "rig", "position": {{{position}}}}""";

        var first = await server.PostAsync("SpecimenService/AppendLoad", Append(0));
        var gap = await server.PostAsync("SpecimenService/AppendLoad", Append(9));

        Assert.Equal("3", (string?)first.Body["progress"]!["position"]);
        Assert.Equal((HttpStatusCode.BadRequest, "failed_precondition"), gap.Outcome());
        Assert.Equal("3", (string?)gap.Body["details"]![0]!["debug"]!["metadata"]!["expected_position"]);
    }

    [Fact]
    public async Task What_is_not_a_JSON_call_gets_a_JSON_error()
    {
        var form = await PostAsync(Address, Predict, Content("{}"u8.ToArray(), "application/x-www-form-urlencoded"));

        Assert.Equal(HttpStatusCode.UnsupportedMediaType, form.Status);
        Assert.Contains("Content-Type: application/json", (string?)form.Body["message"]);
        Assert.Equal((HttpStatusCode.NotFound, "unimplemented"), (await server.PostAsync("LifeService/Predict", "{}")).Outcome());
        Assert.Equal((HttpStatusCode.NotImplemented, "unimplemented"), (await server.PostAsync("LifeService/StreamLife", "{}")).Outcome());
        Assert.Equal(
            (HttpStatusCode.NotImplemented, "unimplemented"),
            (await server.PostAsync(Predict, "{}", ("Content-Encoding", "br"))).Outcome());
        Assert.Equal(
            (HttpStatusCode.BadRequest, "invalid_argument"),
            (await server.PostAsync(Predict, "{}", ("Content-Encoding", "gzip"))).Outcome());
        Assert.Equal((HttpStatusCode.NotFound, "not_found"), (await server.PostAsync(Predict, """{"materialName": "none"}""")).Outcome());
    }

    [Fact]
    public async Task Keys_origins_limits_and_metrics_apply()
    {
        const string Delete = "MaterialService/DeleteMaterial";
        (string, string) reader = ("Authorization", "Bearer a-read-key-for-the-tests");
        await using var guarded = await ServerFixture.StartAsync(
            settings => settings with { ReadKeys = "a-read-key-for-the-tests", MaxMessageBytes = 2000, Telemetry = true });
        var address = guarded.Server.HttpAddress!;
        var large = Encoding.UTF8.GetBytes($"{{{new string(' ', 2000)}}}");

        Assert.Equal((HttpStatusCode.Unauthorized, "unauthenticated"), (await guarded.PostAsync(Predict, "{}")).Outcome());
        Assert.Equal((HttpStatusCode.Forbidden, "permission_denied"), (await guarded.PostAsync(Delete, "{}", reader)).Outcome());
        Assert.Equal(
            (HttpStatusCode.Forbidden, "permission_denied"),
            (await guarded.PostAsync(Predict, "{}", reader, ("Origin", "https://other.example"))).Outcome());
        foreach (var (body, header) in new[]
            { (large, ("Accept", "*/*")), (large, ("Transfer-Encoding", "chunked")), (Gzip(large), ("Content-Encoding", "gzip")) })
        {
            var answer = await PostAsync(address, Predict, Content(body), reader, header);
            Assert.Equal((HttpStatusCode.TooManyRequests, "resource_exhausted"), answer.Outcome());
            Assert.Contains("2,000 bytes", (string?)answer.Body["message"]);
        }

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Add(reader.Item1, reader.Item2);
        await Testing.Eventually.TrueAsync(async () => System.Text.RegularExpressions.Regex.IsMatch(
            await http.GetStringAsync(new Uri(address, "/metrics")), @"(?m)^fatigue_calls_failed_total\{.*status=""ResourceExhausted"""));
    }

    [Fact]
    public async Task Every_call_in_the_OpenAPI_document_answers_and_every_field_is_described()
    {
        var document = JsonNode.Parse(await GetAsync(Address, "/openapi.json"))!;
        var page = await GetAsync(Address, "/api");
        var methods = new[] { CurveService.Descriptor, LifeService.Descriptor, MaterialService.Descriptor, SpecimenService.Descriptor }
            .SelectMany(service => service.Methods).ToList();

        Assert.Equal(
            methods.Where(method => !method.IsServerStreaming).Select(method => $"/{method.Service.FullName}/{method.Name}"),
            document["paths"]!.AsObject().Select(path => path.Key));
        foreach (var (path, _) in document["paths"]!.AsObject())
        {
            var (status, _) = await server.PostAsync(path["/fatigue.v1.".Length..], "{}");
            Assert.True(status is HttpStatusCode.OK or HttpStatusCode.BadRequest, $"{path} gave {status}.");
        }

        var properties = document["components"]!["schemas"]!.AsObject().Where(schema => schema.Key != "Error")
            .SelectMany(schema => schema.Value!["properties"]?.AsObject() ?? []);
        Assert.All(properties, property => Assert.NotEmpty((string)property.Value!["description"]!));
        Assert.EndsWith("write access.", (string?)document["paths"]!["/fatigue.v1.SpecimenService/AppendLoad"]!["post"]!["description"]);
        Assert.All(methods, method => Assert.Contains($"/{method.Service.FullName}/{method.Name}<", page));
        Assert.All(
            System.Text.RegularExpressions.Regex.Matches(page, "href=\"#([^\"]+)"),
            link => Assert.Contains($"id=\"{link.Groups[1]}\"", page));
    }

    private static ByteArrayContent Content(byte[] bytes, string type = "application/json") =>
        new(bytes) { Headers = { ContentType = new(type) } };

    private static byte[] Gzip(byte[] bytes)
    {
        using var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return compressed.ToArray();
    }
}
