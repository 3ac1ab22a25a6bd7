using FatigueGrpc.Cli.Tests.Signals;
using FatigueGrpc.Client;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Cli.Tests;

/// <summary>Without a server or a data folder the tool calls the services directly, which must look just like a server.</summary>
public sealed class DirectCallTests : StreamTest
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [Theory]
    [InlineData(0, "strength @tensile-tests.csv --frequency 5")]
    [InlineData(0, "fit @petg-tests.csv --list")]
    [InlineData(0, "compare @petg-tests.csv --model kim-zhang basquin")]
    [InlineData(0, "exponent @alclad.json")]
    [InlineData(0, "curve @alclad.json --mean-stress 50 --amplitude 100")]
    [InlineData(0, "staircase @steel-staircase.csv")]
    [InlineData(0, "library")]
    [InlineData(0, "predict @petg-tests.csv @high-low.csv")]
    [InlineData(0, "predict @petg.json @spectrum.csv --repeat")]
    [InlineData(0, "predict dnv-2016:D @girder-gauges.csv --all-columns --modulus 210000")]
    [InlineData(0, "backtest @alclad.json @alclad-stages.csv")]
    [InlineData(0, "count @spectrum.csv --list")]
    [InlineData(0, "del @wind --all-columns --slope 4 --design-life 20 --wind-mean 8.5 --cut-in 3 --cut-out 25")]
    [InlineData(2, "predict en1993-2005:71 @high-low.csv --rule iso-damage")]
    [InlineData(2, "predict en1993-2005:71 @spectrum.csv --survival-probability 0.9")]
    [InlineData(2, "predict @petg.json @spectrum.csv --scale 1e308")]
    public async Task A_command_says_the_same_as_through_a_server(int status, string command)
    {
        string[] args = [.. command.Split(' ').Select(word => word is ['@', .. var name] ? TestFiles.Example(name) : word), "--json"];

        var (direct, served) = (await RunAsync(args), await RunAsync([.. args, .. Remote]));

        // The file is read while the call runs, so how many notes come before an error is a matter of timing.
        string[] Said(ToolRun run) =>
            [.. run.Error.Split('\n').Where(line => status == 0 || line.StartsWith("error", StringComparison.Ordinal)).Order()];
        Assert.Equal((status, status, served.Output), (direct.Status, served.Status, direct.Output));
        Assert.Equal(Said(served), Said(direct));
    }

    [Fact]
    public async Task A_refusal_ends_a_signal_that_would_never_end()
    {
        await using var direct = Connection.Direct();

        var error = await Assert.ThrowsAsync<FatigueException>(
            () => direct.Client.CountCyclesAsync(new(), Endless(badChunk: 50)).CountAsync().AsTask().WaitAsync(Patience));

        Assert.Equal(StatusCode.InvalidArgument, error.StatusCode);
        Assert.Contains("samples", Assert.Single(error.FieldErrors).Field);
    }

    [Fact]
    public async Task Cancelling_ends_a_stream_and_a_long_call()
    {
        await using var direct = Connection.Direct();
        using var cancel = new CancellationTokenSource();
        Task[] calls =
        [
            direct.Client.CountCyclesAsync(new(), Endless(badChunk: -1), cancel.Token).CountAsync().AsTask(),
            direct.Client.BacktestAsync(HeavyLoads.LongBacktest(), cancel.Token),
        ];

        cancel.CancelAfter(100);

        foreach (var call in calls)
        {
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => call.WaitAsync(Patience));
        }
    }

    [Fact]
    public async Task A_request_has_a_servers_limit_of_size()
    {
        await using var direct = Connection.Direct();
        var request = new PredictLifeRequest { Checkpoint = UnsafeByteOperations.UnsafeWrap(new byte[128 << 20]) };

        var error = await Assert.ThrowsAsync<FatigueException>(() => direct.Client.PredictLifeAsync(request));

        Assert.Equal(StatusCode.ResourceExhausted, error.StatusCode);
        Assert.Contains("134,217,728 bytes", error.Message);
    }

    private static async IAsyncEnumerable<ReadOnlyMemory<double>> Endless(long badChunk)
    {
        for (var chunk = 0L; ; chunk++)
        {
            yield return new[] { 1, chunk == badChunk ? double.NaN : -1 };
        }
    }
}
