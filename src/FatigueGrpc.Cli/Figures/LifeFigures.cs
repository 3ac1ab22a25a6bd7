using System.Runtime.CompilerServices;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Cli.Predictions;
using FatigueGrpc.Client;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>The figures of one prediction, in the order of the report.</summary>
internal static class LifeFigures
{
    public const string DamageAxis = "Damage (no unit)";
    public const string CyclesAxis = "Cycles applied";
    public const string LifeUsedAxis = "Life used (%)";

    private static readonly Look BestEstimate = Palette.At(6) with { Line = LineStyle.Solid };

    public static async IAsyncEnumerable<Figure> DrawAsync(
        FatigueClient client, PredictedLife life, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (request, status) = (life.Request, life.Status);
        Func<Task<Figure?>> path = () => life.Stages is null || request.Repeat
            ? Task.FromResult<Figure?>(null)
            : PathFigure.DrawAsync(client, request, status, cancellation);
        var trace = new Lazy<Task<LoadTrace?>>(() => TraceAsync(client, life, cancellation));
        Func<Task<Figure?>> lifeUsed = async () => LifeUsed(life, await trace.Value);
        Func<Task<Figure?>> strength = async () => ResidualStrength(life, await trace.Value);
        Func<Task<Figure?>> load = () => Task.FromResult(LoadFigure.Draw(request, life.Envelope));
        Func<Task<Figure?>> spectrum = () => SpectrumFigures.ExceedanceAsync(client, request, status, cancellation);
        Func<Task<Figure?>> damage = () => Task.FromResult(SpectrumFigures.DamageByRange(request.Material, status));

        // Under Miner's rule alone the order of the cycles does not matter, and the spectrum tells the most.
        Func<Task<Figure?>>[] figures = status.DesignCheck is null && life.Spectrum is null
            ? [path, lifeUsed, load, spectrum, damage, strength]
            : [spectrum, damage, load, lifeUsed, strength];
        foreach (var draw in figures)
        {
            if (await draw() is { } figure)
            {
                yield return figure;
            }
        }
    }

    private static async Task<LoadTrace?> TraceAsync(FatigueClient client, PredictedLife life, CancellationToken cancellation)
    {
        if (life.Request.Repeat || life.Stages is null)
        {
            return life.Trace;
        }

        var trace = new LoadTrace();
        await using var stream = await LoadTrace.OpenAsync(client, life.Request, cancellation);
        var lastCycle = life.Status.Outcomes.Max(outcome => outcome.Failure?.Cycle ?? life.Status.CyclesApplied);
        await trace.SendAsync(stream, life.Stages.Items, lastCycle, cancellation);
        await stream.CompleteAsync(cancellation);
        return trace;
    }

    private static Figure? LifeUsed(PredictedLife life, LoadTrace? trace)
    {
        var (status, isDesignCheck) = (life.Status, life.Status is { DesignCheck: not null, Outcomes: [{ Rule: Rule.Miner }] });
        if (trace is null && (!life.Request.Repeat || isDesignCheck))
        {
            return null;
        }

        var figure = new Figure(
            $"Life used: {SpectrumFigures.CurveName(life.Request.Material)}",
            isDesignCheck
                ? "The life ends at 100 %, where the damage sum reaches the allowed sum."
                : "Life used is 0 % for a new part and 100 % at the predicted failure, which a cross marks. It is measured against "
                    + "the life under the load of that moment, so it can jump when the load changes."
                    + (status.Summary is { Rule: Rule.Unspecified, Continuation: Continuation.Repeat } && trace is not null
                        ? " The best estimate assumes that the whole load so far repeats."
                        : ""),
            Scale.Linear(CyclesAxis, from: 0),
            Scale.Linear(LifeUsedAxis, from: 0));
        if (!isDesignCheck)
        {
            AddRules(figure, life, trace, (_, point) => point.HasLifeUsed ? 100 * point.LifeUsed : null);
        }

        if (trace is not null && (isDesignCheck || status.Summary is { Rule: Rule.Unspecified }))
        {
            var points = trace.OfSummary(status).Select(point => new DataPoint(point.CyclesApplied, 100 * point.LifeUsed));
            figure.Line(isDesignCheck ? null : BacktestAnswer.BestEstimateName, BestEstimate, points, thickness: 2.5);
        }
        else if (status.Summary is { Rule: Rule.Unspecified, Total: { HasCycles: true } total })
        {
            figure.Points(BacktestAnswer.BestEstimateName, BestEstimate, [new DataPoint(total.Cycles, 100)], size: 6);
        }

        return figure;
    }

    private static Figure? ResidualStrength(PredictedLife life, LoadTrace? trace)
    {
        if ((trace is null && !life.Request.Repeat) || !life.Status.Outcomes.Any(outcome => outcome.HasResidualTensileStrengthMpa))
        {
            return null;
        }

        var figure = new Figure(
            "Residual tensile strength",
            "The residual tensile strength, for the damage rules that predict it. A cross marks a failure.",
            Scale.Linear(CyclesAxis, from: 0),
            Scale.Linear($"Residual tensile strength ({MaterialText.Unit(life.Request.Material)})", from: 0));
        AddRules(figure, life, trace, (outcome, point) => outcome.HasResidualTensileStrengthMpa ? point.ResidualTensileStrengthMpa : null);
        return figure;
    }

    private static void AddRules(Figure figure, PredictedLife life, LoadTrace? trace, Func<Outcome, TracePoint, double?> value)
    {
        foreach (var (index, outcome) in life.Status.Outcomes.Index())
        {
            var points = (trace?.Of(index, life.Status) ?? outcome.Trace).Where(point => value(outcome, point) is not null)
                .Select(point => new DataPoint(point.CyclesApplied, value(outcome, point)!.Value)).ToList();
            if (points.Count > 0)
            {
                figure.Line(EnumName.Of(outcome.Rule), Palette.At(index), points);
                figure.Failures(null, Palette.At(index), outcome.Failure is null ? [] : [points[^1]]);
            }
        }
    }
}
