namespace FatigueGrpc.Core.Curves;

/// <summary>A two-sided interval. An end is infinite where nothing bounds it.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
public readonly record struct Interval(double Lower, double Upper)
{
    internal static Interval Between(double first, double second) => new(Math.Min(first, second), Math.Max(first, second));
}
