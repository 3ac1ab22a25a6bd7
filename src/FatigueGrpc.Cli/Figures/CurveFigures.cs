using System.Runtime.CompilerServices;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Figures;

internal static class CurveFigures
{
    public static async IAsyncEnumerable<Figure> DrawAsync(
        FatigueClient client, EvaluateCurveRequest request, EvaluateCurveResponse response,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (response.Points.Count > 0)
        {
            yield return await CurveAsync(client, request, response, cancellation);
        }

        if (response.ConstantLifeLines.Count + response.FatigueLimits.Count > 0)
        {
            yield return ConstantLifeFigure.Draw(request.Material, response);
        }
    }

    private static async Task<Figure> CurveAsync(
        FatigueClient client, EvaluateCurveRequest request, EvaluateCurveResponse response, CancellationToken cancellation)
    {
        var lives = response.Points.Select(point => point.Cycles).ToList();
        var sweep = request.Clone();
        sweep.Cycles.Clear();
        sweep.PeakStressMpa.Clear();
        sweep.AmplitudeMpa.Clear();
        sweep.Cycles.Add(Scale.LogSteps(lives));
        var curve = (await client.EvaluateCurveAsync(sweep, cancellation)).Points;
        var figure = SnPlane.New(
            $"S-N curve of {MaterialText.Name(request.Material)}{CurveAnswer.Shape(request)}",
            request.Reliability is { } reliability ? MaterialText.Reliability(reliability) : "The median life at each stress.",
            lives);
        figure.Bands(Format.Probability(request.BandConfidence), Palette.At(0), curve);
        figure.Line(request.Reliability is null ? "median" : "design curve", Palette.At(0), SnPlane.Curve(curve));
        figure.Points("as asked", Palette.At(1), CurveAnswer.AsksForPoints(request) ? SnPlane.Curve(response.Points) : []);
        return figure;
    }
}
