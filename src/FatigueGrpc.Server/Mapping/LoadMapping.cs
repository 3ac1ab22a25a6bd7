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
    };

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

    /// <summary>A copy of a load, to be repeated.</summary>
    public static Load ToCore(V1.Load message) => message.KindCase switch
    {
        V1.Load.KindOneofCase.Stages => InvalidInputException.Within("stages", () => new Load(ToCore(message.Stages.Stages))),
        V1.Load.KindOneofCase.Samples => InvalidInputException.Within("samples", () => HasFloats(message.Samples)
            ? new Load(UnsafeCollectionOperations.AsSpan(message.Samples.Floats).ToArray())
            : new Load(UnsafeCollectionOperations.AsSpan(message.Samples.Doubles).ToArray())),
        _ => throw EmptyLoad(),
    };

    /// <summary>Applies a load whole, or refuses it whole.</summary>
    public static void Apply(this LifeTracker tracker, V1.Load message, LoadReport? report, CancellationToken cancellationToken)
    {
        try
        {
            if (message.Stages is { } stages)
            {
                tracker.Apply(ToCore(stages.Stages), report, cancellationToken);
            }
            else
            {
                tracker.Apply(ToCore(message.Samples ?? throw EmptyLoad()), cancellationToken);
            }
        }
        catch (InvalidInputException error) when (message.KindCase != V1.Load.KindOneofCase.None)
        {
            throw error.Within(message.Stages is null ? "samples" : "stages");
        }
    }

    public static void CheckStageCount(long stages, string field)
    {
        if (stages > MaxStages)
        {
            throw new InvalidInputException(
                field, $"{stages:N0} stages are more than the {MaxStages:N0} that one message may hold. Stream them in pieces.");
        }
    }

    private static Stage ToCore(V1.Stage message)
    {
        var max = message.HasMaxStressMpa ? message.MaxStressMpa : throw Missing("max_stress_mpa", "its highest stress");
        var cycles = message.HasCycles
            ? message.Cycles
            : throw Missing("cycles", "its number of cycles, or 0 to ask what remains at its level");
        return message.LowerEndCase switch
        {
            V1.Stage.LowerEndOneofCase.MinStressMpa => new Stage(new Cycle(max, message.MinStressMpa), cycles),
            V1.Stage.LowerEndOneofCase.StressRatio => new Stage(Cycle.FromRatio(max, message.StressRatio), cycles),
            _ => Stage.AtStress(max, cycles),
        };
    }

    private static bool HasFloats(V1.Samples message) => message.Floats.Count > 0 && (message.Doubles.Count == 0
        ? true
        : throw new InvalidInputException(
            "floats", $"The chunk has both doubles and floats, so their order is unknown. Fill one list only."));

    private static InvalidInputException Missing(string field, string what) => new(field, $"This is missing. Give the stage {what}.");

    private static InvalidInputException EmptyLoad() => new(string.Empty, $"This load is neither stages nor samples. Give one of them.");
}
