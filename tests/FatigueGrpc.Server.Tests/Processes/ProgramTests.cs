using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace FatigueGrpc.Server.Tests.Processes;

public sealed class ProgramTests(Stores stores) : IClassFixture<Stores>
{
    private const string Key = "a-write-key-for-the-tests";

    [UnixFact]
    public async Task SIGTERM_answers_the_streams_and_then_ends_them()
    {
        var database = await stores.NewAsync(Store.Sqlite);
        await using var server = await ServerProcess.StartAsync([.. database.Arguments, "--Fatigue:DrainSeconds=600"]);
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress);
        var specimens = new SpecimenService.SpecimenServiceClient(channel);
        await specimens.CreateAsync();
        var (rig, _) = await specimens.OpenAsync();
        await rig.ExchangeAsync(0, Rigs.FirstStage());
        using var watch = specimens.WatchSpecimen(new() { SpecimenId = Rigs.Id });
        await watch.ResponseStream.NextAsync();
        using var life = new LifeService.LifeServiceClient(channel).StreamLife();
        await life.RequestStream.WriteAsync(new() { Start = new() { Material = Rigs.Alclad() } });
        await life.ResponseStream.NextAsync();

        await server.TerminateAsync();

        Assert.Contains("stopping", (await Refused.WithAsync(StatusCode.Unavailable, rig.ResponseStream.NextAsync)).Status.Detail);
        Assert.Contains("stopping", (await Refused.WithAsync(StatusCode.Unavailable, watch.ResponseStream.NextAsync)).Status.Detail);
        Assert.NotEmpty((await life.ResponseStream.NextAsync()).Status.Checkpoint);
        await Refused.WithAsync(StatusCode.Unavailable, life.ResponseStream.NextAsync);
        Assert.Equal(0, await server.ExitAsync());
        Assert.Equal([database.SqliteFile], Directory.GetFiles(database.Folder!));
        Assert.Equal(1, await database.QueryAsync<long>("SELECT load_position FROM fatigue_states"));
    }

    [UnixFact]
    public async Task TLS_comes_from_Kestrels_settings_and_the_log_is_JSON_without_any_key()
    {
        var database = await stores.NewAsync(Store.Sqlite);
        var path = Path.Combine(database.Folder!, "server.pfx");
        using var certificate = SelfSigned(path);
        await using var server = await ServerProcess.StartAsync(
            [
                .. database.Arguments,
                $"--Kestrel:Certificates:Default:Path={path}",
                "--Logging:LogLevel:Default=Trace",
                "--Logging:LogLevel:Grpc=Trace",
            ],
            ("Fatigue__WriteKeys", Key));
        using var handler = Trusting(certificate);
        using var client = new FatigueClient(server.GrpcAddress, new() { HttpHandler = handler, ApiKey = Key });
        using var stranger = new FatigueClient(
            server.GrpcAddress, new() { HttpHandler = handler, ApiKey = "a-mistyped-key-for-the-tests" });
        using var http = new HttpClient(Trusting(certificate));

        await client.CreateSpecimenAsync(new() { SpecimenId = Rigs.Id, Material = Rigs.Alclad() });
        await Assert.ThrowsAsync<FatigueException>(() => stranger.GetSpecimenAsync(new() { SpecimenId = Rigs.Id }));
        Assert.Equal("Healthy", await http.GetStringAsync(new Uri(server.HttpAddress, "/readyz")));
        await server.TerminateAsync();
        await server.ExitAsync();

        Assert.Equal(("https", "https"), (server.GrpcAddress.Scheme, server.HttpAddress.Scheme));
        Assert.All(server.Lines, line => Assert.NotNull(JsonNode.Parse(line)!["LogLevel"]));
        Assert.Contains("CreateSpecimen", server.Output);
        Assert.DoesNotContain("key-for-the-tests", server.Output);
    }

    [Theory]
    [InlineData("--host=0.0.0.0", "Fatigue__WriteKeys")]
    [InlineData("--Kestrel:Endpoints:Other:Url=http://[::]:0", "Fatigue__WriteKeys")]
    [InlineData("--Fatigue:WriteKey=a-write-key-for-the-tests", "WriteKeys")]
    public async Task An_unsafe_start_is_refused_in_plain_words(string argument, string remedy)
    {
        await using var server = new ServerProcess([argument, "--data="]);

        Assert.Equal(2, await server.ExitAsync());
        Assert.Contains(remedy, Assert.Single(server.Lines));
        Assert.DoesNotContain(Key, server.Output);
    }

    private static SocketsHttpHandler Trusting(X509Certificate2 certificate) =>
        new()
        {
            UseProxy = false,
            SslOptions = { RemoteCertificateValidationCallback = (_, presented, _, _) => certificate.Equals(presented) },
        };

    private static X509Certificate2 SelfSigned(string path)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllBytes(path, certificate.Export(X509ContentType.Pfx));
        return certificate;
    }
}
