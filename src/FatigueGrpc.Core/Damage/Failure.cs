namespace FatigueGrpc.Core.Damage;

/// <summary>Why a part failed. Checkpoints store these values.</summary>
public enum FailureCause
{
    /// <summary>The cycles used up the life.</summary>
    Fatigue = 1,

    /// <summary>A peak came that the part could no longer bear.</summary>
    Overload = 2,
}

/// <summary>Where and why a rule failed the part.</summary>
public sealed record Failure
{
    internal Failure(FailureCause cause, double cycle, Cycle load) => (Cause, Cycle, Load) = (cause, cycle, load);

    /// <summary>Why.</summary>
    public FailureCause Cause { get; }

    /// <summary>Cycles from the start of the whole load to the failure: the total life.</summary>
    public double Cycle { get; }

    /// <summary>The stage that failed, counted from 0 through the whole load, or through one pass of a repeated load.</summary>
    public long? Stage { get; internal init; }

    /// <summary>The sample that failed, counted in the same way.</summary>
    public long? Sample { get; internal init; }

    /// <summary>For a repeated load: the whole passes before the one that failed.</summary>
    public double? CompletedPasses { get; internal init; }

    /// <summary>The same in a sentence.</summary>
    public string Message { get; internal init; } = string.Empty;

    /// <summary>The stage's cycle, or the sample as a cycle without a range.</summary>
    internal Cycle Load { get; }

    internal static Failure Read(BinaryReader reader)
    {
        var cause = (FailureCause)reader.ReadByte();
        var failure = new Failure(
            Enum.IsDefined(cause) ? cause : throw new InvalidDataException(),
            reader.ReadNumber(0),
            new(reader.ReadNumber(), reader.ReadNumber()));
        return reader.ReadBoolean() ? failure with { Stage = reader.ReadPosition() } : failure with { Sample = reader.ReadPosition() };
    }

    internal void Write(BinaryWriter writer)
    {
        writer.Write((byte)Cause);
        writer.Write(Cycle);
        writer.Write(Load.Max);
        writer.Write(Load.Min);
        writer.Write(Stage.HasValue);
        writer.Write7BitEncodedInt64(Stage ?? Sample!.Value);
    }
}
