using System.Runtime.CompilerServices;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

internal static class LifeFigures
{
    public const string DamageAxis = "Damage (no unit)";
    public const string CyclesAxis = "Cycles applied";

    /// <summary>The path where the load is a few stages, then damage and residual strength. A signal brings its own trace.</summary>
    public static async IAsyncEnumerable<Figure> DrawAsync(
        FatigueClient client, PredictLifeRequest request, LifeStatus status, LoadTrace trace,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (!request.Repeat && request.Loads is [{ Stages.Stages: var stages }])
        {
            if (await PathFigure.DrawAsync(client, request, status, cancellation) is { } path)
            {
                yield return path;
            }

            await using var stream = await LoadTrace.OpenAsync(client, request, cancellation);
            var lastCycle = status.Outcomes.Max(outcome => outcome.Failure?.Cycle ?? status.CyclesApplied);
            await trace.SendAsync(stream, stages, lastCycle, cancellation);
            await stream.CompleteAsync(cancellation);
        }

        var traces = status.Outcomes.Select((outcome, i) => (request.Repeat ? outcome.Trace : trace.Of(i, status)).ToList()).ToList();
        var damage = new Figure(
            "Damage against cycles",
            "Each rule has its own measure of damage, and fails the part at its own value. A cross is a failure.",
            Scale.Linear(CyclesAxis, from: 0),
            Scale.Linear(DamageAxis, from: 0));
        yield return WithLines(damage, status, traces, (_, point) => point.Damage);
        if (status.Outcomes.Any(outcome => outcome.HasResidualTensileStrengthMpa))
        {
            var strength = new Figure(
                "Residual strength against cycles",
                "The tension that would break the part at once, by the rules that know it. A cross is a failure.",
                Scale.Linear(CyclesAxis, from: 0),
                Scale.Linear("Residual tensile strength (MPa)", from: 0));
            yield return WithLines(
                strength, status, traces, (outcome, point) =>
                    outcome.HasResidualTensileStrengthMpa ? point.ResidualTensileStrengthMpa : null);
        }
    }

    private static Figure WithLines(
        Figure figure, LifeStatus status, List<List<TracePoint>> traces, Func<Outcome, TracePoint, double?> value)
    {
        foreach (var (index, outcome) in status.Outcomes.Index())
        {
            var points = traces[index].Where(point => value(outcome, point) is not null)
                .Select(point => new DataPoint(point.CyclesApplied, value(outcome, point)!.Value)).ToList();
            if (points.Count > 0)
            {
                figure.Line(EnumName.Of(outcome.Rule), Palette.At(index), points);
                figure.Failures(null, Palette.At(index), outcome.Failure is null ? [] : [points[^1]]);
            }
        }

        return figure;
    }
}
