using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class CurveCommand : ToolCommand
{
    private readonly Option<double?> ratio = Flag.Number(
        "--ratio", "R", "The stress ratio, tested or not. Default: that of the only curve.");
    private readonly Option<double?> mean = Flag.Number("--mean-stress", "MPA", "The mean stress of the cycles, instead of a ratio.");
    private readonly Option<double[]> cycles = Flag.Numbers("--cycles", "N", "Lives for which to give the stress.");
    private readonly Option<double[]> peaks = Flag.Numbers("--stress", "MPA", "Peak stresses, as magnitudes, for which to give the life.");
    private readonly Option<double[]> amplitudes = Flag.Numbers("--amplitude", "MPA", "Amplitudes for which to give the life.");
    private readonly Option<double[]> ranges = Flag.Numbers("--range", "MPA", "Stress ranges for which to give the life.");
    private readonly Option<double[]> lines = Flag.Numbers("--constant-life", "N", "Lives for which to give a constant-life line.");
    private readonly Option<double[]> limits = Flag.Numbers(
        "--fatigue-limit-at", "MPA", "For a continuum material: mean stresses at which to give the fatigue limit.");
    private readonly Option<double?> bands = Flag.Number(
        "--band-confidence", "P", "Give confidence and prediction bands at this level, such as 0.95.");
    private readonly ReliabilityFlags reliability = new();
    private readonly StressAxisFlags axes = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();
    private readonly MaterialArgument material;

    public CurveCommand()
        : base("curve", "Give the life at a stress, the stress for a life, or the whole curve.",
            "curve examples/alclad.json --ratio -1 --cycles 1e4 1e5 1e6",
            "curve en1993-2005:71 --range 100 40 --plot curve.svg",
            "curve examples/petg-tests.csv --stress 30 40 --survival 0.95 --confidence 0.95")
    {
        material = new MaterialArgument(server);
        Accept([material.Argument]);
        Accept("The points", [ratio, mean, cycles, peaks, amplitudes, ranges, lines, limits, bands, .. reliability.All]);
        Accept("Output", [.. output.All, .. axes.All]);
        Accept("Server", server.All);
        Accept("The material", material.FitFlags);
        Accept("Reading a table of tests", []);
        reading.AddTo(this);
    }

    public override async Task RunAsync(Session session)
    {
        output.Check(session, [session.Get(material.Argument)]);
        Refuse(session, session.Has(ratio) ? [mean] : [], "and --ratio cannot be combined. Give one of them.");
        axes.Check(session, output);
        var request = Request(session, await material.ConnectAndReadAsync(session, reading));
        var axis = axes.Read(session, request.Material, AskedMeasure(session));
        var client = await session.ClientAsync();
        var response = await client.EvaluateCurveAsync(request, session.Cancellation);
        session.Warn(response.Warnings.Where(warning => session.Get(output.Json) || !MaterialText.IsAboutSource(warning)));
        WarnOfPeakOnRangeCurve(session, request, response);

        // A whole piecewise curve is easiest to read at round lives and at its knees.
        var listed = request.Material.Piecewise is { } curve && !CurveAnswer.AsksForPoints(request) && response.Points.Count > 0
            ? await client.EvaluateCurveAsync(new(request) { Cycles = { PiecewiseText.LivesToList(curve) } }, session.Cancellation)
            : null;
        await output.DeliverAsync(session, CurveAnswer.Of(request, response, axis, listed?.Points) with
        {
            Figures = CurveFigures.DrawAsync(client, request, response, axis, session.Cancellation),
        });
    }

    // The answer speaks of the measure in which the question was asked.
    private TableMeasure? AskedMeasure(Session session) =>
        session.Has(peaks) ? TableMeasure.Peak
        : session.Has(ranges) ? TableMeasure.Range
        : session.Has(amplitudes) ? TableMeasure.Amplitude : null;

    private void WarnOfPeakOnRangeCurve(Session session, EvaluateCurveRequest request, EvaluateCurveResponse response)
    {
        if (request is { PeakStressMpa.Count: > 0, HasStressRatio: false, Material.Piecewise: { } curve }
            && response.Points[request.Cycles.Count] is var point
            && (curve.Measure == StressMeasure.Range ? 2 * point.AmplitudeMpa : point.AmplitudeMpa) is var own
            && own != point.PeakStressMpa)
        {
            var measure = PiecewiseText.Measure(curve);
            session.Warn(
                $"{peaks.Name} is the peak stress, but this curve is in {measure}s. A peak of {Format.Number(point.PeakStressMpa)} at "
                + $"R = {MaterialText.Ratio(point.StressRatio)} has the {measure} {Format.Number(own)}. "
                + $"To give the {measure}, use --{measure}.");
        }
    }

    private EvaluateCurveRequest Request(Session session, Material source)
    {
        var request = new EvaluateCurveRequest
        {
            Material = source,
            Cycles = { session.All(cycles) },
            PeakStressMpa = { session.All(peaks) },
            AmplitudeMpa = { session.All(amplitudes), session.All(ranges).Select(range => range / 2) },
            ConstantLifeCycles = { session.All(lines) },
            FatigueLimitMeanStressMpa = { session.All(limits) },
            Reliability = reliability.Read(session),
        };
        session.IfGiven(ratio, value => request.StressRatio = value);
        session.IfGiven(mean, value => request.MeanStressMpa = value);
        session.IfGiven(bands, value => request.BandConfidence = value);
        return request;
    }
}
