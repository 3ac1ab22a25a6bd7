using FatigueGrpc.Core;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Server.Tracking;

/// <summary>
/// A specimen's stages in order, so that its test can be exported exactly. Consecutive stages of one level are joined.
/// The record is given up at the first sample, or when it would grow past its limit.
/// </summary>
internal sealed class StageRecord
{
    public const int MaxStages = 2000;

    private StageList? _record;

    /// <exception cref="InvalidInputException">The bytes are not a list of stages.</exception>
    public StageRecord(byte[]? stored)
    {
        try
        {
            _record = stored is null ? null : StageList.Parser.ParseFrom(stored);
        }
        catch (InvalidProtocolBufferException)
        {
            throw new InvalidInputException("", $"The record of its stages cannot be read.");
        }
    }

    public StageList? ToMessage() => _record?.Clone();

    public byte[]? ToBytes() => _record?.ToByteArray();

    public void Add(Load load)
    {
        if (_record?.Stages is not { } kept || load.Stages is null)
        {
            _record = null;
            return;
        }

        foreach (var stage in load.Stages.Stages.Where(stage => stage.Cycles > 0))
        {
            if (kept is [.., var last] && IsSameLevel(last, stage))
            {
                last.Cycles += stage.Cycles;
            }
            else if (kept.Count < MaxStages)
            {
                kept.Add(stage.Clone());
            }
            else
            {
                _record = null;
                return;
            }
        }
    }

    private static bool IsSameLevel(Stage one, Stage other) => new Stage(one) { Cycles = other.Cycles }.Equals(other);
}
