using System.Text.Json;
using Dapper;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Storage;

/// <summary>Questions about many specimens at once, which read no checkpoint and compute no forecast.</summary>
internal sealed class SpecimenOverview(Database? database = null)
{
    public const string Tables = "fatigue_states AS state JOIN fatigue_details USING (specimen_id)";

    private const string Quiet = $"""
        SELECT specimen_id FROM {Tables}
        WHERE quiet_ms <= @longestMs AND outcome = 0 AND quiet_alarms = 0 AND load_position > quiet_position
            AND load_unix_ms + quiet_ms <= @now
        """;

    private static readonly SpecimenState[] States = [.. Enum.GetValues<SpecimenState>().Where(state => state != default)];

    private static readonly string Count = $"""
        SELECT coalesce(max(CASE WHEN outcome = 0 THEN life_used END), 0), coalesce(sum(life_alarms), 0), coalesce(sum(quiet_alarms), 0),
            {string.Join(", ", States.Select(state => $"count(CASE WHEN {SpecimenQuery.Condition(state)} THEN 1 END)"))}
        FROM {Tables}
        """;

    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <summary>The small changing part of these specimens, or of the first so many by id.</summary>
    public Task<List<SpecimenBrief>> BriefsAsync(IEnumerable<string>? ids, int limit, CancellationToken cancellationToken)
    {
        var sql = $"""
            SELECT specimen_id, revision, details_revision, load_position, load_unix_ms, life_used FROM fatigue_states
            {(ids is null ? "" : $"WHERE specimen_id IN {database.Required().Dialect.Ids}")} ORDER BY specimen_id LIMIT @limit
            """;
        return QueryAsync(
            sql,
            new { ids = JsonSerializer.Serialize(ids), limit },
            ((string Id, long Revision, long DetailsRevision, long Position, long LoadUnixMs, double? LifeUsed) row) =>
                new SpecimenBrief(row.Id, row.Revision, row.DetailsRevision, row.Position, row.LoadUnixMs, row.LifeUsed),
            cancellationToken);
    }

    /// <summary>The details of these specimens, each with the revision of its state.</summary>
    public Task<List<(string Id, long StateRevision, SpecimenDetails Details)>> DetailsAsync(
        IEnumerable<string> ids, CancellationToken cancellationToken) => QueryAsync(
        $"SELECT specimen_id, revision, details_revision, details FROM {Tables} WHERE specimen_id IN {database.Required().Dialect.Ids}",
        new { ids = JsonSerializer.Serialize(ids) },
        ((string Id, long Revision, long DetailsRevision, byte[] Details) row) =>
            (row.Id, row.Revision, new SpecimenDetails(row.DetailsRevision, Specimen.Parser.ParseFrom(row.Details))),
        cancellationToken);

    /// <summary>The specimens whose quiet alarm is due, among those whose quiet time is at most so long.</summary>
    public Task<List<string>> QuietAsync(TimeSpan longest, CancellationToken cancellationToken) =>
        QueryAsync(Quiet, new { now = Now, longestMs = (long)longest.TotalMilliseconds }, (string id) => id, cancellationToken);

    public Task<List<string>> WithoutLifeUsedAsync(CancellationToken cancellationToken) =>
        QueryAsync("SELECT specimen_id FROM fatigue_states WHERE life_used IS NULL", null, (string id) => id, cancellationToken);

    public Task<SpecimenCounts> CountAsync(CancellationToken cancellationToken) => database.Required().ReadAsync(
        async connection =>
        {
            await using var row = await connection.ExecuteReaderAsync(Count, new { now = Now });
            await row.ReadAsync(cancellationToken);
            return new SpecimenCounts(
                row.GetDouble(0),
                new Dictionary<AlarmKind, long> { [AlarmKind.LifeUsed] = row.GetInt64(1), [AlarmKind.Quiet] = row.GetInt64(2) },
                States.Index().ToDictionary(state => state.Item, state => row.GetInt64(3 + state.Index)));
        },
        cancellationToken);

    private Task<List<T>> QueryAsync<TRow, T>(string sql, object? values, Func<TRow, T> map, CancellationToken cancellationToken) =>
        database.Required().ReadAsync(
            async connection => (await connection.QueryAsync<TRow>(sql, values)).Select(map).ToList(), cancellationToken);
}

/// <summary>The small part of a specimen that changes whenever anything of it does.</summary>
internal sealed record SpecimenBrief(string Id, long Revision, long DetailsRevision, long Position, long LoadUnixMs, double? LifeUsed);

/// <summary>Totals over the whole database.</summary>
/// <param name="MostLifeUsed">Among the specimens without an outcome.</param>
/// <param name="RaisedAlarms">The alarms that are not acknowledged.</param>
/// <param name="Specimens">How many specimens are in each state.</param>
internal sealed record SpecimenCounts(
    double MostLifeUsed, IReadOnlyDictionary<AlarmKind, long> RaisedAlarms, IReadOnlyDictionary<SpecimenState, long> Specimens);
