using FatigueGrpc.Server.Tests.Life;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Design;

/// <summary>Shorthand for piecewise materials and their loads.</summary>
internal static class Designs
{
    public const double Year = 365.25 * 86400;

    /// <summary>A spectrum of bare ranges that spans both slopes and the cut-off of a category 71 detail.</summary>
    public static Load FourRanges => Ranges((120, 1e4), (80, 1e5), (40, 1e6), (20, 1e7));

    public static Load Ranges(params (double Range, double Cycles)[] stages) =>
        new() { Stages = new() { Stages = { stages.Select(stage => new Stage { StressRangeMpa = stage.Range, Cycles = stage.Cycles }) } } };

    public static Load AtMean(double amplitude, double mean, double cycles = 0) => new()
    {
        Stages = new() { Stages = { new Stage { MaxStressMpa = mean + amplitude, MinStressMpa = mean - amplitude, Cycles = cycles } } },
    };

    public static Load Signal(IEnumerable<double> samples) => new() { Samples = new() { Doubles = { samples } } };

    /// <summary>An amplitude of 200 MPa at 1e6 cycles, with a slope of 5 and whatever the JSON fields add.</summary>
    public static Material Shaft(string curveFields = "", string materialFields = "") => Material.Parser.ParseJson(
        $$"""{{{materialFields}} "piecewise": {{{curveFields}} "measure": "STRESS_MEASURE_AMPLITUDE", "stressMpa": 200, "cycles": 1e6, "slope": 5} }""");

    public static PredictLifeRequest On(string name, params Load[] loads) =>
        new() { MaterialName = name, Settings = new(), Loads = { loads } };

    public static PredictLifeRequest On(Material material, params Load[] loads) =>
        new() { Material = material, Settings = new(), Loads = { loads } };

    public static PredictLifeRequest With(this PredictLifeRequest request, string settings)
    {
        request.Settings.MergeFrom(LifeSettings.Parser.ParseJson($"{{{settings}}}"));
        return request;
    }

    public static Load Lasting(this Load load, double seconds) => new(load) { DurationSeconds = seconds };

    /// <summary>The life of a new part at the request's last stage; +∞ where it is unlimited.</summary>
    public static async Task<double> LifeAsync(this ServerFixture server, PredictLifeRequest request) =>
        (await server.PredictAsync(request)).Outcomes[0] is { Unlimited: false } outcome
            ? outcome.RemainingCycles
            : double.PositiveInfinity;

    public static async Task<DesignCheck> CheckAsync(this ServerFixture server, PredictLifeRequest request) =>
        (await server.PredictAsync(request)).DesignCheck;
}
