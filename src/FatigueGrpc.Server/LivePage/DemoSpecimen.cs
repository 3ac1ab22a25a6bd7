using FatigueGrpc.V1;

namespace FatigueGrpc.Server.LivePage;

/// <summary>A simulated test of PETG.</summary>
/// <param name="Id">The specimen's id.</param>
/// <param name="Description">Its load in a few words.</param>
/// <param name="PeakMpa">The peak stress of each cycle, by the cycle's number.</param>
/// <param name="PauseSeconds">How long the rig stands still at the end of each minute.</param>
internal sealed record DemoSpecimen(string Id, string Description, Func<long, double> PeakMpa, int PauseSeconds = 0)
{
    public const int CyclesPerSecond = 50;

    private const int SamplesPerCycle = 2;
    private const double StressRatio = 0.4;

    public static IReadOnlyList<DemoSpecimen> All { get; } =
    [
        new("demo-1", "high and low blocks", cycle => cycle % 3000 < 1000 ? 49 : 43),
        new("demo-2", "varying amplitude", cycle => 46 + (2 * Math.Sin(cycle / 5.0)) + (2 * Math.Sin(cycle / 37.0))),
        new("demo-3", "constant, with pauses", _ => 49, PauseSeconds: 25),
    ];

    // The curve and exponent are those of Kim and Huang (2021), and the scatter is that of their tests about it.
    public CreateSpecimenRequest Definition() => new()
    {
        SpecimenId = Id,
        Labels = { ["simulated"] = "true", ["load"] = Description },
        Settings = new() { Signal = new() { SampleRateHz = CyclesPerSecond * SamplesPerCycle } },
        Material = new()
        {
            Name = "PETG",
            TensileStrengthMpa = 52,
            Curves =
            {
                new Curve
                {
                    StressRatio = StressRatio,
                    KimZhang = new() { Log10Alpha = -7.016, Beta = 1.031 },
                    DamageExponent = 10.1,
                    ScatterLog10 = 0.076,
                },
            },
        },
    };

    /// <summary>The next second of valleys and peaks.</summary>
    public Load SecondFrom(long position)
    {
        var peaks = Enumerable.Range(0, CyclesPerSecond).Select(cycle => PeakMpa((position / SamplesPerCycle) + cycle));
        return new() { Samples = new() { Doubles = { peaks.SelectMany(peak => new[] { StressRatio * peak, peak }) } } };
    }
}
