using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class CurveCommand : ToolCommand
{
    private readonly Option<double?> ratio = Flag.Number(
        "--ratio", "R", "The stress ratio, tested or not. Default: that of the only curve.");
    private readonly Option<double?> mean = Flag.Number("--mean-stress", "MPA", "In place of a ratio: the mean stress of the cycles.");
    private readonly Option<double[]> cycles = Flag.Numbers("--cycles", "N", "Lives whose stress is wanted.");
    private readonly Option<double[]> peaks = Flag.Numbers("--stress", "MPA", "Peak stresses, as magnitudes, whose life is wanted.");
    private readonly Option<double[]> amplitudes = Flag.Numbers("--amplitude", "MPA", "Amplitudes whose life is wanted.");
    private readonly Option<double[]> lines = Flag.Numbers("--constant-life", "N", "Lives whose line of constant life is wanted.");
    private readonly Option<double[]> limits = Flag.Numbers(
        "--fatigue-limit-at", "MPA", "Of a continuum material: mean stresses whose limit is wanted.");
    private readonly Option<double?> bands = Flag.Number(
        "--band-confidence", "P", "Give confidence and prediction bands at this level, such as 0.95.");
    private readonly ReliabilityFlags reliability = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();
    private readonly MaterialArgument material;

    public CurveCommand()
        : base("curve", "Give the life at a stress, or the stress for a life. With neither, the whole curve.",
            "curve examples/alclad.json --ratio -1 --cycles 1e4 1e5 1e6",
            "curve examples/petg-tests.csv --stress 30 40 --survival 0.95 --confidence 0.95")
    {
        material = new MaterialArgument(server);
        Accept([material.Argument, ratio, mean, cycles, peaks, amplitudes, lines, limits, bands, .. reliability.All]);
        Accept([.. output.All, .. server.All, .. material.FitFlags]);
        reading.AddTo(this);
    }

    public override async Task RunAsync(Session session)
    {
        output.Check(session, [session.Get(material.Argument)]);
        Refuse(session, session.Has(ratio) ? [mean] : [], "and --ratio both fix the shape of the cycles. Give one of them.");
        var request = Request(session, await material.ConnectAndReadAsync(session, reading));
        var client = await session.ClientAsync();
        var response = await client.EvaluateCurveAsync(request, session.Cancellation);
        session.Warn(response.Warnings);
        await output.DeliverAsync(session, CurveAnswer.Of(request, response) with
        {
            Figures = CurveFigures.DrawAsync(client, request, response, session.Cancellation),
        });
    }

    private EvaluateCurveRequest Request(Session session, Material source)
    {
        var request = new EvaluateCurveRequest
        {
            Material = source,
            Cycles = { session.All(cycles) },
            PeakStressMpa = { session.All(peaks) },
            AmplitudeMpa = { session.All(amplitudes) },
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
