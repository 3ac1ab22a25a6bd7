using System.CommandLine;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>How samples become stresses and times.</summary>
internal sealed class SignalFlags
{
    private readonly Option<double?> scale = Flag.Number(
        "--scale", "MPA", "The stress for one unit of a signal: stress = sample * scale + offset.");
    private readonly Option<double?> offset = Flag.Number("--offset", "MPA", "The stress at which the signal reads 0.");
    private readonly Option<double?> gate = Flag.Number("--gate", "MPA", "Ignore reversals with a smaller range than this as noise.");
    private readonly Option<double?> sampleRate = Flag.Number(
        "--sample-rate", "HZ", "Samples per second, to give the life as a time. Default: the rate in the file.");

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
