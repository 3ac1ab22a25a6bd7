using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Answers;

internal static class StrengthAnswer
{
    public static Answer Of(string source, EstimateStrengthRequest request, EstimateStrengthResponse response) => new(
        $"Strength from {source}",
        $"The strength at {Format.Number(request.FrequencyHz)} Hz is {Format.Number(response.TensileStrengthMpa)} MPa.",
        response)
    {
        Details = [.. Details(request, response)],
        CsvTable = Table.Of("Strength", [response])
            .Stress("tensile_strength_mpa", null, row => row.TensileStrengthMpa)
            .Number("half_cycle_s", null, row => row.HalfCycleS)
            .Stress("intercept_mpa", null, row => row.InterceptMpa)
            .Stress("slope_mpa", null, row => row.SlopeMpa)
            .Number("r_squared", null, row => row.HasRSquared ? row.RSquared : null)
            .Number("extrapolation_decades", null, row => row.ExtrapolationDecades),
        Figures = Figure.Later(() => Draw(request, response)),
    };

    private static IEnumerable<string> Details(EstimateStrengthRequest request, EstimateStrengthResponse response)
    {
        if (response.TensileStrengthIntervalMpa is { HasLower: true, HasUpper: true } interval)
        {
            yield return $"95 % confidence interval: {Format.Number(interval.Lower)} to {Format.Number(interval.Upper)} MPa.";
        }

        var quality = response.HasRSquared ? $", r squared {Format.Fixed(response.RSquared, 3)}" : "";
        yield return $"Line through {Format.Count(request.Tests.Count, "test")}: {Format.Parameter(response.InterceptMpa)} MPa at 1 s, "
            + $"{Format.Parameter(response.SlopeMpa)} MPa per decade of time{quality}.";
        var reach = response.ExtrapolationDecades > 0 ? $"{Format.Short(response.ExtrapolationDecades)} decades outside" : "within";
        yield return $"Half a cycle lasts {Format.Short(response.HalfCycleS)} s, which is {reach} the tests.";
    }

    private static Figure Draw(EstimateStrengthRequest request, EstimateStrengthResponse response)
    {
        var figure = new Figure(
            "Breaking stress against time",
            "The line through the tensile tests, extended to the time of half a cycle.",
            Scale.Decades("Time to break (s)", request.Tests.Select(test => test.TimeToBreakS).Append(response.HalfCycleS)),
            Scale.Linear("Breaking stress (MPa)"));
        var times = request.Tests.Select(test => test.TimeToBreakS).Append(response.HalfCycleS).Order();
        figure.Line("fitted line", Palette.At(0), times.Select(
            time => new DataPoint(time, response.InterceptMpa + (response.SlopeMpa * Math.Log10(time)))));
        figure.Points("tests", Palette.At(0), request.Tests.Select(test => new DataPoint(test.TimeToBreakS, test.BreakingStressMpa)));
        figure.Points("half a cycle", Palette.At(1), [new DataPoint(response.HalfCycleS, response.TensileStrengthMpa)], size: 5);
        return figure;
    }
}
