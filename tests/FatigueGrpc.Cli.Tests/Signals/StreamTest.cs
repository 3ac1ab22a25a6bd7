using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.Server;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Cli.Tests.Signals;

/// <summary>Streams to a server of the test's own, and checks each specimen's load by an independent checksum.</summary>
public abstract class StreamTest : ToolTest, IAsyncLifetime
{
    private FatigueServer server = null!;

    protected FatigueClient Client { get; private set; } = null!;

    protected string[] Remote => ["--server", server.GrpcAddress.Authority];

    protected string Log => PathOf("log");

    public async Task InitializeAsync()
    {
        server = await StartAsync(0);
        Client = new FatigueClient(server.GrpcAddress);
    }

    public async Task DisposeAsync()
    {
        Client.Dispose();
        await server.DisposeAsync();
    }

    /// <summary>Samples with no period, so that no stretch of them is like another.</summary>
    protected static double[] Samples(int from, int to, int channel = 0) =>
        [.. Enumerable.Range(from, to - from).Select(i => Math.Round(12 + (6 * Math.Sin(((double)i * i) + channel)), 3))];

    protected static string Lines(int from, int to) => string.Concat(Samples(from, to).Select(sample => $"{Format.Exact(sample)}\n"));

    protected static string Rows(int from, int to) => string.Concat(
        Enumerable.Range(from, to - from).Select(i => $"{i / 10.0:F1},{Samples(i, i + 1)[0]},{Samples(i, i + 1, 1)[0]}\n"));

    protected string[] Stream(params string[] flags) => ["stream", Petg, Log, "--rule", "miner", .. Remote, .. flags];

    protected Task RestartServerAsync(Action meanwhile) => RestartServerAsync(() => Task.Run(meanwhile));

    protected async Task RestartServerAsync(Func<Task> meanwhile)
    {
        var port = server.GrpcAddress.Port;
        await server.DisposeAsync();
        await meanwhile();
        server = await StartAsync(port);
    }

    protected async Task<Specimen?> FindAsync(string id)
    {
        try
        {
            return (await Client.GetSpecimenAsync(new GetSpecimenRequest { SpecimenId = id })).Specimen;
        }
        catch (FatigueException error) when (error.StatusCode is StatusCode.NotFound or StatusCode.Unavailable)
        {
            return null;
        }
    }

    protected async Task AssertLoadAsync(string id, double[] samples)
    {
        var progress = (await FindAsync(id))?.Progress;
        var checksum = System.IO.Hashing.Crc32.HashToUInt32([.. samples.SelectMany(BitConverter.GetBytes)]);
        Assert.Equal((samples.Length, checksum), (progress?.Position, progress?.LoadCrc32));
    }

    private Task<FatigueServer> StartAsync(int port) =>
        FatigueServer.StartAsync(new() { Port = port, HttpPort = 0, DataFolder = PathOf("server"), Telemetry = false });

    /// <summary>A run of the tool that goes on until it is stopped.</summary>
    protected sealed class Following : IDisposable
    {
        private readonly StreamTest test;
        private readonly CancellationTokenSource interrupt = new();
        private readonly StringWriter output = new();
        private readonly StringWriter error = new();
        private readonly TextWriter sharedError;
        private readonly Task<int> run;

        public Following(StreamTest test, params string[] flags)
        {
            (this.test, sharedError) = (test, TextWriter.Synchronized(error));
            run = Task.Run(() => Tool.RunAsync(test.Stream(["--follow", .. flags]), new Terminal(output, sharedError), interrupt.Token));
        }

        private string Error
        {
            get
            {
                lock (sharedError)
                {
                    return error.ToString();
                }
            }
        }

        public async Task HasSentAsync(string id, double[] samples)
        {
            await Eventually.TrueAsync(async () => run.IsCompleted || (await test.FindAsync(id))?.Progress?.Position >= samples.Length);
            Assert.False(run.IsCompleted, Error);
            await test.AssertLoadAsync(id, samples);
        }

        public async Task HasSaidAsync(string words, int times = 1)
        {
            await Eventually.TrueAsync(() => run.IsCompleted || Error.Split(words).Length > times);
            Assert.Contains(words, Error);
        }

        public async Task<ToolRun> EndAsync() => new(await run.WaitAsync(Eventually.Patience), output.ToString(), Error);

        public async Task<ToolRun> StopAsync()
        {
            await interrupt.CancelAsync();
            var ended = await EndAsync();
            Assert.True(ended.Status == 0, ended.Error);
            return ended;
        }

        public void Dispose()
        {
            interrupt.Cancel();
            Task.WaitAny([run], Eventually.Patience);
            interrupt.Dispose();
        }
    }
}
