using FatigueGrpc.Client;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Figures;

/// <summary>The life used along a load that is applied once, found by asking for a status at intervals.</summary>
internal sealed class LoadTrace
{
    private const int Steps = 200;

    private readonly List<LifeStatus> statuses = [];
    private long samplesSent;
    private long nextStatus = 2;

    /// <summary>Opens a stream in the state that the request starts from, and answers samples only when asked.</summary>
    public static Task<LifeStream> OpenAsync(FatigueClient client, PredictLifeRequest request, CancellationToken cancellation) =>
        client.OpenLifeStreamAsync(
            new StreamLifeStart
            {
                Material = request.Material,
                Settings = request.Settings,
                Checkpoint = request.Checkpoint,
                StatusEverySamples = long.MaxValue,
            },
            cancellation);

    /// <summary>Sends a chunk of a signal. Its length is not known, so the statuses grow rarer as it goes on.</summary>
    public async Task SendAsync(LifeStream stream, ReadOnlyMemory<double> chunk, CancellationToken cancellation)
    {
        while (!chunk.IsEmpty)
        {
            var count = (int)Math.Min(chunk.Length, nextStatus - samplesSent);
            await stream.SendSamplesAsync(chunk[..count], cancellation);
            chunk = chunk[count..];
            samplesSent += count;
            if (samplesSent == nextStatus)
            {
                statuses.Add(await stream.GetStatusAsync(cancellation));
                nextStatus += Math.Max(4, samplesSent / (Steps / 4));
            }
        }
    }

    /// <summary>Applies stages in small pieces, which changes no result, up to the given cycle of the whole load.</summary>
    public async Task SendAsync(LifeStream stream, IEnumerable<Stage> stages, double lastCycle, CancellationToken cancellation)
    {
        statuses.Add(stream.Latest);
        var step = (lastCycle - stream.Latest.CyclesApplied) / Steps;
        foreach (var piece in step > 0 ? Pieces(stages, step).Take(Steps) : [])
        {
            await stream.SendStagesAsync(piece, cancellation);
            statuses.Add(await stream.GetStatusAsync(cancellation));
        }
    }

    /// <summary>One rule's points, up to its failure or the end of the load.</summary>
    public IEnumerable<TracePoint> Of(int rule, LifeStatus last) => statuses
        .TakeWhile(status => status.Outcomes[rule].Failure is null)
        .Append(last)
        .Select(status => Point(status.Outcomes[rule], status.Outcomes[rule].Failure?.Cycle ?? status.CyclesApplied));

    /// <summary>The points of the summary, up to its failure or the end of the load.</summary>
    public IEnumerable<TracePoint> OfSummary(LifeStatus last) => statuses
        .TakeWhile(status => status.Summary is { Failed: false })
        .Append(last)
        .Where(status => status.Summary is { HasLifeUsed: true })
        .Select(status => new TracePoint
        {
            CyclesApplied = status.Summary is { Failed: true, Total: { HasCycles: true } total } ? total.Cycles : status.CyclesApplied,
            LifeUsed = status.Summary.LifeUsed,
        });

    private static TracePoint Point(Outcome outcome, double cycles) => new()
    {
        CyclesApplied = cycles,
        LifeUsed = outcome.LifeUsed,
        ResidualTensileStrengthMpa = outcome.ResidualTensileStrengthMpa,
    };

    private static IEnumerable<List<Stage>> Pieces(IEnumerable<Stage> stages, double cyclesEach)
    {
        var (piece, room) = (new List<Stage>(), cyclesEach);
        foreach (var stage in stages)
        {
            for (var left = stage.Cycles; left > 0;)
            {
                piece.Add(new Stage(stage) { Cycles = Math.Min(left, room) });
                (left, room) = (left - piece[^1].Cycles, room - piece[^1].Cycles);
                if (room <= 0)
                {
                    yield return piece;
                    (piece, room) = ([], cyclesEach);
                }
            }
        }
    }
}
