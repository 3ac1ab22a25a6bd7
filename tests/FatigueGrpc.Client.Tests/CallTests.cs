using FatigueGrpc.V1;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;

namespace FatigueGrpc.Client.Tests;

public class CallTests(TestServer server) : IClassFixture<TestServer>
{
    private static PredictLifeRequest TwoStages => new()
    {
        Material = TestServer.Alclad,
        Loads = { Loads.FromStages(Loads.StageBetween(241, -48.2, 40_000), Loads.StageAtRatio(224, 0.2, 0)) },
    };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_published_prediction(bool useGrpcWeb)
    {
        using var client = TestServer.Connect(server.Address(useGrpcWeb), new() { UseGrpcWeb = useGrpcWeb });
        var status = (await client.PredictLifeAsync(TwoStages)).Status;
        Assert.Equal(273_787 - 127_617, status.Outcomes[0].RemainingCycles, 2.0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_bad_request_names_its_field(bool useGrpcWeb)
    {
        using var client = TestServer.Connect(server.Address(useGrpcWeb), new() { UseGrpcWeb = useGrpcWeb });
        var request = new EvaluateCurveRequest { Material = TestServer.Alclad, StressRatio = 0.2, Cycles = { 10, -1 } };

        var error = await Assert.ThrowsAsync<FatigueException>(() => client.EvaluateCurveAsync(request));

        Assert.Equal(StatusCode.InvalidArgument, error.StatusCode);
        Assert.Equal("cycles[1]", Assert.Single(error.FieldErrors).Field);
        Assert.Contains(error.FieldErrors[0].Description, error.Message);
    }

    [Fact]
    public async Task A_call_without_the_key_is_refused()
    {
        using var client = new FatigueClient(server.Address());
        var error = await Assert.ThrowsAsync<FatigueException>(() => client.PredictLifeAsync(TwoStages));
        Assert.Equal(StatusCode.Unauthenticated, error.StatusCode);
    }

    [Fact]
    public async Task Messages_beyond_four_megabytes_go_both_ways()
    {
        var load = Loads.FromStages(Enumerable.Repeat(Loads.StageAtRatio(241, -0.2, 0.1), 200_000));
        var response = await server.Client.PredictLifeAsync(new() { Material = TestServer.Alclad, Loads = { load }, IncludeStages = true });
        Assert.True(load.CalculateSize() > 4 << 20 && response.CalculateSize() > 4 << 20);
        Assert.Equal(200_000, response.Status.Outcomes[0].Stages.Count);
    }

    [Fact]
    public async Task An_unreachable_server_is_named_and_not_waited_for()
    {
        using var relay = new Relay(() => server.Address()) { IsDown = true };
        using var client = TestServer.Connect(relay.Address);

        var error = await Assert.ThrowsAsync<FatigueException>(() => client.OpenRigStreamAsync("any", RigStart.AtEnd));

        Assert.Equal(StatusCode.Unavailable, error.StatusCode);
        Assert.Contains(relay.Address.Authority, error.Message);
    }

    [Fact]
    public async Task A_call_that_gets_no_answer_can_be_cancelled()
    {
        using var relay = new Relay(() => server.Address());
        using var client = TestServer.Connect(relay.Address);
        using var cancellation = new CancellationTokenSource();
        await client.PredictLifeAsync(TwoStages);
        relay.SwallowAnswers();

        var call = client.PredictLifeAsync(TwoStages, cancellation.Token);
        await cancellation.CancelAsync();

        Assert.Equal(cancellation.Token, (await Assert.ThrowsAsync<OperationCanceledException>(() => call)).CancellationToken);
    }

    [Fact]
    public async Task A_call_ends_at_its_timeout()
    {
        using var client = TestServer.Connect(server.Address(), new() { Timeout = TimeSpan.FromTicks(1) });
        var error = await Assert.ThrowsAsync<FatigueException>(() => client.PredictLifeAsync(TwoStages));
        Assert.Equal(StatusCode.DeadlineExceeded, error.StatusCode);
    }

    [Fact]
    public async Task Lists_fetch_every_page()
    {
        string[] names = ["a", "b", "c"];
        foreach (var name in names)
        {
            await server.Client.CreateMaterialAsync(new() { Material = new(TestServer.Alclad) { Name = name } });
            await server.Client.CreateSpecimenAsync(new() { SpecimenId = name, MaterialName = name });
        }

        Assert.Equal(names, await server.Client.ListMaterialsAsync(new() { PageSize = 2 }).Select(item => item.Name).ToListAsync());
        Assert.Equal(names, await server.Client.ListSpecimensAsync(new() { PageSize = 1 }).Select(item => item.Id).ToListAsync());
    }

    [Fact]
    public async Task The_container_gives_one_configured_client()
    {
        using var services = new ServiceCollection().AddFatigueClient(server.Address(), options => options.ApiKey = TestServer.Key)
            .BuildServiceProvider();
        var client = services.GetRequiredService<FatigueClient>();
        Assert.Same(client, services.GetRequiredService<FatigueClient>());
        Assert.Equal(40_000, (await client.PredictLifeAsync(TwoStages)).Status.CyclesApplied);
    }

    [Fact]
    public void Every_call_of_the_contract_has_a_method()
    {
        var calls = new[] { CurveService.Descriptor, LifeService.Descriptor, MaterialService.Descriptor, SpecimenService.Descriptor }
            .SelectMany(service => service.Methods)
            .Select(method => method.Name + "Async");
        Assert.Equal(
            ["StreamLifeAsync", "StreamLoadAsync"], calls.Except(typeof(FatigueClient).GetMethods().Select(method => method.Name)));
    }

    [Fact]
    public void A_malformed_address_or_key_is_refused_without_showing_the_key()
    {
        Assert.Contains("http://localhost", Assert.Throws<ArgumentException>(() => new FatigueClient(new Uri("localhost:50051"))).Message);
        var error = Assert.Throws<ArgumentException>(() => new FatigueClient(server.Address(), new() { ApiKey = "secret\n" }));
        Assert.DoesNotContain("secret", error.Message);
    }

    [Fact]
    public void A_saved_material_loads_the_same_and_a_misspelt_field_is_named()
    {
        var path = Path.GetTempFileName();
        MaterialJson.Save(TestServer.Alclad, path);
        Assert.Equal(TestServer.Alclad, MaterialJson.Load(path));
        File.Delete(path);
        Assert.Contains("tensileStrenght", Assert.Throws<FormatException>(() => MaterialJson.Parse("""{"tensileStrenght": 52}""")).Message);
    }
}
