using System.Buffers;
using System.Collections.Immutable;
using System.Text.Json;
using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Storage;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Server.LivePage;

/// <summary>
/// Sends a page the overview as server-sent events: all of it first, then once a second what has changed.
/// An event without changes tells the page that it is still connected.
/// </summary>
internal sealed class OverviewEvents(OverviewFeed feed, OpenStreams streams, DatabaseMonitor? database = null) : IResult
{
    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.ContentType = "text/event-stream";
        response.Headers["X-Accel-Buffering"] = "no";
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(httpContext.RequestAborted, streams.Draining);
        using var timer = new PeriodicTimer(OverviewFeed.Period);
        try
        {
            using var place = streams.Enter();
            ImmutableDictionary<string, OverviewRow> sent = [];
            do
            {
                // Without this, a frozen database would look like a stand where nothing changes.
                var rows = database is { IsUp: false } ? throw Database.Unavailable() : await feed.RowsAsync().WaitAsync(ending.Token);
                await SendAsync(response, json => WriteChanges(json, sent, rows), ending.Token);
                sent = rows;
            }
            while (!HttpMethods.IsHead(httpContext.Request.Method) && await timer.WaitForNextTickAsync(ending.Token));
        }
        catch (RpcException error)
        {
            await SendAsync(response, json => json.WriteString("error", error.Status.Detail), CancellationToken.None);
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // The page was closed, or the server is stopping and the page will connect again.
        }
    }

    private static async Task SendAsync(HttpResponse response, Action<Utf8JsonWriter> write, CancellationToken cancellationToken)
    {
        response.BodyWriter.Write("data: "u8);
        using (var json = new Utf8JsonWriter(response.BodyWriter))
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }

        await response.BodyWriter.WriteAsync("\n\n"u8.ToArray(), cancellationToken);
    }

    private static void WriteChanges(
        Utf8JsonWriter json, ImmutableDictionary<string, OverviewRow> sent, ImmutableDictionary<string, OverviewRow> rows)
    {
        // A screen's own clock may be hours off.
        json.WriteNumber("nowMs", DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        json.WriteBoolean("isCut", rows.Count == OverviewFeed.MaxRows);
        json.WriteStartArray("removed");
        foreach (var id in sent.Keys.Where(id => !rows.ContainsKey(id)))
        {
            json.WriteStringValue(id);
        }

        json.WriteEndArray();
        json.WriteStartArray("changed");
        foreach (var (id, row) in rows)
        {
            if (sent.GetValueOrDefault(id) is var before && !ReferenceEquals(before, row))
            {
                WriteRow(json, before, row);
            }
        }

        json.WriteEndArray();
    }

    private static void WriteRow(Utf8JsonWriter json, OverviewRow? before, OverviewRow row)
    {
        json.WriteStartObject();
        json.WriteString("id", row.Brief.Id);
        json.WriteNumber("lifeUsed", row.LifeUsed);
        json.WriteNumber("loadMs", row.Brief.LoadUnixMs);
        if (!ReferenceEquals(before?.Details, row.Details))
        {
            json.WritePropertyName("details");
            json.WriteRawValue(JsonFormatter.Default.Format(row.Details.Fields));
        }

        if (!ReferenceEquals(before?.Forecast, row.Forecast))
        {
            json.WritePropertyName("status");
            json.WriteRawValue(row.Forecast is null ? "{}" : JsonFormatter.Default.Format(row.Forecast.Status));
        }

        json.WriteEndObject();
    }
}
