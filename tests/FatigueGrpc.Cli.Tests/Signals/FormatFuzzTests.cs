using System.Buffers.Binary;
using FatigueGrpc.Cli.Tests.Files;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Tests.Signals;

/// <summary>Damages files of each signal format at random. Each must give finite samples or a refusal, in little memory.</summary>
public sealed class FormatFuzzTests : SignalTest
{
    private const long MostAllocatedBytes = 32 << 20;

    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("FATIGUE_FUZZ_ROUNDS"), out var rounds) ? rounds : 400;

    // What a damaged length or count tends to be.
    private static readonly int[] Extremes = [0, 1, 2, 8, 14, 255, 9_999, 65_535, 1 << 20, 1 << 28, int.MaxValue, int.MinValue, -1];

    public static TheoryData<string, string> Files => new()
    {
        { "id1.outb", "outb" }, { "id3.outb", "outb" }, { "id4.outb", "outb" }, { "segments.tdms", "tdms" }, { "scaled.tdms", "tdms" },
        { "daqmx", "tdms" }, { "v4.mat", "mat" }, { "v6.mat", "mat" }, { "v7.mat", "mat" }, { "nested.mat", "mat" },
        { "fortran.npy", "npy" }, { "records.npy", "npy" }, { "lvm", "lvm" }, { "rpc", "rpc" }, { "stamps", "text" },
    };

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(Files))]
    public Task A_damaged_file_is_read_or_refused(string name, string format) => Task.Run(() =>
    {
        var good = GoodFile(name);
        Assert.True(IsRead(good, "--all-columns"));
        var refused = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var damaged = Damage(good, new Random(seed));
            var flags = seed % 2 == 0 ? "--all-columns" : $"--all-columns --format {format}";
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => refused += IsRead(damaged, flags) ? 0 : 1);
            Assert.True(error is null, $"Seed {seed}: {error}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MostAllocatedBytes, $"Seed {seed} took too much memory.");
        }

        Assert.InRange(refused, 1, Rounds - 1);
    });

    private static byte[] GoodFile(string name)
    {
        var tdms = new TdmsFile(isBigEndian: true);
        return name switch
        {
            "daqmx" =>
            [
                .. tdms.Segment<short>(TdmsFile.NewList | TdmsFile.Daqmx, [tdms.Raw("A", 2, 2, 4), tdms.Raw("B", 2, 0, 4)], [1, 2, 3, 4]),
                .. tdms.Segment(TdmsFile.NewList | TdmsFile.Interleaved, [tdms.Doubles("A", 1), tdms.Doubles("B", 1)], [1.0, 2.0]),
                .. tdms.Segment(TdmsFile.Interleaved, [], [3.0, 4.0], length: -1),
            ],
            "lvm" => Utf8(FormatTests.Lvm),
            "rpc" => RpcFile.Write([[1, 2, 3], [4, 5, 6]], "SAMPLES=3"),
            "stamps" =>
                Utf8("when,a,b\n" + string.Concat(Enumerable.Range(0, 9).Select(i => $"2024-03-0{i + 1}T10:00:00.5+01:00,{i},-999\n"))),
            _ => Sample(name),
        };
    }

    private static byte[] Damage(byte[] good, Random random)
    {
        var bytes = good.ToArray();
        for (var edits = random.Next(1, 4); edits > 0 && bytes.Length > 8; edits--)
        {
            // Headers are near the start.
            var at = random.Next(Math.Min(bytes.Length - 4, random.Next(3) switch { 0 => 64, 1 => 600, _ => int.MaxValue }));
            var extreme = Extremes[random.Next(Extremes.Length)];
            switch (random.Next(8))
            {
                case 0: bytes = bytes[..at]; break;
                case 1: bytes = [.. bytes[..at], .. bytes[(at + random.Next(1, 5))..]]; break;
                case 2: bytes = [.. bytes[..at], .. Utf8($"{extreme}"), .. bytes[at..]]; break;
                case 3: BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(at), extreme); break;
                case 4: BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(at), extreme); break;
                case 5: BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(at & ~3), extreme); break;
                case 6: bytes[at] ^= (byte)(1 << random.Next(8)); break;
                default: bytes[at] = (byte)random.Next(256); break;
            }
        }

        return bytes;
    }

    private bool IsRead(byte[] bytes, string flags)
    {
        try
        {
            Assert.True(Channels(bytes, flags).TrueForAll(channel => Array.TrueForAll(channel.Samples, double.IsFinite)));
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
    }
}
