using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting;

/// <summary>One fitted number.</summary>
/// <param name="Name">Its snake_case name.</param>
/// <param name="Value">The estimate.</param>
public sealed record ParameterEstimate(string Name, double Value)
{
    /// <summary>Its large-sample standard error; null where it was held, or the method gives none.</summary>
    public double? StandardError { get; init; }

    /// <summary>Its confidence interval, allowing for the number of tests.</summary>
    public Interval? Interval { get; init; }

    /// <summary>It was given, not fitted.</summary>
    public bool Held { get; init; }

    /// <summary>It is uncertain by orders of magnitude.</summary>
    internal bool PoorlyConstrained { get; init; }

    internal static ParameterEstimate Symmetric(string name, double value, double error, double reach) =>
        new(name, value) { StandardError = error, Interval = new Interval(value - (reach * error), value + (reach * error)) };
}
