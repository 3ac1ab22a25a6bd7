using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Server.Mapping;

internal static class PointMapping
{
    public static V1.CurvePoint ToMessage(CurvePoint point)
    {
        var message = new V1.CurvePoint
        {
            PeakStressMpa = point.PeakStress,
            Unlimited = double.IsPositiveInfinity(point.Cycles),
            Extrapolated = point.Extrapolated,
            Overload = point.Overload,
            ConfidenceCycles = ToMessage(Limited(point.ConfidenceCycles)),
            PredictionCycles = ToMessage(Limited(point.PredictionCycles)),
        };
        point.Cycles.IfFinite(value => message.Cycles = value);
        point.StressRatio.IfFinite(value => message.StressRatio = value);
        if (point.Cycle is { } cycle)
        {
            (message.MaxStressMpa, message.MinStressMpa) = (cycle.Max, cycle.Min);
            (message.MeanStressMpa, message.AmplitudeMpa) = (cycle.Mean, cycle.Amplitude);
        }

        return message;
    }

    public static V1.Interval? ToMessage(Interval? interval)
    {
        if (interval is not { } ends)
        {
            return null;
        }

        var message = new V1.Interval();
        ends.Lower.IfFinite(value => message.Lower = value);
        ends.Upper.IfFinite(value => message.Upper = value);
        return message;
    }

    private static Interval? Limited(Interval? cycles) =>
        cycles is { Upper: > Level.UnlimitedCycles } open ? open with { Upper = double.PositiveInfinity } : cycles;
}
