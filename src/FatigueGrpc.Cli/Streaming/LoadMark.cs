using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>
/// A point in a specimen's load, with the checksum of all that came before it, as <see cref="LoadProgress"/> defines them.
/// </summary>
internal readonly record struct LoadMark(long Position, uint Crc32)
{
    public static LoadMark Of(LoadProgress? progress) => new(progress?.Position ?? 0, progress?.LoadCrc32 ?? 0);

    public LoadProgress ToProgress() => new() { Position = Position, LoadCrc32 = Crc32 };

    public LoadMark After(LoadPiece piece)
    {
        if (piece.Length == 0)
        {
            return this;
        }

        var bytes = MemoryMarshal.AsBytes(piece.Stages.IsEmpty ? piece.Samples.Span : piece.Stages.ToArray().SelectMany(Numbers).ToArray());

        // The library starts every checksum at zero. One that goes on equals a new one whose first word has the old one folded in.
        var first = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(first, Crc32 ^ BinaryPrimitives.ReadUInt32LittleEndian(bytes));
        var checksum = new Crc32();
        checksum.Append(first);
        checksum.Append(bytes[first.Length..]);
        return new(Position + piece.Length, checksum.GetCurrentHashAsUInt32());
    }

    private static double[] Numbers(Stage stage) =>
    [
        stage.HasStressRangeMpa ? stage.StressRangeMpa : stage.MaxStressMpa,
        stage.HasStressRatio ? stage.StressRatio : stage.MinStressMpa,
        stage.Cycles,
    ];
}

/// <summary>Samples or stages. Each moves a specimen's position on by one.</summary>
internal readonly record struct LoadPiece(ReadOnlyMemory<double> Samples, ReadOnlyMemory<Stage> Stages = default)
{
    public int Length => Samples.Length + Stages.Length;

    /// <summary>The first so many, or all if there are fewer, and the rest.</summary>
    public (LoadPiece First, LoadPiece Others) Split(long count)
    {
        var (samples, stages) = ((int)Math.Clamp(count, 0, Samples.Length), (int)Math.Clamp(count, 0, Stages.Length));
        return (new(Samples[..samples], Stages[..stages]), new(Samples[samples..], Stages[stages..]));
    }
}
