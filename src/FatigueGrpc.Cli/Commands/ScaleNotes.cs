using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

/// <summary>What a scale and an offset do to a channel. The readers' own notes describe the samples before them.</summary>
internal static class ScaleNotes
{
    public static void WarnOfSecondConversion(Session session, SignalChannel channel, SignalSettings signal)
    {
        if (signal.HasScaleMpa && Math.Abs(signal.ScaleMpa) != 1 && channel.Factor != 1)
        {
            session.Warn(
                $"{channel.Name} is converted twice: to MPa by its unit, --modulus or --area (times {Format.Number(channel.Factor)}), "
                + $"and then by the scale of {Format.Number(signal.ScaleMpa)}. Unless that is a further factor, leave one of them out.");
        }
    }

    /// <summary>For a channel that has been read.</summary>
    public static void NoteStresses(Session session, SignalChannel channel, SignalSettings signal)
    {
        var scale = signal.HasScaleMpa ? signal.ScaleMpa : 1;
        if (scale != 1 || signal.OffsetMpa != 0)
        {
            double[] ends = [(channel.Minimum * scale) + signal.OffsetMpa, (channel.Maximum * scale) + signal.OffsetMpa];
            session.Note($"{channel.Name}: after scale and offset, {Format.Number(ends.Min())} to {Format.Number(ends.Max())} MPa.");
        }
    }
}
