namespace FatigueGrpc.Core.Materials;

/// <summary>A <see cref="TestedRange"/> in natural logarithms, in which it is blended between rays.</summary>
internal readonly record struct TestedLives(double From, double To)
{
    // A test's own life must count as tested after a round trip through the logarithm and the life table.
    private const double Slack = 1e-5;

    /// <summary>Without a stated range no life is called an extrapolation.</summary>
    public static TestedLives Of(TestedRange? range) =>
        range is { } given ? new(Math.Log(given.MinCycles) - Slack, Math.Log(given.MaxCycles) + Slack) : new(-1000, 1000);

    /// <summary>An overload and an unlimited life count as inside: neither adds damage to attribute.</summary>
    public bool Contains(double logLife) => (logLife >= From && logLife <= To) || Math.Abs(logLife) > Level.LogUnlimited;

    public TestedLives Toward(TestedLives other, double weight) =>
        new(double.Lerp(From, other.From, weight), double.Lerp(To, other.To, weight));
}
