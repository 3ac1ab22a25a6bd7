using FatigueGrpc.Cli.Tests.Files;
using FatigueGrpc.Files;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Signals;

/// <summary>Reads every chosen channel of a file, and knows the made-up data that the sample files hold.</summary>
public abstract class SignalTest : ReaderTest
{
    protected static readonly double[] A = [.. Enumerable.Range(0, 300).Select(step => (step * 37 % 101) - 49.5)];
    protected static readonly double[] B = [.. Enumerable.Range(0, 300).Select(step => step * 13 % 47 * 2.0)];

    public static string SamplePath(string name) => Path.Combine(TestFiles.Root, "tests/FatigueGrpc.Cli.Tests/Signals/Samples", name);

    protected static byte[] Sample(string name) => File.ReadAllBytes(SamplePath(name));

    private protected static List<(SignalChannel Channel, double[] Samples)> ReadChannels(SignalFile signal)
    {
        using (signal)
        {
            var samples = signal.Channels.Select(_ => new List<double>()).ToList();
            while (signal.ReadBlock())
            {
                samples.Zip(signal.Channels).ToList().ForEach(pair => pair.First.AddRange(pair.Second.Samples.Span));
            }

            return [.. signal.Channels.Zip(samples, (channel, list) => (channel, list.ToArray()))];
        }
    }

    /// <summary>The bytes come from standard input, so only their content can tell the format.</summary>
    private protected List<(SignalChannel Channel, double[] Samples)> Channels(byte[] bytes, string flags = "--all-columns") =>
        ReadChannels(SignalFile.Open("-", Options(flags, bytes) with { AnyUnit = true }));

    private protected List<(SignalChannel Channel, double[] Samples)> Channels(string text, string flags = "--all-columns") =>
        Channels(Utf8(text), flags);
}
