using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class CurveAnswer
{
    public static Answer Of(EvaluateCurveRequest request, EvaluateCurveResponse response)
    {
        var title = $"S-N curve of {MaterialText.Name(request.Material)}{Shape(request)}";
        var lines = response.ConstantLifeLines.SelectMany(line => line.Points);
        Table[] tables =
        [
            Points("Points", response.Points, request.HasStressRatio),
            Points("Lines of constant life", lines, oneRatio: false),
            FatigueLimits(response.FatigueLimits),
        ];
        return new Answer(title, response.Points is [var only] ? Sentence(only, Shape(request)) : $"{title}.", response)
        {
            Details = [.. Details(request)],
            Tables = tables,
            CsvTable = tables.FirstOrDefault(table => table.Rows.Any()),
            ReportTables = [MaterialText.Constants(request.Material)],
        };
    }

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
    private static Table<CurvePoint> Points(string title, IEnumerable<CurvePoint> points, bool oneRatio)
    {
        var hasBands = points.Any(point => point.PredictionCycles is not null);
        string? Roomy(string heading) => hasBands ? null : heading;
        return Table.Of(title, points)
            .Stress("peak_stress_mpa", "Peak", point => point.HasPeakStressMpa ? point.PeakStressMpa : null)
            .Cycles("cycles", "Life", point => point.HasCycles ? point.Cycles : null, point => point.Unlimited)
            .Number(
                "stress_ratio", oneRatio ? null : Roomy("R"), "",
                point => point.HasStressRatio ? point.StressRatio : null, MaterialText.Ratio)
            .Stress("max_stress_mpa", Roomy("Max"), point => point.HasMaxStressMpa ? point.MaxStressMpa : null)
            .Stress("min_stress_mpa", Roomy("Min"), point => point.HasMinStressMpa ? point.MinStressMpa : null)
            .Stress("mean_stress_mpa", Roomy("Mean"), point => point.HasMeanStressMpa ? point.MeanStressMpa : null)
            .Stress("amplitude_mpa", Roomy("Amplitude"), point => point.HasAmplitudeMpa ? point.AmplitudeMpa : null)
            .Cycles(
                "confidence_lower_cycles", "Median from", point => point.ConfidenceCycles is { HasLower: true } band ? band.Lower : null)
            .Cycles("confidence_upper_cycles", "Median to", point => point.ConfidenceCycles is { HasUpper: true } band ? band.Upper : null)
            .Cycles(
                "prediction_lower_cycles", "One more from", point => point.PredictionCycles is { HasLower: true } band ? band.Lower : null)
            .Cycles(
                "prediction_upper_cycles", "One more to", point => point.PredictionCycles is { HasUpper: true } band ? band.Upper : null)
            .Flag("unlimited", null, point => point.Unlimited)
            .Flag("overload", "Note", point => point.Overload, yes: "overload", no: "")
            .Flag("extrapolated", "Note", point => point.Extrapolated, yes: "extrapolated", no: "");
    }
}
