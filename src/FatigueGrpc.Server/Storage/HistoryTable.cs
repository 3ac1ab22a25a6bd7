using System.Data.Common;
using System.Numerics;
using Dapper;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Server.Storage;

/// <summary>
/// Damage histories of bounded size. The positions so far fall into at most 256 equal spans, and each span keeps its first point.
/// When the load outgrows them the spans double, so a history depends on the messages alone, and not on when they were committed.
/// </summary>
internal static class HistoryTable
{
    public const int MaxPoints = 256;

    private const int SamplesBetweenForecasts = 4096;

    private const string Thin = """
        DELETE FROM fatigue_history WHERE specimen_id = $1 AND load_position NOT IN
            (SELECT min(load_position) FROM fatigue_history WHERE specimen_id = $1 GROUP BY load_position / $2)
        """;

    /// <summary>Whether a message from one position to another is the first to end in its span.</summary>
    public static bool TakesPoint(long from, long to) => from == 0 || from / Span(to) != to / Span(to);

    /// <summary>
    /// Whether that point is worth a forecast. At the start of a test every short message makes a point, so only some are.
    /// It depends on the positions alone, so that a restart of the server changes no history.
    /// </summary>
    public static bool TakesForecast(long from, long to) =>
        from == 0 || Span(to) >= SamplesBetweenForecasts || from / SamplesBetweenForecasts != to / SamplesBetweenForecasts;

    public static async Task AddAsync(Database database, DbTransaction transaction, IReadOnlyList<SpecimenCommit> commits)
    {
        List<object[]> points = [], outgrown = [];
        foreach (var commit in commits)
        {
            points.AddRange(commit.Points.Select(point => new object[] { commit.SpecimenId, point.Position, point.ToByteArray() }));
            if (Span(commit.State.Position) != Span(commit.FromPosition))
            {
                outgrown.Add([commit.SpecimenId, Span(commit.State.Position)]);
            }
        }

        if (points.Count > 0)
        {
            await database.InsertAsync(transaction, "fatigue_history", points);
        }

        if (outgrown.Count > 0)
        {
            await database.ExecuteEachAsync(transaction, Thin, outgrown);
        }
    }

    /// <summary>The points up to a position, which leaves out those committed since the state was read.</summary>
    public static async Task<List<HistoryPoint>> ReadAsync(DbConnection connection, string id, long position)
    {
        var rows = await connection.QueryAsync<byte[]>(
            "SELECT point FROM fatigue_history WHERE specimen_id = @id AND load_position <= @position ORDER BY load_position",
            new { id, position });
        return [.. rows.Select(bytes => HistoryPoint.Parser.ParseFrom(bytes))];
    }

    private static long Span(long position) => (long)BitOperations.RoundUpToPowerOf2((ulong)(position / MaxPoints) + 1);
}
