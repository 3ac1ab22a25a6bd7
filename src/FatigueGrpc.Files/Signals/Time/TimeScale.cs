using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Signals.Time;

/// <summary>How a column's numbers become seconds.</summary>
/// <param name="Words">How the note says it.</param>
/// <param name="Seconds">Converts the numbers, in their order. NaN stands for one that is no time.</param>
/// <param name="IsTimeOfDay">The times begin again at midnight.</param>
internal sealed record TimeScale(string Words, Func<double, double> Seconds, bool IsTimeOfDay = false)
{
    public static TimeScale Of(Conversion unit) => new(unit.Words, unit.Apply);
}
