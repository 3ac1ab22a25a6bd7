using FatigueGrpc.Core;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using Google.Protobuf;
using Google.Protobuf.Collections;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Loads and their settings, from messages to Core. Errors name fields within the message that is passed.</summary>
internal static class LoadMapping
{
    public const int MaxStages = 2_000_000;

    public static LifeSettings ToCore(V1.LifeSettings? message) => message is null ? LifeSettings.Default : new()
    {
        Rules = [.. message.Rules.Select(rule => (Rule)rule)],
        Signal = InvalidInputException.Within("signal", () => ToCore(message.Signal)),
        Reliability = message.Reliability is { } given
            ? InvalidInputException.Within("reliability", () => CurveMapping.ToCore(given))
            : null,
        ResidualStrengthExponent = message.HasResidualStrengthExponent ? message.ResidualStrengthExponent : null,
        InitialDamage = message.InitialDamage,
        DesignFactors = message.DesignFactors is { } factors ? ToCore(factors) : DesignFactors.None,
        LoadRepeats = message.Continuation switch
        {
            V1.Continuation.Unspecified => false,
            V1.Continuation.Repeat => true,
            _ => throw new InvalidInputException(
                "continuation", $"Only CONTINUATION_REPEAT can be asked for. Leave this out to go on like the last stage or the recent load."),
        },
        Survived = message.Survived,
        IncludeDamageByRange = message.IncludeDamageByRange,
        EquivalentLoads = message.EquivalentLoads is { } loads
            ? InvalidInputException.Within("equivalent_loads", () => EquivalentLoadMapping.ToCore(loads))
            : null,
    };

    /// <summary>The request's settings. Where they name no rule and a load has no order, the rule is Miner's alone.</summary>
    public static V1.LifeSettings? SettingsOf(V1.PredictLifeRequest request) =>
        request.Settings is { Rules.Count: > 0 } || !request.Loads.Any(load => load.KindCase > V1.Load.KindOneofCase.Samples)
            ? request.Settings
            : new V1.LifeSettings(request.Settings ?? new()) { Rules = { V1.Rule.Miner } };

    public static SignalSettings ToCore(V1.SignalSettings? message) => message is null ? SignalSettings.Default : new(
        message.HasScaleMpa ? message.ScaleMpa : 1,
        message.OffsetMpa,
        message.GateMpa,
        message.HasSampleRateHz ? message.SampleRateHz : null);

    /// <summary>Errors name fields from <c>stages</c> down, or from the given name.</summary>
    public static Stage[] ToCore(RepeatedField<V1.Stage> messages, string field = "stages")
    {
        CheckStageCount(messages.Count, field);
        var stages = new Stage[messages.Count];
        for (var i = 0; i < stages.Length; i++)
        {
            try
            {
                LongWork.Check(default);
                stages[i] = ToCore(messages[i]);
            }
            catch (InvalidInputException error)
            {
                throw error.Within($"{field}[{i}]");
            }
        }

        return stages;
    }

    public static Samples ToCore(V1.Samples message) =>
        HasFloats(message)
            ? new(UnsafeCollectionOperations.AsSpan(message.Floats))
            : new(UnsafeCollectionOperations.AsSpan(message.Doubles));

    /// <summary>A copy of a load.</summary>
    public static Load ToCore(V1.Load message)
    {
        double? seconds = message.HasDurationSeconds ? message.DurationSeconds : null;
        T Within<T>(Func<T> map) => InvalidInputException.Within(FieldOf(message), map);

        return message.KindCase switch
        {
            V1.Load.KindOneofCase.Stages => new(Within(() => ToCore(message.Stages.Stages))) { DurationSeconds = seconds },
            V1.Load.KindOneofCase.Samples => Within(() => HasFloats(message.Samples))
                ? new(UnsafeCollectionOperations.AsSpan(message.Samples.Floats).ToArray()) { DurationSeconds = seconds }
                : new(UnsafeCollectionOperations.AsSpan(message.Samples.Doubles).ToArray()) { DurationSeconds = seconds },
            V1.Load.KindOneofCase.Histogram => new(Within(() => SpectrumMapping.ToCore(message.Histogram))) { DurationSeconds = seconds },
            V1.Load.KindOneofCase.Weibull => new(Within(() => SpectrumMapping.ToCore(message.Weibull))) { DurationSeconds = seconds },
            V1.Load.KindOneofCase.Psd => new(Within(() => SpectrumMapping.ToCore(message.Psd))) { DurationSeconds = seconds },
            _ => throw new InvalidInputException(
                string.Empty, $"This load is empty. Give stages, samples, a histogram, a Weibull spectrum or a PSD."),
        };
    }

