using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>Accumulates one rule's damage until the rule fails the part, and holds that failure afterwards.</summary>
internal sealed class DamageAccumulator(DamageRule rule)
{
    // A life that has been printed and read back, or reached in pieces, must still fail at that very cycle.
    private const double LifeRounding = 1e-12;

    private RuleState _state = rule.Start;

    public DamageRule Rule => rule;

    public ref RuleState State => ref _state;

    public Failure? Failure { get; set; }

    public static DamageAccumulator Read(BinaryReader reader, DamageRule rule) =>
        new(rule) { _state = RuleState.Read(reader, rule.Start.Progress), Failure = reader.ReadBoolean() ? Failure.Read(reader) : null };

    /// <summary>Copies with a signal's open half cycles applied. They declare no failure.</summary>
    public static DamageAccumulator[] WithHalves(DamageAccumulator[] runs, LevelBatch halves) => Array.ConvertAll(runs, run =>
    {
        var copy = run.Copy();
        copy.Rule.ApplyOneByOne(ref copy.State, halves, 0, run.Failure is null ? halves.Length : 0);
        return copy;
    });

    public void Write(BinaryWriter writer)
    {
        _state.Write(writer);
        writer.Write(Failure is not null);
        Failure?.Write(writer);
    }

    public DamageAccumulator Copy() => (DamageAccumulator)MemberwiseClone();

    /// <summary>Whether a peak of this share of the static strength finds the part spent, or breaks it.</summary>
    public bool IsSpentAt(double stressShare) => stressShare >= 1 || _state.Progress >= rule.ProgressAtFailure(stressShare);

    public bool IsOverloadedBy(in Level level) => level.Overload || (rule.HasResidualStrength && IsSpentAt(level.StressShare));

    /// <summary>Never negative; +∞ above 1e30.</summary>
    public double RemainingCycles(in Level level) =>
        Failure is not null || level.Overload || IsSpentAt(level.StressShare) ? 0 : Limited(rule.RemainingCycles(_state, level));

    /// <summary>The life at this level of a part as the rule starts it.</summary>
    public double NewPartCycles(in Level level) => level.Overload ? 0 : Limited(rule.RemainingCycles(rule.Start, level));

    /// <summary>Applies a stage, up to a failure within it.</summary>
    public void Apply(in Level level, double cycles, double cyclesBefore, long stage)
    {
        // An overload leaves no cycles, so asking in this order spares most stages a logarithm.
        var remaining = RemainingCycles(level);
        if (remaining == 0 && IsOverloadedBy(level))
        {
            Failure = new Failure(FailureCause.Overload, cyclesBefore, level.Cycle) { Stage = stage };
            return;
        }

        var fails = cycles >= remaining - (LifeRounding * (level.Unlimited ? cycles : level.CyclesToFailure));
        rule.Apply(ref _state, level, Math.Min(cycles, remaining));
        if (fails)
        {
            _state.MoveTo(remaining > 0 ? rule.ProgressAtFailure(level.StressShare) : _state.Progress);
            Failure = new Failure(FailureCause.Fatigue, cyclesBefore + Math.Min(cycles, remaining), level.Cycle) { Stage = stage };
        }
    }

    /// <summary>Applies a stage, or answers one of zero cycles, and says what it did.</summary>
    public StageOutcome Report(in Level level, double cycles, double cyclesBefore, long stage)
    {
        var life = NewPartCycles(level);
        var entry = life is > 0 and < double.PositiveInfinity ? rule.EntryCycles(_state, level) : double.NaN;
        if (cycles > 0)
        {
            Apply(level, cycles, cyclesBefore, stage);
        }

        var remaining = RemainingCycles(level);
        return new StageOutcome(level, life, double.IsFinite(entry) ? Math.Max(0, entry) : null, DamageAt(level), remaining)
        {
            LifeUsed = Failure is not null ? 1
                : rule.Kind == Damage.Rule.Miner ? _state.Progress
                : life is > 0 and < double.PositiveInfinity ? Math.Clamp(1 - (remaining / life), 0, 1)
                : null,
        };
    }

    /// <summary>The damage at the last stage's level, if there is one; after a failure, as it was then.</summary>
    public double DamageAt(Level? level) =>
        Math.Min(level is { } at && Failure is null ? rule.DamageAt(_state, at) : rule.Damage(_state), double.MaxValue);

    /// <summary>The static strength times (1 − D), for a rule that has a residual strength.</summary>
    public double? ResidualOf(double? strength) => rule.HasResidualStrength ? strength * Math.Max(0, 1 - rule.Damage(_state)) : null;

    private static double Limited(double cycles) => cycles > Level.UnlimitedCycles ? double.PositiveInfinity : Math.Max(0, cycles);
}
