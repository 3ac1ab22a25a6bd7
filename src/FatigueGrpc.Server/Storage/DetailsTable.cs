using System.Data.Common;
using Dapper;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Server.Storage;

/// <summary>
/// Writes a specimen's details. The message is what is read back; the other columns and the table of labels repeat parts of it
/// for SQL to search. The lock on the specimen's state guards them all.
/// </summary>
internal static class DetailsTable
{
    private const string Upsert = """
        INSERT INTO fatigue_details VALUES (@id, @Group, @outcome, @lifeAlarms, @quietAlarms, @quietMs, @quietPosition, @bytes)
        ON CONFLICT (specimen_id) DO UPDATE SET
            group_name = @Group, outcome = @outcome, life_alarms = @lifeAlarms, quiet_alarms = @quietAlarms, quiet_ms = @quietMs,
            quiet_position = @quietPosition, details = @bytes
        """;

    public static Task WriteAsync(DbTransaction transaction, string id, Specimen details)
    {
        var raised = details.Alarms.Where(alarm => alarm.AcknowledgeTime is null).ToList();
        var values = new
        {
            id,
            details.Group,
            outcome = (long)(details.Outcome?.Kind ?? SpecimenOutcomeKind.Unspecified),
            lifeAlarms = raised.LongCount(alarm => alarm.Kind == AlarmKind.LifeUsed),
            quietAlarms = raised.LongCount(alarm => alarm.Kind == AlarmKind.Quiet),
            quietMs = details.AlarmSettings is { HasQuietSeconds: true } settings
                ? (long?)Math.Ceiling(1000 * settings.QuietSeconds)
                : null,
            quietPosition = details.Alarms.LastOrDefault(alarm => alarm.Kind == AlarmKind.Quiet)?.Position ?? 0,
            bytes = details.ToByteArray(),
        };
        return transaction.Connection!.ExecuteAsync(Upsert, values, transaction);
    }

    public static Task AddLabelsAsync(Database database, DbTransaction transaction, string id, Specimen details) =>
        details.Labels.Count == 0
            ? Task.CompletedTask
            : database.InsertAsync(
                transaction, "fatigue_labels", [.. details.Labels.Select(label => new object[] { id, label.Key, label.Value })]);
}
