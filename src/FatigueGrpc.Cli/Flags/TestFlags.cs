using System.CommandLine;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>What every fit needs to know beside the tests themselves.</summary>
internal sealed class TestFlags
{
    public Option<double?> Strength { get; } = Flag.Number(
        "--strength", "MPA", "The tensile strength in half a cycle. Default: the mean of the static tests.");

    public Option<double?> CompressiveStrength { get; } = Flag.Number(
        "--compressive-strength", "MPA", "The same in compression, as a magnitude.");

    public Option<double?> StaticCycles { get; } = Flag.Number("--static-cycles", "N0", "The life at the strength. Default: 0.5.");

    public Option<ScatterDistribution?> Scatter { get; } = Flag.Choice<ScatterDistribution>("--scatter", "How lives scatter.");

    public Option[] All => [Strength, CompressiveStrength, StaticCycles, Scatter];
}
