using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Client.Internal;

/// <summary>Computes <see cref="LoadProgress.LoadCrc32"/> as the contract defines it.</summary>
internal static class LoadChecksum
{
    /// <summary>Continues a checksum over the first samples or stages of a piece.</summary>
    public static uint After(uint before, Load load, int count)
    {
        if (count == 0)
        {
            return before;
        }

        var bytes = load.Stages is { } stages ? MemoryMarshal.AsBytes(stages.Stages.Take(count).SelectMany(Numbers).ToArray().AsSpan())
            : load.Samples.Floats.Count > 0 ? MemoryMarshal.AsBytes(UnsafeCollectionOperations.AsSpan(load.Samples.Floats).Slice(0, count))
            : MemoryMarshal.AsBytes(UnsafeCollectionOperations.AsSpan(load.Samples.Doubles).Slice(0, count));

        // Crc32 takes no seed. A CRC is linear, so folding the one before into the first four bytes does the same.
        Span<byte> head = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(head, BinaryPrimitives.ReadUInt32LittleEndian(bytes) ^ before);
        var crc = new Crc32();
        crc.Append(head);
        crc.Append(bytes.Slice(head.Length));
        return crc.GetCurrentHashAsUInt32();
    }

    private static double[] Numbers(Stage stage) =>
    [
        stage.HasStressRangeMpa ? stage.StressRangeMpa : stage.MaxStressMpa,
        stage.HasStressRatio ? stage.StressRatio : stage.MinStressMpa,
        stage.Cycles,
    ];
}
