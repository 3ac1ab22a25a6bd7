using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class CurveAnswer
{
    // A sweep has enough points to draw a curve, which is more than anyone reads.
    private const int SweepStride = 6;

    public static Answer Of(EvaluateCurveRequest request, EvaluateCurveResponse response)
    {
        var title = $"S-N curve of {MaterialText.Name(request.Material)}{Shape(request)}";
        var lines = response.ConstantLifeLines.SelectMany(line => line.Points);
        var shown = AsksForPoints(request) ? response.Points : response.Points.Where((_, index) => index % SweepStride == 0);
        Table[] tables =
        [
            Points("Points", shown),
            Points("Lines of constant life", lines),
            FatigueLimits(response.FatigueLimits),
        ];
        return new Answer(title, response.Points is [var only] ? Sentence(only, Shape(request)) : $"{title}.", response)
        {
            Details = [.. Details(request)],
            Tables = tables,
            CsvTable = response.Points.Count > 0
                ? Points("Points", response.Points)
                : tables.FirstOrDefault(table => table.Rows.Any()),
            ReportTables = [MaterialText.Constants(request.Material)],
        };
    }

    public static bool AsksForPoints(EvaluateCurveRequest request) =>
        request.Cycles.Count + request.PeakStressMpa.Count + request.AmplitudeMpa.Count > 0;

    public static string Shape(EvaluateCurveRequest request) => request switch
    {
        { HasStressRatio: true } => $" at R = {MaterialText.Ratio(request.StressRatio)}",
        { HasMeanStressMpa: true } => $" at a mean of {Format.Number(request.MeanStressMpa)} MPa",
        _ => "",
    };

    public static Table FatigueLimits(IEnumerable<FatigueLimit> limits) => Table.Of("Fatigue limit", limits)
        .Stress("mean_stress_mpa", "Mean", limit => limit.MeanStressMpa)
        .Stress("amplitude_mpa", "Amplitude", limit => limit.AmplitudeMpa);

    private static string Sentence(CurvePoint point, string shape)
    {
        var life = point switch
        {
            { Overload: true } => "breaks a new part at once",
            { Unlimited: true } => "gives an unlimited life",
            _ => $"gives a life of {Format.Cycles(point.Cycles)} cycles",
        };
        return $"A peak of {Format.Number(point.PeakStressMpa)} MPa{shape} {life}.";
    }

    private static IEnumerable<string> Details(EvaluateCurveRequest request)
    {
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

    // With bands there is no room for the other ways to say the same cycle; the CSV file keeps them.
    private static Table<CurvePoint> Points(string title, IEnumerable<CurvePoint> points)
    {
        var hasBands = points.Any(point => point.PredictionCycles is not null);
        string? Roomy(string heading) => hasBands ? null : heading;
        var table = Table.Of(title, points)
            .Stress("peak_stress_mpa", "Peak", point => point.HasPeakStressMpa ? point.PeakStressMpa : null)
            .Cycles("cycles", "Life", point => point.HasCycles ? point.Cycles : null, point => point.Unlimited)
            .Number("stress_ratio", Roomy("R"), "", point => point.HasStressRatio ? point.StressRatio : null, MaterialText.Ratio)
            .Stress("max_stress_mpa", null, point => point.HasMaxStressMpa ? point.MaxStressMpa : null)
            .Stress("min_stress_mpa", null, point => point.HasMinStressMpa ? point.MinStressMpa : null)
            .Stress("mean_stress_mpa", Roomy("Mean"), point => point.HasMeanStressMpa ? point.MeanStressMpa : null)
            .Stress("amplitude_mpa", Roomy("Amplitude"), point => point.HasAmplitudeMpa ? point.AmplitudeMpa : null);
        AddBand(table, "confidence", "Median", point => point.ConfidenceCycles);
        AddBand(table, "prediction", "Specimen", point => point.PredictionCycles);
        return table
            .Flag("unlimited", null, point => point.Unlimited)
            .Text("note", "Note", point => point.Overload ? "overload" : point.Extrapolated ? "extrapolated" : "");
    }

    private static void AddBand(Table<CurvePoint> table, string name, string heading, Func<CurvePoint, Interval?> band) => table
        .Number(
            $"{name}_lower_cycles", $"{heading} from", "",
            point => band(point) is { HasLower: true } ends ? ends.Lower : null, Format.Short)
        .Number(
            $"{name}_upper_cycles", $"{heading} to", "",
            point => band(point) is { HasUpper: true } ends ? ends.Upper : null, Format.Short);
}
