using FatigueGrpc.Client;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Life;

/// <summary>Shorthand for predictions through a server.</summary>
internal static class Predictions
{
    public static Material Alclad => Example("alclad.json");

    public static Material Petg => Example("petg.json");

    public static Material Dd16 => PlainMaterial.Dd16.ToMessage();

    public static LifeSettings FourRules => new() { Rules = { Rule.IsoDamage, Rule.Miner, Rule.ResidualStrength, Rule.MansonHalford } };

    public static PredictLifeRequest Request(Material material, params Stage[] stages) =>
        new() { Material = material, Settings = FourRules, Loads = { Loads.FromStages(stages) }, IncludeStages = true };

    public static PredictLifeRequest SignalRequest(Material material, params double[][] chunks) =>
        new() { Material = material, Settings = FourRules, Loads = { chunks.Select(chunk => Loads.FromSamples(chunk)) } };

    public static async Task<LifeStatus> PredictAsync(this ServerFixture server, PredictLifeRequest request) =>
        (await server.Life.PredictLifeAsync(request)).Status;

    public static Task<LifeStatus> PredictAsync(this ServerFixture server, Material material, params Stage[] stages) =>
        server.PredictAsync(Request(material, stages));

    private static Material Example(string name) => Material.Parser.ParseJson(File.ReadAllText(TestFiles.Example(name)));
}
