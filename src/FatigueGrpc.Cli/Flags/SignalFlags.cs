using System.CommandLine;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>How samples become stresses and times.</summary>
internal sealed class SignalFlags
{
    private readonly Option<double?> scale = Flag.Number("--scale", "MPA", "Of a signal: stress = sample * scale + offset.");
    private readonly Option<double?> offset = Flag.Number("--offset", "MPA", "Of a signal: the stress of a sample of 0.");
    private readonly Option<double?> gate = Flag.Number("--gate", "MPA", "Of a signal: drop reversals of a smaller range as noise.");
    private readonly Option<double?> sampleRate = Flag.Number("--sample-rate", "HZ", "Samples a second, for remaining life as a time.");

    public Option[] Stresses => [scale, offset, gate];

    public Option[] All => [.. Stresses, sampleRate];

    public bool IsScaled(Session session) => session.Has(scale);

    public SignalSettings Read(Session session, double? fileRateHz = null)
    {
        var settings = new SignalSettings { OffsetMpa = session.Get(offset) ?? 0, GateMpa = session.Get(gate) ?? 0 };
        session.IfGiven(scale, value => settings.ScaleMpa = value);
        if ((session.Get(sampleRate) ?? fileRateHz) is { } rateHz)
        {
            settings.SampleRateHz = rateHz;
        }

        return settings;
    }
}
