namespace FatigueGrpc.Core.Materials;

/// <summary>What a material makes of one cycle. None of it depends on the damage so far.</summary>
public readonly record struct Level
{
    /// <summary>A life above this many cycles is unlimited.</summary>
    public const double UnlimitedCycles = 1e30;

    /// <summary>ln <see cref="UnlimitedCycles"/>.</summary>
    internal const double LogUnlimited = 69.07755278982137;

    /// <summary>The cycle.</summary>
    public Cycle Cycle { get; internal init; }

    /// <summary>The magnitude of the stress that governs, in MPa.</summary>
    public double PeakStress { get; internal init; }

    /// <summary>s, the peak over the strength on its side; 0 for a material without a strength.</summary>
    public double StressShare { get; internal init; }

    /// <summary>ln Nf: +∞ where the cycle does no harm, −∞ where it breaks a new part at once.</summary>
    public double LogLife { get; internal init; }

    /// <summary>The standard deviation of log10 life; 0 where the material gives none.</summary>
    public double ScatterLog10 { get; internal init; }

    /// <summary>Nf, the life of a new part.</summary>
    public double CyclesToFailure => Math.Exp(LogLife);

    /// <summary>Whether the life is above <see cref="UnlimitedCycles"/>.</summary>
    public bool Unlimited => LogLife > LogUnlimited;

    /// <summary>Whether the cycle breaks a new part at once.</summary>
    public bool Overload => double.IsNegativeInfinity(LogLife);

    /// <summary>Whether the ratio or the life lies outside what was tested.</summary>
    // Not HasFlag, which allocates until the JIT has optimized this.
    public bool Extrapolated => (Assumptions & LifeAssumptions.UntestedRatio) != 0 || !Tested.Contains(LogLife);

    /// <summary>The exponent n of the damage function; filled only for a rule that needs it.</summary>
    internal double DamageExponent { get; init; }

    internal TestedLives Tested { get; init; }

    internal LifeAssumptions Assumptions { get; init; }

    /// <summary>Whether it stands for a part of a distribution, whose cycles may never occur.</summary>
    internal bool IsStatistical { get; init; }

    /// <summary>One level that stands for a mixture of cycles.</summary>
    internal static Level Equivalent(Cycle meanCycle, double logLife, double scatterLog10) =>
        new() { Cycle = meanCycle, LogLife = logLife, ScatterLog10 = scatterLog10, Tested = TestedLives.Of(null), IsStatistical = true };

    /// <summary>Miner's sum of so many cycles. It is always finite: a cycle that breaks a new part uses one whole life.</summary>
    internal double MinerSumOf(double cycles) =>
        Unlimited ? 0 : Overload ? cycles : cycles / Math.Exp(Math.Max(LogLife, LevelBatch.ShortestLogLife));
}
