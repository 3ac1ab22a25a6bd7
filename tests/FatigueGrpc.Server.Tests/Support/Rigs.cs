using FatigueGrpc.Client;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;
using Specimens = FatigueGrpc.V1.SpecimenService.SpecimenServiceClient;
using StreamLoadCall = Grpc.Core.AsyncDuplexStreamingCall<FatigueGrpc.V1.StreamLoadRequest, FatigueGrpc.V1.StreamLoadResponse>;

namespace FatigueGrpc.Server.Tests.Support;

/// <summary>Short ways to play a rig through the generated client.</summary>
internal static class Rigs
{
    public const string Id = "coupon-1";

    /// <summary>The share of itself by which cutting a signal otherwise may move its damage.</summary>
    public const double CutTolerance = 1e-6;

    public static Material Alclad() => MaterialJson.Load(TestFiles.Example("alclad.json"));

    /// <summary>Noise from 20 to 120 MPa, which damages Alclad and takes millions of samples to break it.</summary>
    public static double[] Noise(int count, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => 20 + (100 * random.NextDouble()))];
    }

    public static Load Samples(params double[] samples) => Loads.FromSamples(samples);

    public static PredictLifeRequest Prediction(params Load[] loads) => new() { Material = Alclad(), Loads = { loads } };

    /// <summary>The first stage of the published Alclad example.</summary>
    public static Load FirstStage() => Loads.FromStages(Loads.StageAtRatio(241, -0.2, 40_000));

    public static async Task<Specimen> CreateAsync(this Specimens specimens, string id = Id) =>
        (await specimens.CreateSpecimenAsync(new() { SpecimenId = id, Material = Alclad() })).Specimen;

    public static async Task<GetSpecimenResponse> GetAsync(this Specimens specimens, string id = Id) =>
        await specimens.GetSpecimenAsync(new() { SpecimenId = id });

    public static async Task<long> PositionAsync(this Specimens specimens, string id = Id) =>
        (await specimens.GetAsync(id)).Specimen.Progress.Position;

    public static async Task<List<HistoryPoint>> HistoryAsync(this Specimens specimens, string id = Id) =>
        [.. (await specimens.GetSpecimenHistoryAsync(new() { SpecimenId = id })).Points];

    public static async Task<AppendLoadResponse> AppendAsync(
        this Specimens specimens, long position, Load load, string writer = "rig", string id = Id) =>
        await specimens.AppendLoadAsync(new() { SpecimenId = id, WriterId = writer, Position = position, Load = load });

    public static async Task<(StreamLoadCall Call, StreamLoadResponse First)> OpenAsync(
        this Specimens specimens, StreamLoadStart? start = null)
    {
        var call = specimens.StreamLoad();
        await call.RequestStream.WriteAsync(new() { Start = start ?? new() { SpecimenId = Id } });
        return (call, await call.ResponseStream.NextAsync());
    }

    public static Task SendAsync(this StreamLoadCall call, long position, Load load) =>
        call.RequestStream.WriteAsync(new() { Position = position, Load = load });

    public static async Task<StreamLoadResponse> ExchangeAsync(this StreamLoadCall call, long position, Load load)
    {
        await call.SendAsync(position, load);
        return await call.ResponseStream.NextAsync();
    }

    public static async Task<T> NextAsync<T>(this IAsyncStreamReader<T> responses)
        where T : class
    {
        Assert.True(await responses.MoveNext().WaitAsync(Eventually.Patience), "The call ended without an answer.");
        return responses.Current;
    }

    /// <summary>Asserts the same counts exactly, and the same damage but for how the signal was cut.</summary>
    public static void AssertSameState(LifeStatus expected, LifeStatus actual)
    {
        Assert.Equal(
            (expected.SamplesApplied, expected.StagesApplied, expected.CyclesApplied),
            (actual.SamplesApplied, actual.StagesApplied, actual.CyclesApplied));
        Assert.Equal(expected.Outcomes.Select(outcome => outcome.Rule), actual.Outcomes.Select(outcome => outcome.Rule));
        foreach (var (one, other) in expected.Outcomes.Zip(actual.Outcomes))
        {
            Assert.True(one.Damage > 0);
            Assert.Equal(one.Damage, other.Damage, one.Damage * CutTolerance);
        }
    }
}
