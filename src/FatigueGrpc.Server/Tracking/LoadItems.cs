using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using FatigueGrpc.Core;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Server.Tracking;

/// <summary>A piece of load as a run of items, samples or stages, which positions count and the checksum covers.</summary>
internal static class LoadItems
{
    /// <summary>How many items it has. A malformed load has none, and is refused where it is applied.</summary>
    public static int Count(Load load) => load switch
    {
        { Stages: { } stages } => stages.Stages.Count,
        { Samples: { Floats.Count: 0 } samples } => samples.Doubles.Count,
        { Samples: { Doubles.Count: 0 } samples } => samples.Floats.Count,
        _ => 0,
    };

    /// <summary>Refuses what positions and the checksum do not cover, since a repeat of it could not be recognised.</summary>
    public static void RefuseOtherKinds(Load load)
    {
        if (load.KindCase is not (Load.KindOneofCase.Stages or Load.KindOneofCase.Samples))
        {
            throw new InvalidInputException("load", $"A tracked specimen takes only stages and samples. Give one of them.");
        }

        if (load.HasDurationSeconds)
        {
            throw new InvalidInputException(
                "load.duration_seconds", $"A tracked specimen takes no duration. Leave it out; for a signal, set the sample rate.");
        }
    }

    public static Load Skip(Load load, int count) => load switch
    {
        { Stages: { } stages } => new() { Stages = new() { Stages = { stages.Stages.Skip(count) } } },
        { Samples.Floats: [_, ..] floats } => new() { Samples = new() { Floats = { floats.Skip(count) } } },
        _ => new() { Samples = new() { Doubles = { load.Samples.Doubles.Skip(count) } } },
    };

    /// <summary>Continues a CRC-32 over the first items of a load, at least one.</summary>
    public static uint Crc32(uint before, Load load, int count)
    {
        var bytes = load switch
        {
            { Stages: { } stages } => MemoryMarshal.AsBytes<double>(Numbers(stages, count)),
            { Samples.Floats: [_, ..] floats } => MemoryMarshal.AsBytes(UnsafeCollectionOperations.AsSpan(floats)[..count]),
            _ => MemoryMarshal.AsBytes(UnsafeCollectionOperations.AsSpan(load.Samples.Doubles)[..count]),
        };

        // Crc32 takes no seed. A CRC is linear, so folding the one before into the first four bytes does the same.
        Span<byte> head = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(head, BinaryPrimitives.ReadUInt32LittleEndian(bytes) ^ before);
        var crc = new Crc32();
        crc.Append(head);
        crc.Append(bytes[head.Length..]);
        return crc.GetCurrentHashAsUInt32();
    }

    private static ReadOnlySpan<double> Numbers(StageList stages, int count)
    {
        var numbers = new double[3 * count];
        for (var i = 0; i < count; i++)
        {
            var stage = stages.Stages[i];
            numbers[3 * i] = stage.HasStressRangeMpa ? stage.StressRangeMpa : stage.MaxStressMpa;
            numbers[(3 * i) + 1] = stage.HasMinStressMpa ? stage.MinStressMpa : stage.StressRatio;
            numbers[(3 * i) + 2] = stage.Cycles;
        }

        return numbers;
    }
}
