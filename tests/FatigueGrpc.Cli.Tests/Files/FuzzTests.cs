using System.Text;
using FatigueGrpc.Files;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Damages good files at random. Whatever comes of it must be a result of finite numbers or a refusal, in little memory.</summary>
public sealed class FuzzTests : ReaderTest
{
    private const long MostAllocatedBytes = 64 << 20;

    // FATIGUE_FUZZ_ROUNDS asks for a longer search than a test run should take.
    private static readonly int Rounds =
        int.TryParse(Environment.GetEnvironmentVariable("FATIGUE_FUZZ_ROUNDS"), out var rounds) ? rounds : 400;

    private static readonly string[] Splinters =
    [
        "\"", ",", ";", "\t", " ", "\n", "\r", ".", "-", "e", "#", ">", "[", ")", "=", ":", "\0", "σ", "²", "−", "\uFEFF", "NaN", "1e999",
        "1e308", "0", "2147483647", "99999999999", "static", "max", "N", "ksi", "{", "}", "null", "\\ud800", "\n\n",
    ];

    public static TheoryData<string> Kinds => ["tests", "stages", "backtest", "signal", "spaces", "rpc", "raw", "workbook", "material"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_damaged_file_is_read_or_refused(string kind)
    {
        var (good, flags) = GoodFile(kind);
        Assert.True(IsRead(kind, good, flags));
        var refused = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var damaged = Damage(good, new Random(seed));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => refused += IsRead(kind, damaged, flags) ? 0 : 1);
            Assert.True(error is null, $"Seed {seed}: {error}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MostAllocatedBytes, $"Seed {seed} took too much memory.");
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }

    [Theory]
    [InlineData('1')]
    [InlineData(',')]
    public void An_endless_line_is_refused_without_being_read_to_its_end(char letter)
    {
        var options = Options(input: Utf8(new string(letter, 20_000_000)));
        var before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(() => SignalFile.Open("-", options), "longer than");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
    }

    private static (byte[] Bytes, string Flags) GoodFile(string kind) => kind switch
    {
        "tests" => (Utf8("Batch 7\n\nσmax [MPa];Smin;R;Nf;Runout\n;MPa;-;cycles\n"
            + "241,5;24,15;0,1;116.159;no\n632;;static;;\n90;9;0,1;>1e7;yes\nDry\n"), ""),
        "stages" => (Utf8("amplitude,mean,log10_cycles,\"note\"\n90,110,4,\"a, b\"\n80.5,-10,3.5,\n"), ""),
        "backtest" => (Utf8(string.Join('\n', File.ReadLines(TestFiles.Example("alclad-stages.csv")).Take(7))), ""),
        "signal" =>
            (Encoding.Unicode.GetBytes("\uFEFFTime\tForce\ns\tkN\n0.0\t1.5\n0.1\t-2\n\nTime\tForce\ns\tkN\n0.2\t3e0\n"), "--area 70"),
        "spaces" => (Utf8("# time [s]  stress\n" + string.Concat(Enumerable.Range(0, 300).Select(i => $"{i}.5  {i % 7}\n"))), ""),
        "rpc" => (RpcFile.Write([[1, 2, 3], [4, 5, 6]]), "--column 2"),
        "raw" => ([.. new[] { 1.5f, -2f, 3e30f }.SelectMany(BitConverter.GetBytes)], "--format f32"),
        "workbook" => (Workbook.Write(new Workbook.Sheet("Tests", [["Smax", "Nf"], [200, 5000]])), ""),
        _ => (File.ReadAllBytes(TestFiles.Example("alclad.json")), ""),
    };

    private static byte[] Damage(byte[] good, Random random)
    {
        var bytes = good.ToList();
        for (var edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            // Half of the edits go to where an RPC III header keeps its values.
            var at = bytes.Count > 4096 && random.Next(2) == 0 ? (128 * random.Next(18)) + 32 : random.Next(bytes.Count);
            var length = Math.Min(random.Next(1, 12), bytes.Count - at);
            var splinter = Utf8(Splinters[random.Next(Splinters.Length)]);
            bytes = random.Next(6) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[(at + length)..]],
                2 => [.. bytes[..at], .. splinter, .. bytes[at..]],
                3 => [.. bytes[..at], .. splinter, .. bytes.Skip(at + splinter.Length)],
                4 => [.. bytes[..(at + length)], .. bytes[at..]],
                _ => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            };
        }

        return [.. bytes];
    }

    private static IEnumerable<double> Numbers(V1.Stage stage) => [stage.MaxStressMpa, stage.MinStressMpa, stage.StressRatio, stage.Cycles];

    private static IEnumerable<double> Numbers(string kind, ReadOptions options) => kind switch
    {
        "tests" or "workbook" or "material" => MaterialInput.Read("-", options).Tests?.Items
            .SelectMany(test => new[] { test.MaxStressMpa, test.MinStressMpa, test.StressRatio, test.Cycles }) ?? [],
        "backtest" => BacktestTable.Read("-", null, options).Tests.Items
            .SelectMany(test => (test.Stages ?? test.RepeatedStages).Stages).SelectMany(Numbers),
        _ => LoadFile.Open("-", options) switch
        {
            StageFile stages => stages.Stages.Items.SelectMany(Numbers),
            var signal => ReadAll((SignalFile)signal),
        },
    };

    private bool IsRead(string kind, byte[] bytes, string flags)
    {
        try
        {
            Assert.All(Numbers(kind, Options(flags, bytes)), number => Assert.True(double.IsFinite(number)));
            return true;
        }
        catch (BadInputException)
        {
            return false;
        }
    }
}
