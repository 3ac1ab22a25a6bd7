using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.EquivalentLoads;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>What stays the same through one load, besides the material.</summary>
public sealed record LifeSettings
{
    /// <summary>The material's own rule and Miner's, on median curves, with samples in MPa.</summary>
    public static LifeSettings Default { get; } = new();

    /// <summary>
    /// The rules to run, each once. Empty: the material's own rule (iso-damage or continuum) where it can run, then Miner's.
    /// For a piecewise material, Miner's alone.
    /// </summary>
    public IReadOnlyList<Rule> Rules { get; init; } = [];

    /// <summary>How to read samples.</summary>
    public SignalSettings Signal { get; init; } = SignalSettings.Default;

    /// <summary>Asks for design curves in place of the median ones.</summary>
    public Reliability? Reliability { get; init; }

    /// <summary>ν of the residual-strength rule, from 0.001 to 1000. Null: the material's calibrated one, or 1.</summary>
    public double? ResidualStrengthExponent { get; init; }

    /// <summary>The damage that the continuum rule starts from: at least 0, and below 0.5.</summary>
    public double InitialDamage { get; init; }

    /// <summary>Stress concentration, thickness and safety factors.</summary>
    public DesignFactors DesignFactors { get; init; } = DesignFactors.None;

    /// <summary>The summary assumes that the whole load comes again and again. It does not change the outcomes.</summary>
    public bool LoadRepeats { get; init; }

    /// <summary>The load was really applied and the part is still whole, so each status has a survivor's estimate.</summary>
    public bool Survived { get; init; }

    /// <summary>Each status has the damage by stress range, of the load since the tracker was made or resumed.</summary>
    public bool IncludeDamageByRange { get; init; }

    /// <summary>Each status has these damage-equivalent loads, of the stress after the stress concentration factor.</summary>
    public EquivalentLoadSettings? EquivalentLoads { get; init; }
}
