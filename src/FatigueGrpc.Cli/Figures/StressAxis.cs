using FatigueGrpc.Files;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>The stress axis of an S-N figure, and the drawing of tests and curves against it.</summary>
internal sealed record StressAxis(TableMeasure Measure, bool Logarithmic, string Unit)
{
    private const int MaxCountedRunouts = 12;

    /// <summary>Such as "stress amplitude" or, for a load-life curve, "peak load".</summary>
    public string Quantity => (Measure, Unit == "MPa" ? "stress" : "load") switch
    {
        (TableMeasure.Amplitude, var load) => $"{load} amplitude",
        (TableMeasure.Range, var load) => $"{load} range",
        (_, var load) => $"peak {load}",
    };

    public string Title { get => field ?? $"{char.ToUpperInvariant(Quantity[0])}{Quantity[1..]}"; init; }

    public double Of(CurvePoint point) => Of(point.PeakStressMpa, point.AmplitudeMpa);

    public double Of(UsedTest test) => Of(test.PeakStressMpa, test.AmplitudeMpa);

    /// <summary>A figure whose axes hold the tests, and the curves over the tested lives.</summary>
    public Figure ForTests(string title, string caption, IReadOnlyList<UsedTest> tests, IEnumerable<CurvePoint> curves)
    {
        var (shortest, longest) = (tests.Min(test => test.Cycles), tests.Max(test => test.Cycles));
        var (lowest, highest) = (tests.Min(Of), tests.Max(Of));

        // A curve that misses its tests by far must not squeeze them into a corner.
        var near = curves.Where(point => point.Cycles >= shortest && point.Cycles <= longest)
            .Select(point => Math.Clamp(Of(point), 0.75 * lowest, 1.25 * highest));

        // The arrow of a run-out needs room to the right of it.
        var room = tests.Any(test => test.Runout) ? Math.Max(3, Math.Pow(longest / shortest, 0.12)) : 3;
        return New(title, caption, [shortest / 3, longest * room], [lowest, highest, .. near]);
    }

    public Figure New(string title, string caption, IEnumerable<double> lives, IEnumerable<double> stresses) =>
        new(title, caption, Scale.Span("Cycles", lives), Scale.Fitted($"{Title} ({Unit})", stresses, Logarithmic));

    public IEnumerable<DataPoint> Line(IEnumerable<CurvePoint> points) =>
        points.Where(point => point is { Cycles: > 0, PeakStressMpa: > 0 }).Select(point => new DataPoint(point.Cycles, Of(point)));

    /// <summary>Failures and run-outs. Equal run-outs hide each other, so their number is written beside them.</summary>
    public void AddTests(Figure figure, string? failures, string? runouts, Look look, IEnumerable<UsedTest> tests)
    {
        var points = tests.ToLookup(test => test.Runout, test => new DataPoint(test.Cycles, Of(test)));
        figure.Points(failures, look, points[false]);
        figure.Runouts(runouts, look, points[true]);
        foreach (var same in points[true].GroupBy(point => (point.X, point.Y)).Where(same => same.Count() > 1).Take(MaxCountedRunouts))
        {
            figure.Note($"{same.Count()}×", same.First(), offset: 22);
        }
    }

    public void AddBands(Figure figure, string level, Look look, IList<CurvePoint> points)
    {
        AddBand(figure, $"{level} prediction band", look, points, point => point.PredictionCycles, opacity: 25);
        AddBand(figure, $"{level} confidence band", look, points, point => point.ConfidenceCycles, opacity: 70);
    }

    private void AddBand(Figure figure, string name, Look look, IList<CurvePoint> points, Func<CurvePoint, Interval?> band, byte opacity)
    {
        // An open end of the band is drawn beyond the edge of the plot.
        var shown = points.Where(point => band(point) is not null && Of(point) > 0).ToList();
        figure.Band(
            name,
            look,
            shown.Select(point => new DataPoint(Math.Max(band(point)!.Lower, 1e-3), Of(point))),
            shown.Select(point => new DataPoint(band(point)!.HasUpper ? Math.Max(band(point)!.Upper, 1e-3) : 1e30, Of(point))),
            opacity);
    }

    private double Of(double peak, double amplitude) => Measure switch
    {
        TableMeasure.Amplitude => amplitude,
        TableMeasure.Range => 2 * amplitude,
        _ => peak,
    };
}
