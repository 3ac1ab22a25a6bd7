using System.CommandLine;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The flags that describe the tested material, for every kind of fit.</summary>
internal sealed class TestFlags
{
    public Option<double?> Strength { get; } = Flag.Number(
        "--strength", "MPA", "The tensile strength in half a cycle. Default: the mean of the static tests.");

    public Option<double?> CompressiveStrength { get; } = Flag.Number(
        "--compressive-strength", "MPA", "The compressive strength, as a magnitude.");

    public Option<double?> StaticCycles { get; } = Flag.Number("--static-cycles", "N0", "The life at the static strength. Default: 0.5.");

    public Option<ScatterDistribution?> Scatter { get; } = Flag.Choice<ScatterDistribution>(
        "--scatter", "The distribution of life; the first is the default.");

    public Option<MaterialClass?> MaterialClass { get; } = Flag.Choice<MaterialClass>(
        "--material-class", "The kind of material, which selects the best estimate of life.");

    public Option[] All => [Strength, CompressiveStrength, StaticCycles, Scatter, MaterialClass];

    public static StressMeasure MeasureOf(TestFile tests) => tests.Measure switch
    {
        TableMeasure.Amplitude => StressMeasure.Amplitude,
        TableMeasure.Range => StressMeasure.Range,
        _ => StressMeasure.Unspecified,
    };
}
