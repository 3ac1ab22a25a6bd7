using System.Diagnostics.Metrics;
using System.Text.Json;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.Server.Telemetry;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tracking;

/// <summary>The metrics and log of alarms and specimens. No metric is labelled by specimen or group, so their number is fixed.</summary>
internal sealed partial class StandTelemetry
{
    private readonly ILogger _logger;
    private readonly Counter<long> _raised;
    private volatile SpecimenCounts? _counts;

    public StandTelemetry(ServerMetrics metrics, ILogger<StandTelemetry> logger)
    {
        _logger = logger;
        _raised = metrics.Meter.CreateCounter<long>("fatigue.alarms.raised", description: "Alarms that this server has raised, by kind.");
        metrics.Meter.CreateObservableGauge(
            "fatigue.alarms.unacknowledged",
            () => Each(_counts?.RaisedAlarms, "kind"),
            description: "Alarms in the whole database that are not acknowledged, by kind.");
        metrics.Meter.CreateObservableGauge(
            "fatigue.specimens", () => Each(_counts?.Specimens, "state"), description: "Specimens in the whole database, by state.");
        metrics.Meter.CreateObservableGauge(
            "fatigue.life_used.max",
            IEnumerable<Measurement<double>> () => _counts is { } counts ? [new(counts.MostLifeUsed)] : [],
            description: "The largest life used among the specimens without an outcome.");
    }

    /// <summary>The gauges keep these values while the database is down, so that an outage clears no alert.</summary>
    public void Counted(SpecimenCounts counts) => _counts = counts;

    public void AlarmsRaised(string id, Specimen before, Specimen after)
    {
        foreach (var alarm in after.Alarms.Skip(before.Alarms.Count))
        {
            _raised.Add(1, Label("kind", alarm.Kind));
            AlarmRaised(id, alarm.Number, alarm.Message);
        }
    }

    [LoggerMessage(101, LogLevel.Error, "The check for quiet rigs failed")]
    public partial void CheckFailed(Exception error);

    private static IEnumerable<Measurement<long>> Each<T>(IReadOnlyDictionary<T, long>? counts, string label)
        where T : Enum =>
        counts?.Select(count => new Measurement<long>(count.Value, Label(label, count.Key))) ?? [];

    private static KeyValuePair<string, object?> Label(string name, Enum value) =>
        new(name, JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));

    [LoggerMessage(100, LogLevel.Warning, "Specimen {SpecimenId} raised alarm {Number}: {Alarm}")]
    private partial void AlarmRaised(string specimenId, int number, string alarm);
}
