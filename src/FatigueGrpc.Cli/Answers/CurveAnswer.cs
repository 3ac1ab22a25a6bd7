using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class CurveAnswer
{
    // The whole curve comes with enough points to draw it, which is too many to read.
    private const int SweepStride = 6;

    /// <param name="request">The question.</param>
    /// <param name="response">Its answer.</param>
    /// <param name="axis">The measure of stress to show.</param>
    /// <param name="listed">The points to show in place of the response's, if any.</param>
    public static Answer Of(EvaluateCurveRequest request, EvaluateCurveResponse response, StressAxis axis, IEnumerable<CurvePoint>? listed)
    {
        var (material, title) = (request.Material, Title(request));
        var lines = response.ConstantLifeLines.SelectMany(line => line.Points);
        var shown = AsksForPoints(request) ? response.Points : response.Points.Where((_, index) => index % SweepStride == 0);
        Table[] tables =
        [
            Points("Points", listed ?? shown, axis),
            Points("Lines of constant life", lines, axis),
            FatigueLimits(response.FatigueLimits),
        ];
        var showsConstants = listed is not null;
        return new Answer(title, response.Points is [var only] ? Sentence(only, Shape(request), axis) : $"{title}.", response)
        {
            Details = [.. Details(request)],
            Tables = showsConstants ? [MaterialText.Constants(material), .. tables] : tables,
            CsvTable = response.Points.Count > 0
                ? Points("Points", response.Points, axis: null)
                : response.ConstantLifeLines.Count > 0 ? Points("Lines", lines, axis: null) : tables[^1],
            ReportTables = showsConstants ? [] : [MaterialText.Constants(material)],
        }.InUnit(material.LoadUnit);
    }

    public static string Title(EvaluateCurveRequest request) =>
        $"{(request.Material.Piecewise?.Origin == CurveOrigin.Estimate ? "Estimated " : "")}"
        + $"{(request.Material.LoadUnit.Length > 0 ? "Load-life" : "S-N")} curve of {MaterialText.Name(request.Material)}{Shape(request)}";

    public static bool AsksForPoints(EvaluateCurveRequest request) =>
        request.Cycles.Count + request.PeakStressMpa.Count + request.AmplitudeMpa.Count > 0;

    public static string Shape(EvaluateCurveRequest request) => request switch
    {
        { HasStressRatio: true } => $" at R = {MaterialText.Ratio(request.StressRatio)}",
        { HasMeanStressMpa: true } => $" at a mean of {Format.Number(request.MeanStressMpa)} {MaterialText.Unit(request.Material)}",
        _ => "",
    };

    public static Table FatigueLimits(IEnumerable<FatigueLimit> limits) => Table.Of("Fatigue limit", limits)
        .Stress("mean_stress_mpa", "Mean", limit => limit.MeanStressMpa)
        .Stress("amplitude_mpa", "Amplitude", limit => limit.AmplitudeMpa);

    private static string Sentence(CurvePoint point, string shape, StressAxis axis)
    {
        var life = point switch
        {
            { Overload: true } => "exceeds the static strength",
            { Unlimited: true } => "gives an unlimited life",
            _ => $"gives a life of {Format.Cycles(point.Cycles)} cycles",
        };
        var stress = axis.Measure switch { TableMeasure.Range => "A range", TableMeasure.Amplitude => "An amplitude", _ => "A peak" };
        return $"{stress} of {Format.Number(axis.Of(point))} MPa{shape} {life}.";
    }

    private static IEnumerable<string> Details(EvaluateCurveRequest request)
    {
        if (MaterialText.Source(request.Material) is { } source)
        {
            yield return source;
        }

        if (request.Reliability is { } reliability)
        {
            yield return MaterialText.Reliability(reliability);
        }

        if (request.HasBandConfidence)
        {
            yield return $"With {Format.Probability(request.BandConfidence)} confidence, the true median life and the life of one more "
                + "specimen lie in the ranges shown.";
        }
    }

    // With bands there is no room for the other measures of the same cycle; the CSV file, which has no axis, keeps them.
    private static Table<CurvePoint> Points(string title, IEnumerable<CurvePoint> points, StressAxis? axis)
    {
        var hasBands = points.Any(point => point.PredictionCycles is not null);
        string? Roomy(string heading) => hasBands ? null : heading;
        var table = Table.Of(title, points);
        var other = axis is { Measure: not TableMeasure.Peak } ? axis : null;
        if (other is not null)
        {
            table.Stress("shown_mpa", other.Measure.ToString(), point => other.Of(point));
        }

        table.Stress("peak_stress_mpa", other is null ? "Peak" : null, point => point.HasPeakStressMpa ? point.PeakStressMpa : null)
            .Cycles("cycles", "Life", point => point.HasCycles ? point.Cycles : null, point => point.Unlimited)
            .Number("stress_ratio", Roomy("R"), "", point => point.HasStressRatio ? point.StressRatio : null, MaterialText.Ratio)
            .Stress("max_stress_mpa", null, point => point.HasMaxStressMpa ? point.MaxStressMpa : null)
            .Stress("min_stress_mpa", null, point => point.HasMinStressMpa ? point.MinStressMpa : null)
            .Stress("mean_stress_mpa", Roomy("Mean"), point => point.HasMeanStressMpa ? point.MeanStressMpa : null)
            .Stress(
                "amplitude_mpa", other?.Measure == TableMeasure.Amplitude ? null : Roomy("Amplitude"),
                point => point.HasAmplitudeMpa ? point.AmplitudeMpa : null);
        AddBand(table, "confidence", "Median", point => point.ConfidenceCycles);
        AddBand(table, "prediction", "Specimen", point => point.PredictionCycles);
        return table
            .Flag("unlimited", null, point => point.Unlimited)
            .Text("note", "Note", point => point.Overload ? "overload" : point.Extrapolated ? "extrapolated" : "")
            .Stress("range_mpa", null, point => point.HasAmplitudeMpa ? 2 * point.AmplitudeMpa : null);
    }

    private static void AddBand(Table<CurvePoint> table, string name, string heading, Func<CurvePoint, Interval?> band) => table
        .Number(
            $"{name}_lower_cycles", $"{heading} from", "",
            point => band(point) is { HasLower: true } ends ? ends.Lower : null, Format.Short)
        .Number(
            $"{name}_upper_cycles", $"{heading} to", "",
            point => band(point) is { HasUpper: true } ends ? ends.Upper : null, Format.Short);
}
