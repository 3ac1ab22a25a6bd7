using FatigueGrpc.Cli.Answers;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>What the figures of stress against life have in common.</summary>
internal static class SnPlane
{
    public const string PeakStress = "Peak stress (MPa)";

    public static Figure New(string title, string caption, IEnumerable<double> lives, string stress = PeakStress) =>
        new(title, caption, Scale.Decades("Cycles", lives), Scale.Linear(stress, from: 0));

    public static string RatioName(double ratio) => $"R = {MaterialText.Ratio(ratio)}";

    public static IEnumerable<DataPoint> Curve(IEnumerable<CurvePoint> points) =>
        points.Where(point => point is { Cycles: > 0, PeakStressMpa: > 0 }).Select(
            point => new DataPoint(point.Cycles, point.PeakStressMpa));

    public static IEnumerable<UsedTest> TestsOf(CurveFit fit, IEnumerable<UsedTest> tests) =>
        tests.Where(test => test.Use == TestUse.Fitted && (!fit.HasStressRatio || test.StressRatio == fit.StressRatio));

    public static void Band(
        this Figure figure, string name, Look look, IList<CurvePoint> points, Func<CurvePoint, Interval?> band, byte opacity)
    {
        var bounded = points.Where(point => band(point) is { Lower: > 0, Upper: > 0 }).ToList();
        figure.Band(
            name,
            look,
            bounded.Select(point => new DataPoint(band(point)!.Lower, point.PeakStressMpa)),
            bounded.Select(point => new DataPoint(band(point)!.Upper, point.PeakStressMpa)),
            opacity);
    }
}