    /// <summary>Applies a load whole, or refuses it whole.</summary>
    public static void Apply(this LifeTracker tracker, V1.Load message, LoadReport? report, CancellationToken cancellationToken) =>
        Apply(tracker, message, CopyOf(message), report, cancellationToken);

    /// <summary>
    /// The same, but it empties the message's list of stages. Each stage is an object, and while millions of them stay alive, every
    /// garbage collection holds up all other calls.
    /// </summary>
    public static void Consume(this LifeTracker tracker, V1.Load message, LoadReport? report, CancellationToken cancellationToken)
    {
        var load = CopyOf(message);
        message.Stages?.Stages.Clear();
        Apply(tracker, message, load, report, cancellationToken);
    }

    public static void CheckStageCount(long stages, string field)
    {
        if (stages > MaxStages)
        {
            throw new InvalidInputException(
                field, $"{stages:N0} stages are more than the {MaxStages:N0} that one message may hold. Stream them in pieces.");
        }
    }

    // Samples are applied where they lie, without a copy.
    private static Load? CopyOf(V1.Load message) => message is { Samples: not null, HasDurationSeconds: false } ? null : ToCore(message);

    private static void Apply(LifeTracker tracker, V1.Load message, Load? load, LoadReport? report, CancellationToken cancellationToken)
    {
        try
        {
            if (load is null)
            {
                tracker.Apply(ToCore(message.Samples!), cancellationToken);
            }
            else
            {
                tracker.Apply(load, report, cancellationToken);
            }
        }
        catch (InvalidInputException error)
        {
            throw error.Within(FieldOf(message));
        }
    }

    private static DesignFactors ToCore(V1.DesignFactors message) => new()
    {
        StressConcentration = message.HasStressConcentrationFactor ? message.StressConcentrationFactor : 1,
        Thickness = message.HasThicknessMm ? message.ThicknessMm : null,
        ReferenceThickness = message.HasReferenceThicknessMm ? message.ReferenceThicknessMm : null,
        ThicknessExponent = message.HasThicknessExponent ? message.ThicknessExponent : null,
        SafetyFactor = message.HasSafetyFactor ? message.SafetyFactor : 1,
        DesignFatigueFactor = message.HasDesignFatigueFactor ? message.DesignFatigueFactor : 1,
        AllowedSum = message.HasAllowedSum ? message.AllowedSum : 1,
        UsesFkmAllowedSum = message.FkmAllowedSum,
    };

    private static string FieldOf(V1.Load message) => V1.Load.Descriptor.FindFieldByNumber((int)message.KindCase).Name;

    private static Stage ToCore(V1.Stage message)
    {
        if (message.HasStressRangeMpa)
        {
            return message.HasMaxStressMpa || message.LowerEndCase != V1.Stage.LowerEndOneofCase.None
                ? throw new InvalidInputException(
                    "stress_range_mpa", $"A range stands alone. Give either the range, or the maximum with the minimum or the ratio.")
                : Stage.OfRange(message.StressRangeMpa, CyclesOf(message));
        }

        var max = message.HasMaxStressMpa ? message.MaxStressMpa : throw Missing("max_stress_mpa", "its highest stress");
        var cycles = CyclesOf(message);
        return message.LowerEndCase switch
        {
            V1.Stage.LowerEndOneofCase.MinStressMpa => new Stage(new Cycle(max, message.MinStressMpa), cycles),
            V1.Stage.LowerEndOneofCase.StressRatio => new Stage(Cycle.FromRatio(max, message.StressRatio), cycles),
            _ => Stage.AtStress(max, cycles),
        };
    }

    private static double CyclesOf(V1.Stage message) =>
        message.HasCycles ? message.Cycles : throw Missing("cycles", "its number of cycles, or 0 to ask what remains at its level");

    private static bool HasFloats(V1.Samples message) => message.Floats.Count > 0 && (message.Doubles.Count == 0
        ? true
        : throw new InvalidInputException(
            "floats", $"The chunk has both doubles and floats, so their order is unknown. Fill one list only."));

    private static InvalidInputException Missing(string field, string what) => new(field, $"This is missing. Give the stage {what}.");
}
