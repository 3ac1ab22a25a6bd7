using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

internal static class StaircaseFigure
{
    public static Figure Draw(string title, IReadOnlyList<FatigueTest> tests, AnalyzeStaircaseResponse response, StressAxis axis)
    {
        var (limit, deviation) = (response.FatigueLimitMpa, response.StandardDeviationMpa);
        var numbers = Scale.Linear("Specimen, in the order of testing", from: 0.5);
        (numbers.Maximum, numbers.MaximumDataMargin) = (tests.Count + 0.5, 0);
        numbers.MinimumMajorStep = numbers.MinimumMinorStep = 1;
        var figure = new Figure(
            title,
            "Each specimen is tested one step above a run-out, or one step below a failure.",
            numbers,
            Scale.Fitted($"{axis.Title} ({axis.Unit})", [.. response.TestStressMpa, limit - deviation, limit + deviation], false));
        DataPoint[] Level(double stress) => [new(0.5, stress), new(tests.Count + 0.5, stress)];
        var points = response.TestStressMpa.Select((stress, index) => new DataPoint(index + 1, stress)).ToList();
        figure.Band("± 1 standard deviation", Palette.At(0), Level(limit - deviation), Level(limit + deviation), opacity: 35);
        figure.Line($"fatigue limit {Format.Number(limit)} {axis.Unit}", Palette.At(0), Level(limit));
        figure.Line(null, Palette.Reference with { Line = LineStyle.Dot }, points, thickness: 1);
        figure.Failures("failures", Palette.At(1), points.Where((_, index) => !tests[index].Runout));
        figure.Points("run-outs", Palette.Reference, points.Where((_, index) => tests[index].Runout), size: 5.5);
        return figure;
    }
}
