using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Client.Internal;

/// <summary>Skips the part of a load that a specimen already has, and verifies by its checksum that it is the same load.</summary>
internal sealed class Replay(LoadProgress target)
{
    private uint _crc32;
    private long _position;

    public LoadProgress Target { get; set; } = target;

    /// <summary>Returns what is left of a piece once the part before the target is skipped.</summary>
    public Load Skip(Load load)
    {
        var count = (int)Math.Max(0, Math.Min(Chunks.LengthOf(load), Target.Position - _position));
        _position += count;
        _crc32 = LoadChecksum.After(_crc32, load, count);
        return load.Stages is { } stages ? Loads.FromStages(stages.Stages.Skip(count))
            : load.Samples.Floats.Count > 0 ? Loads.FromSamples(UnsafeCollectionOperations.AsSpan(load.Samples.Floats).Slice(count))
            : Loads.FromSamples(UnsafeCollectionOperations.AsSpan(load.Samples.Doubles).Slice(count));
    }

    /// <summary>Whether all that the specimen already has was skipped. Throws if that was another load.</summary>
    public bool HasCaughtUp()
    {
        if (_position < Target.Position)
        {
            return false;
        }

        return _position == Target.Position && _crc32 == Target.LoadCrc32
            ? true
            : throw Refusal("this load does not begin with them");
    }

    public FatigueException TooShort() => Refusal($"this load has only {_position}");

    private FatigueException Refusal(string problem) => new(
        StatusCode.FailedPrecondition,
        $"The specimen already has {Target.Position} samples and stages, and {problem}. Nothing was added. " +
        "Send the same load as before, add this one at the end, or use a new specimen.");
}
