using System.Diagnostics;
using System.Text.Json;
using FatigueGrpc.Client;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Benchmarks.Soak;

/// <summary>A rig in one of the three SDKs. It sends 100 seeded samples ten times a second.</summary>
internal sealed class Rig(string sdk, string route, int seed)
{
    public static readonly TimeSpan AcknowledgementTimeout = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _messages;
    private int _reconnections;

    public string Id => $"{sdk}-{route}";

    public Task Opened => _opened.Task;

    public int Reconnections => _reconnections;

    /// <summary>The messages that the rig has been given, again.</summary>
    public IEnumerable<double[]> Sent => Signal().Take(_messages);

    /// <summary>Feeds the specimen until told to stop, and waits until all is stored. Returns why the rig ended early, if it did.</summary>
    public async Task<string?> RunAsync(Uri address, CancellationToken stopping)
    {
        try
        {
            await (sdk == "dotnet" ? RunHereAsync(address, stopping) : RunScriptAsync(address, stopping));
            return null;
        }
        catch (Exception error) when (error is FatigueException or IOException or TimeoutException)
        {
            return $"The rig {Id} ended after {_messages} messages: {error.Message}";
        }
        finally
        {
            _opened.TrySetResult();
        }
    }

    // Noise from 20 to 100 MPa damages Alclad without breaking it.
    private IEnumerable<double[]> Signal()
    {
        var random = new Random(seed);
        while (true)
        {
            yield return [.. Enumerable.Range(0, 100).Select(_ => 20 + (random.Next(320) / 4.0))];
        }
    }

    private async Task FeedAsync(Func<double[], Task> send, CancellationToken stopping)
    {
        _opened.SetResult();
        using var clock = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        foreach (var samples in Signal().TakeWhile(_ => !stopping.IsCancellationRequested))
        {
            await send(samples).WaitAsync(Eventually.Patience, CancellationToken.None);
            _messages++;
            await clock.WaitForNextTickAsync(CancellationToken.None);
        }
    }

    private async Task RunHereAsync(Uri address, CancellationToken stopping)
    {
        using var client = new FatigueClient(
            address,
            new() { AcknowledgementTimeout = AcknowledgementTimeout, Reconnecting = _ => Interlocked.Increment(ref _reconnections) });
        await using var rig = await client.OpenRigStreamAsync(Id, RigStart.AtEnd, CancellationToken.None);
        await FeedAsync(samples => rig.SendSamplesAsync(samples, CancellationToken.None), stopping);
        await rig.CompleteAsync(CancellationToken.None).WaitAsync(Eventually.Patience, CancellationToken.None);
    }

    // The script reads a message from each line, and prints a line when it has opened its stream and at each reconnection.
    private async Task RunScriptAsync(Uri address, CancellationToken stopping)
    {
        var (program, script) = sdk == "node" ? ("node", "rig.mjs") : (Environment.GetEnvironmentVariable("PYTHON") ?? "python3", "rig.py");
        var path = Path.Combine(TestFiles.Root, "tests", "FatigueGrpc.Benchmarks", "Soak", script);
        using var process = Process.Start(
            new ProcessStartInfo(program, [path, address.GetLeftPart(UriPartial.Authority), Id, $"{AcknowledgementTimeout.TotalSeconds}"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["PYTHONPATH"] = Path.Combine(TestFiles.Root, "clients", "python", "src") },
            })!;
        var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        try
        {
            await process.StandardOutput.ReadLineAsync(CancellationToken.None);
            var reconnections = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
            await FeedAsync(samples => process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(samples)), stopping);
            process.StandardInput.Close();
            await process.WaitForExitAsync(CancellationToken.None).WaitAsync(Eventually.Patience, CancellationToken.None);
            _reconnections = (await reconnections).Count('\n');
        }
        catch (IOException)
        {
            // The script has ended, and its own error says why.
        }
        finally
        {
            process.Kill();
            await process.WaitForExitAsync(CancellationToken.None);
        }

        if (process.ExitCode != 0)
        {
            throw new IOException(await errors);
        }
    }
}
