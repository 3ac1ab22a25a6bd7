using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>The load as it was given, before any design factor.</summary>
internal static class LoadFigure
{
    private const int MaxStages = 2_000;
    private const string BeforeFactors = "Design factors are not included.";

    /// <summary>Null for a histogram or a Weibull distribution, whose only picture is the exceedance spectrum.</summary>
    public static Figure? Draw(PredictLifeRequest request, LoadEnvelope? signal)
    {
        var unit = MaterialText.Unit(request.Material);
        var stress = unit == "MPa" ? "Stress (MPa)" : $"Load ({unit})";
        var factors = request.Settings.DesignFactors is null ? "" : $" {BeforeFactors}";
        return request.Loads switch
        {
            _ when signal is not null => Signal(signal, request.Settings.Signal ?? new(), stress, factors),
            [{ Stages.Stages: { Count: > 0 and <= MaxStages } stages }] => Stages(stages, stress, factors),
            [{ Psd: { } psd }] => Psd(psd, factors),
            _ => null,
        };
    }

    private static Figure Signal(LoadEnvelope signal, SignalSettings settings, string stress, string factors)
    {
        var points = signal.Points.ToList();
        var (axis, samplesPerUnit) = (points.LastOrDefault().X / settings.SampleRateHz) switch
        {
            _ when !settings.HasSampleRateHz => ("Sample", 1),
            < 2 * 3600 => ("Time (s)", settings.SampleRateHz),
            < 10 * 86400 => ("Time (h)", 3600 * settings.SampleRateHz),
            _ => ("Time (days)", 86400 * settings.SampleRateHz),
        };
        var caption = signal.SamplesPerStretch <= 2
            ? "Every sample of the record."
            : $"The highest and the lowest of every {Format.Count(signal.SamplesPerStretch, "sample")}, so that no peak is lost.";
        var figure = new Figure("Load history", caption + factors, Scale.Linear(axis, from: 0), Scale.Linear(stress));
        var scale = settings.HasScaleMpa ? settings.ScaleMpa : 1;
        figure.Line(
            null, Palette.At(0), points.Select(point => new DataPoint(point.X / samplesPerUnit, (point.Y * scale) + settings.OffsetMpa)),
            0.8);
        return figure;
    }

    private static Figure Stages(IList<Stage> stages, string stress, string factors)
    {
        List<DataPoint> Steps(Func<Stage, double> level)
        {
            var (points, cycles) = (new List<DataPoint>(), 0.0);
            foreach (var stage in stages.Where(stage => stage.Cycles > 0))
            {
                points.AddRange([new(cycles, level(stage)), new(cycles + stage.Cycles, level(stage))]);
                cycles += stage.Cycles;
            }

            return points;
        }

        var hasBothEnds = stages.All(PathFigure.IsCycle);
        var figure = new Figure(
            "Load history", $"The stages in their order.{factors}", Scale.Linear(LifeFigures.CyclesAxis, from: 0),
            Scale.Linear(stress, from: hasBothEnds ? double.NaN : 0));
        if (hasBothEnds)
        {
            figure.Band(null, Palette.At(0), Steps(PathFigure.Minimum), Steps(stage => stage.MaxStressMpa), opacity: 40);
            figure.Line("highest stress", Palette.At(0), Steps(stage => stage.MaxStressMpa));
            figure.Line("lowest stress", Palette.At(0) with { Line = LineStyle.Dash }, Steps(PathFigure.Minimum));
        }
        else
        {
            var name = stages.All(stage => stage.HasStressRangeMpa) ? "range" : "stress as given";
            figure.Line(name, Palette.At(0), Steps(stage => stage.HasStressRangeMpa ? stage.StressRangeMpa : stage.MaxStressMpa));
        }

        return figure;
    }

    private static Figure Psd(StressPsd psd, string factors)
    {
        var figure = new Figure(
            "Power spectral density", $"The one-sided PSD of the stress, linear between its points.{factors}",
            Scale.Linear("Frequency (Hz)", from: 0), Scale.Linear("PSD (MPa²/Hz)", from: 0));
        var envelope = new LoadEnvelope();
        envelope.Add(psd.PsdMpa2PerHz.ToArray());
        figure.Line(null, Palette.At(0), envelope.Points.Select(point => new DataPoint(psd.FrequencyHz[(int)point.X], point.Y)));
        return figure;
    }
}
