using FatigueGrpc.Cli.Output;
using FatigueGrpc.Testing;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Tests;

/// <summary>What one run of the tool left behind.</summary>
public sealed record ToolRun(int Status, string Output, string Error)
{
    /// <summary>Standard output with its lines joined, to look for a sentence wherever it was wrapped.</summary>
    public string Prose => Output.ReplaceLineEndings(" ");
}

/// <summary>Runs the whole tool, with the real services and a folder of the test's own.</summary>
public abstract class ToolTest : IDisposable
{
    protected static readonly string Alclad = TestFiles.Example("alclad.json");
    protected static readonly string Petg = TestFiles.Example("petg.json");
    protected static readonly string PetgTests = TestFiles.Example("petg-tests.csv");
    protected static readonly string HighLow = TestFiles.Example("high-low.csv");
    protected static readonly string Spectrum = TestFiles.Example("spectrum.csv");

    protected DirectoryInfo Folder { get; } = Directory.CreateTempSubdirectory("fatigue-tool-");

    public void Dispose()
    {
        Folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static async Task<ToolRun> RunAsync(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var status = await Tool.RunAsync(args, new Terminal(output, TextWriter.Synchronized(error)), CancellationToken.None);
        return new ToolRun(status, output.ToString(), error.ToString());
    }

    protected static async Task<ToolRun> SucceedAsync(params string[] args)
    {
        var run = await RunAsync(args);
        Assert.True(run.Status == 0, run.Error);
        return run;
    }

    /// <summary>Parses strictly, so this also shows that standard output holds the message and nothing else.</summary>
    protected static async Task<T> JsonAsync<T>(params string[] args)
        where T : IMessage, new() => JsonParser.Default.Parse<T>((await SucceedAsync([.. args, "--json"])).Output);

    /// <summary>The error of a run that must end as bad input, with no answer.</summary>
    protected static async Task<string> RefusalAsync(params string[] args)
    {
        var run = await RunAsync(args);
        Assert.True(run is { Status: 2, Output: "" }, run.ToString());
        return Assert.Single(run.Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
    }

    protected string PathOf(string name) => Path.Combine(Folder.FullName, name);

    protected string Write(string name, params IEnumerable<string> lines)
    {
        File.WriteAllLines(PathOf(name), lines);
        return PathOf(name);
    }

    protected string Stages(params IEnumerable<string> rows) => Write("load.csv", ["max_stress_mpa,stress_ratio,cycles", .. rows]);

    protected string Signal(params IEnumerable<double> samples) => Write("signal.csv", ["stress_mpa", .. samples.Select(Format.Exact)]);
}
