using System.Collections.Immutable;
using System.Diagnostics;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.Server.Tracking;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.LivePage;

/// <summary>What the overview shows of a specimen.</summary>
/// <param name="Brief">Its life used and last load, always current.</param>
/// <param name="Details">Its group, labels, alarms and outcome, always current.</param>
/// <param name="Forecast">Its remaining life, which may be of an earlier position; null before the first.</param>
internal sealed record OverviewRow(SpecimenBrief Brief, SpecimenDetails Details, RowForecast? Forecast)
{
    public double LifeUsed => (Forecast?.Of == Brief ? Forecast.Status.Summary?.LifeUsed : null) ?? Brief.LifeUsed ?? 0;
}

/// <summary>The summary of a status, with the state that it was computed from and when.</summary>
internal sealed record RowForecast(SpecimenBrief Of, long Timestamp, LifeStatus Status);

/// <summary>
/// One overview of the specimens for all open pages. It is read again only after a change, and at most once a second,
/// so its cost does not grow with the number of pages.
/// </summary>
internal sealed class OverviewFeed(SpecimenOverview overview, SpecimenStore store, SpecimenReader reader, ChangeSignal changes)
{
    public const int MaxRows = 10_000;

    public static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    // Each forecast needs a read of its specimen, so on a large stand they take turns and leave time for the rigs.
    private static readonly TimeSpan ForecastBudget = TimeSpan.FromMilliseconds(100);

    private readonly Lock _lock = new();
    private ImmutableDictionary<string, OverviewRow> _rows = [];
    private Task<ImmutableDictionary<string, OverviewRow>>? _reading;
    private Task _change = Task.CompletedTask;
    private long _readAt;

    /// <summary>The rows by id. A row that has not changed is the same object as before.</summary>
    public Task<ImmutableDictionary<string, OverviewRow>> RowsAsync()
    {
        lock (_lock)
        {
            var age = Stopwatch.GetElapsedTime(_readAt);
            var isOutdated = _change.IsCompleted || age >= ChangeSignal.LongestWait || _reading?.IsFaulted == true
                || _rows.Values.Any(NeedsForecast);
            if (_reading is null || (_reading.IsCompleted && age >= Period * 0.9 && isOutdated))
            {
                (_change, _readAt, _reading) = (changes.Next, Stopwatch.GetTimestamp(), Task.Run(ReadAsync));
            }

            return _reading;
        }
    }

    private static bool NeedsForecast(OverviewRow row) => row.Forecast?.Of != row.Brief;

    // The longer a forecast has waited and the more life is used, the sooner it is made.
    private static double Urgency(OverviewRow row) =>
        (0.05 + row.LifeUsed) * (row.Forecast is { } last ? Stopwatch.GetElapsedTime(last.Timestamp).TotalSeconds : 1e6);

    // A revision starts at random, so a specimen that was created again under its id is far from the one before.
    private static bool IsSameSpecimen(SpecimenBrief before, SpecimenBrief now) => now.Revision - before.Revision is >= 0 and < 1L << 32;

    private async Task<ImmutableDictionary<string, OverviewRow>> ReadAsync()
    {
        await reader.FillLifeUsedAsync(CancellationToken.None);
        var rows = ImmutableDictionary.CreateBuilder<string, OverviewRow>();
        Dictionary<string, SpecimenBrief> withNewDetails = [];
        foreach (var brief in await overview.BriefsAsync(null, MaxRows, CancellationToken.None))
        {
            if (_rows.TryGetValue(brief.Id, out var row) && IsSameSpecimen(row.Brief, brief)
                && row.Details.Revision == brief.DetailsRevision)
            {
                rows[brief.Id] = row.Brief == brief ? row : row with { Brief = brief };
            }
            else
            {
                withNewDetails[brief.Id] = brief;
            }
        }

        var newDetails = withNewDetails.Count > 0 ? await overview.DetailsAsync(withNewDetails.Keys, CancellationToken.None) : [];
        foreach (var (id, _, details) in newDetails)
        {
            var brief = withNewDetails[id];
            rows[id] = new(brief, details, _rows.TryGetValue(id, out var row) && IsSameSpecimen(row.Brief, brief) ? row.Forecast : null);
        }

        var (start, waiting) = (Stopwatch.GetTimestamp(), rows.Values.Where(NeedsForecast).OrderByDescending(Urgency).ToList());
        foreach (var row in waiting.TakeWhile(_ => Stopwatch.GetElapsedTime(start) < ForecastBudget))
        {
            rows[row.Brief.Id] = row with { Forecast = new(row.Brief, Stopwatch.GetTimestamp(), await SummaryAsync(row.Brief.Id)) };
        }

        return _rows = rows.ToImmutable();
    }

    private async Task<LifeStatus> SummaryAsync(string id)
    {
        try
        {
            var status = reader.Resume(await store.FindAsync(id, CancellationToken.None) ?? throw SpecimenErrors.Deleted(id)).Status();
            return new() { Summary = status.Summary, SurvivorEstimate = status.Summary?.Failed == true ? status.SurvivorEstimate : null };
        }
        catch (RpcException error) when (error.StatusCode is StatusCode.DataLoss or StatusCode.NotFound)
        {
            // One damaged specimen must not hide the others. Its own view says what is wrong.
            return new() { Warnings = { new Warning { Message = error.Status.Detail } } };
        }
    }
}
