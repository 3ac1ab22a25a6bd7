using System.Diagnostics.Metrics;
using FatigueGrpc.Server.Admission;
using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Scheduling;
using FatigueGrpc.Server.Storage;
using Grpc.Core;

namespace FatigueGrpc.Server.Telemetry;

/// <summary>The server's own metrics. None is labelled by specimen, so their number does not grow with the rigs.</summary>
internal sealed class ServerMetrics
{
    public const string Name = "FatigueGrpc";

    private readonly Counter<long> _failedCalls;
    private readonly Counter<long> _storedLoad;
    private readonly Counter<long> _storedStates;
    private readonly Histogram<double> _commitSeconds;

    public ServerMetrics(IMeterFactory factory, OpenStreams streams, Turns turns, ServerMemory memory, DatabaseMonitor? database = null)
    {
        var meter = Meter = factory.Create(Name);
        meter.CreateObservableGauge("fatigue.streams.open", () => streams.Count, description: "Streaming calls that are open.");
        meter.CreateObservableGauge("fatigue.heavy_calls.running", () => turns.Running, description: "Long calculations that are running.");
        meter.CreateObservableGauge(
            "fatigue.heavy_calls.queued", () => turns.Waiting, description: "Long calculations that are waiting for a turn.");
        meter.CreateObservableGauge(
            "fatigue.memory.reserved", () => memory.Reserved, unit: "By", description: "Memory that is reserved for calls in progress.");
        meter.CreateObservableGauge(
            "fatigue.memory.budget", () => memory.Budget, unit: "By", description: "The most that can be reserved.");
        meter.CreateObservableGauge(
            "fatigue.database.up", () => database is { IsUp: true } ? 1 : 0, description: "1 while the database can be used.");
        _failedCalls = meter.CreateCounter<long>("fatigue.calls.failed", description: "Calls that ended with an error, by status.");
        _storedLoad = meter.CreateCounter<long>("fatigue.load.stored", description: "Samples and stages that were durably applied.");
        _storedStates = meter.CreateCounter<long>("fatigue.states.stored", description: "Specimen states that were written.");
        _commitSeconds = meter.CreateHistogram<double>(
            "fatigue.commit.duration",
            unit: "s",
            description: "The time that a group commit took.",
            advice: new() { HistogramBucketBoundaries = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5] });
    }

    /// <summary>For the parts of the server that have instruments of their own.</summary>
    public Meter Meter { get; }

    public void CallFailed(StatusCode code) => _failedCalls.Add(1, new KeyValuePair<string, object?>("status", code.ToString()));

    public void GroupCommitted(TimeSpan duration) => _commitSeconds.Record(duration.TotalSeconds);

    public void StateStored(long addedLoad)
    {
        _storedStates.Add(1);
        _storedLoad.Add(addedLoad);
    }
}
