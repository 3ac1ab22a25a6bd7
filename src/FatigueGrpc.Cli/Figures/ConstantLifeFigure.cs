using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

internal static class ConstantLifeFigure
{
    private const int MaxLines = 7;
    private const int LimitPoints = 50;

    /// <summary>Draws a line for each decade about the given lives, and a continuum material's fatigue limit.</summary>
    public static async Task<Figure> DrawAsync(
        FatigueClient client, Material material, IEnumerable<double> lives, CancellationToken cancellation)
    {
        var (from, to) = Scale.DecadesOf(lives);
        var decades = Enumerable.Range(1, 30).Select(i => Math.Pow(10, i)).Where(life => life >= from && life <= to).Take(MaxLines);
        var means = Enumerable.Range(0, material.Continuum is null ? 0 : LimitPoints).Select(
            i => material.TensileStrengthMpa * i / LimitPoints);
        var request =
            new EvaluateCurveRequest { Material = material, ConstantLifeCycles = { decades }, FatigueLimitMeanStressMpa = { means } };
        return Draw(material, await client.EvaluateCurveAsync(request, cancellation));
    }

    public static Figure Draw(Material material, EvaluateCurveResponse response)
    {
        var figure = new Figure(
            $"Constant-life diagram{(material.Piecewise?.Origin == CurveOrigin.Estimate ? " (estimate)" : "")}",
            "Each line joins the means and amplitudes that give the same life."
                + (material.Curves.Count > 0 ? " The markers are at tested ratios; the rest is interpolated or extrapolated." : "")
                + (MaterialText.Source(material) is { } source ? $" {source}" : ""),
            Scale.Linear($"Mean {(material.LoadUnit.Length > 0 ? "load" : "stress")} ({MaterialText.Unit(material)})"),
            Scale.Linear($"Amplitude ({MaterialText.Unit(material)})", from: 0));
        foreach (var (index, line) in response.ConstantLifeLines.Index())
        {
            var tested = line.Points.Where(point => material.Curves.Any(curve => IsSameRatio(curve.StressRatio, point.StressRatio)));
            figure.Line($"{Format.Cycles(line.Cycles)} cycles", Palette.At(index), line.Points.Select(Place));
            figure.Points(null, Palette.At(index), tested.Select(Place));
        }

        if (response.FatigueLimits.Count > 0)
        {
            var limits = response.FatigueLimits.OrderBy(limit => limit.MeanStressMpa);
            figure.Line(
                "fatigue limit", Palette.Reference, limits.Select(limit => new DataPoint(limit.MeanStressMpa, limit.AmplitudeMpa)), 3);
        }

        return figure;
    }

    private static DataPoint Place(CurvePoint point) => new(point.MeanStressMpa, point.AmplitudeMpa);

    private static bool IsSameRatio(double one, double other) => Math.Abs(one - other) <= 1e-9 * (1 + Math.Abs(one));
}
