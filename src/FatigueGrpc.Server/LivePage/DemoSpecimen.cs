using FatigueGrpc.V1;

namespace FatigueGrpc.Server.LivePage;

/// <summary>A simulated specimen or gauge.</summary>
/// <param name="Definition">What creates it. Its sample rate is how many samples it gets each second.</param>
/// <param name="Stress">The stress of each sample, by its position.</param>
/// <param name="PauseSeconds">How long the rig stands still at the end of each minute.</param>
internal sealed record DemoSpecimen(CreateSpecimenRequest Definition, Func<long, double> Stress, int PauseSeconds = 0)
{
    private const string Girder = "demo-girder";
    private const double PetgRatio = 0.4;

    /// <summary>The simulated tests. The first specimen of each is the one that breaks.</summary>
    public static IReadOnlyList<DemoSpecimen[]> Tests { get; } =
    [
        [Petg("demo-1", "high and low blocks", cycle => cycle % 3000 < 1000 ? 49 : 43)],
        [Petg("demo-2", "varying amplitude", cycle => 46 + (2 * Math.Sin(cycle / 5.0)) + (2 * Math.Sin(cycle / 37.0)))],
        [Petg("demo-3", "constant, with pauses", _ => 49) with { PauseSeconds = 25 }],
        [
            Gauge("G3", "end of the cover plate", category: 50, rangeMpa: 150),
            Gauge("G1", "stiffener at the support", category: 80, rangeMpa: 120),
            Gauge("G2", "stiffener at mid-span", category: 80, rangeMpa: 205),
            Gauge("G4", "butt weld of the flange", category: 90, rangeMpa: 190),
            Gauge("G10", "gusset plate", category: 71, rangeMpa: 165),
            Gauge("G11", "web-to-flange weld", category: 112, rangeMpa: 175),
        ],
    ];

    public string Id => Definition.SpecimenId;

    /// <summary>The next second of valleys and peaks.</summary>
    public Load SecondFrom(long position)
    {
        var samples = Enumerable.Range(0, (int)Definition.Settings.Signal.SampleRateHz).Select(i => Stress(position + i));
        return new() { Samples = new() { Doubles = { samples } } };
    }

    // The curve and exponent are those of Kim and Huang (2021), and the scatter is that of their tests about it.
    private static DemoSpecimen Petg(string id, string description, Func<long, double> peakMpa)
    {
        var curve = new Curve
        {
            StressRatio = PetgRatio,
            KimZhang = new() { Log10Alpha = -7.016, Beta = 1.031 },
            DamageExponent = 10.1,
            ScatterLog10 = 0.076,
        };
        var definition = new CreateSpecimenRequest
        {
            SpecimenId = id,
            Labels = { ["simulated"] = "true", ["load"] = description },
            Settings = new() { Signal = new() { SampleRateHz = 100 } },
            Material = new() { Name = "PETG", TensileStrengthMpa = 52, Curves = { curve } },
        };
        return new(definition, position => peakMpa(position / 2) * (position % 2 == 0 ? PetgRatio : 1));
    }

    // A welded girder in a resonance machine at 250 cycles a second. All gauges see one load, each in its own proportion.
    private static DemoSpecimen Gauge(string name, string detail, int category, double rangeMpa)
    {
        var definition = new CreateSpecimenRequest
        {
            SpecimenId = $"{Girder}/{name}",
            Group = Girder,
            Labels = { ["simulated"] = "true", ["detail"] = detail },
            MaterialName = FormattableString.Invariant($"en1993-2005:{category}"),
            Settings = new() { Signal = new() { SampleRateHz = 500 } },
            AlarmSettings = new() { LifeUsedLevels = { 0.5, 0.8 } },
        };
        return new(definition, position =>
        {
            var amplitude = 0.46 + (0.15 * Math.Sin(position / 7.3)) + (0.12 * Math.Sin(position / 31.7))
                + (0.06 * Math.Sin(position / 1.9));
            var mean = 0.6 + (0.1 * Math.Sin(position / 53.1)) + (0.07 * Math.Sin(position / 4.7));
            return rangeMpa * (mean + (position % 2 == 0 ? -amplitude : amplitude));
        });
    }
}
