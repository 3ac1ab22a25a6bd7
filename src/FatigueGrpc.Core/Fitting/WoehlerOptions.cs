namespace FatigueGrpc.Core.Fitting;

/// <summary>The failures from which the slope of a Wöhler curve is found.</summary>
public enum FiniteLifeFailures
{
    /// <summary>Those at or above the highest stress level that has a run-out.</summary>
    FromHighestRunout,

    /// <summary>Those above that level.</summary>
    AboveRunouts,

    /// <summary>All of them.</summary>
    All,
}

/// <summary>The settings of a <see cref="WoehlerFit"/>.</summary>
public sealed record WoehlerOptions
{
    /// <summary>The failures from which the slope is found.</summary>
    public FiniteLifeFailures FiniteLifeFailures { get; init; }

    /// <summary>State the fatigue limit as a stress range instead of an amplitude.</summary>
    public bool InRanges { get; init; }

    /// <summary>Parameters to hold fixed: <c>slope</c> and <c>stress_scatter</c>.</summary>
    public IReadOnlyDictionary<string, double> HeldParameters { get; init; } = new Dictionary<string, double>();

    /// <summary>The level of the two-sided intervals.</summary>
    public double Confidence { get; init; } = 0.95;
}
