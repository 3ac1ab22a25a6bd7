using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Reads text or bytes as the tool would, with flags as a user types them, and keeps what the reader said.</summary>
public abstract class ReaderTest
{
    private readonly List<string> _notes = [];

    protected string Notes => string.Join('\n', _notes);

    protected static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    protected static void AssertRefused(Action read, params string[] words)
    {
        var message = Assert.Throws<BadInputException>(read).Message;
        Assert.All(words, word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    /// <summary>A test as "max/min/R cycles", with a + after a run-out.</summary>
    protected static string Show(FatigueTest test) =>
        $"{test.MaxStressMpa:G6}/{(test.HasMinStressMpa ? test.MinStressMpa : null):G6}"
        + $"/{(test.HasStressRatio ? test.StressRatio : null):G6} {test.Cycles:0.###}{(test.Runout ? "+" : "")}";

    protected static string Show(Stage stage) =>
        $"{stage.MaxStressMpa:G6}/{(stage.HasMinStressMpa ? stage.MinStressMpa : null):G6}"
        + $"/{(stage.HasStressRatio ? stage.StressRatio : null):G6} {stage.Cycles:0.###}";

    private protected static double[] ReadAll(SignalFile signal)
    {
        using (signal)
        {
            List<double> samples = [];
            var chunk = new double[1000];
            while (signal.Read(chunk) is > 0 and var count)
            {
                samples.AddRange(chunk.AsSpan(0, count));
            }

            return [.. samples];
        }
    }

    private protected ReadOptions Options(string flags = "", byte[]? input = null)
    {
        var command = new Command("read");
        var reading = new ReadFlags();
        reading.AddTo(command);
        var parsed = command.Parse([.. CommandLineParser.SplitCommandLine(flags)]);
        Assert.Empty(parsed.Errors);
        return reading.Read(parsed, _notes.Add) with { StandardInput = input is null ? null : new MemoryStream(input) };
    }

    protected string Tests(string text, string flags = "") => Tests(Utf8(text), flags);

    protected string Tests(byte[] bytes, string flags = "") =>
        string.Join(", ", TestTable.Read("-", Options(flags, bytes)).Items.Select(Show));

    protected double[] Signal(string text, string flags = "") => Signal(Utf8(text), flags);

    protected double[] Signal(byte[] bytes, string flags = "") => ReadAll(SignalFile.Open("-", Options(flags, bytes)));
}
