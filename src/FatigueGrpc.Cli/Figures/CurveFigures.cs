using System.Runtime.CompilerServices;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Figures;

internal static class CurveFigures
{
    public static async IAsyncEnumerable<Figure> DrawAsync(
        FatigueClient client, EvaluateCurveRequest request, EvaluateCurveResponse response, StressAxis axis,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (response.Points.Count > 0)
        {
            yield return await CurveAsync(client, request, response, axis, cancellation);
        }

        if (response.ConstantLifeLines.Count + response.FatigueLimits.Count > 0)
        {
            yield return ConstantLifeFigure.Draw(request.Material, response);
        }
    }

    private static async Task<Figure> CurveAsync(
        FatigueClient client, EvaluateCurveRequest request, EvaluateCurveResponse response, StressAxis axis, CancellationToken cancellation)
    {
        var material = request.Material;
        var asked = CurveAnswer.AsksForPoints(request) ? response.Points : [];
        var sweep = request.Clone();
        sweep.Cycles.Clear();
        sweep.PeakStressMpa.Clear();
        sweep.AmplitudeMpa.Clear();
        sweep.Cycles.Add(material.Piecewise is { } piecewise
            ? LivesToDraw(piecewise, asked)
            : Scale.LogSteps(response.Points.Select(point => point.Cycles).Where(cycles => cycles > 0).DefaultIfEmpty(1e6)));
        var curve = (await client.EvaluateCurveAsync(sweep, cancellation)).Points;

        var isDesign = request.Reliability is not null || material.Piecewise?.Origin == CurveOrigin.DesignCode;
        var isEstimate = material.Piecewise?.Origin == CurveOrigin.Estimate;
        var meaning = request.Reliability is { } reliability ? MaterialText.Reliability(reliability)
            : isDesign ? "The design life at each stress."
            : material.Piecewise is null ? "The median life at each stress." : "The life at each stress.";
        var figure = axis.New(
            CurveAnswer.Title(request),
            $"{meaning} {MaterialText.Source(material)}".TrimEnd(),
            sweep.Cycles,
            curve.Concat(asked).Select(axis.Of));
        var name = request.Reliability is { } bound ? $"{Format.Probability(bound.SurvivalProbability)} survival"
            : isEstimate ? "estimate" : isDesign ? "design curve" : material.Piecewise is null ? "median" : "curve";
        axis.AddBands(figure, Format.Probability(request.BandConfidence), Palette.At(0), curve);
        figure.Line(name, Palette.At(0), axis.Line(curve));
        figure.Points("requested points", Palette.At(1), axis.Line(asked));
        if (material.Piecewise is { } lines && request.Reliability is null)
        {
            var corners = PiecewiseText.Corners(lines).ToHashSet();
            foreach (var corner in axis.Line(curve.Where(point => corners.Contains(point.Cycles)).DistinctBy(point => point.Cycles)))
            {
                figure.Points(null, Palette.At(0), [corner], size: 3);
                figure.Note($"{Format.Number(corner.Y)} {axis.Unit}", corner, offset: 6, raised: true);
            }
        }

        return figure;
    }

    // The range that design codes print, widened to hold every knee and every requested point.
    private static IEnumerable<double> LivesToDraw(PiecewiseCurve curve, IEnumerable<CurvePoint> asked)
    {
        var corners = PiecewiseText.Corners(curve).Where(cycles => cycles is >= 1 and <= 1e29).ToList();
        var lives = corners.Concat(asked.Select(point => point.Cycles).Where(cycles => cycles > 0)).Append(curve.Cycles).ToList();
        return Scale.LogSteps([.. lives, 2e4, 3 * lives.Max(), 5e7]).Concat(corners).Order();
    }
}
