using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class FitAnswer
{
    private static readonly string[] Lives = ["1e6", "1e7"];

    public static Answer Of(TestFile tests, FitCurvesResponse response, StressAxis axis, string level, bool listTests)
    {
        var material = response.Material;
        var main = response.Fits.Count > 0 ? Curves(response) : MaterialText.Constants(material);
        var shared = response.SharedParameters.Select(each => new Parameter(null, each));
        (Table Table, bool Shown)[] tables =
        [
            (main, material.Curves.Count > 0),
            (Intervals("Parameters shared by all ratios", shared, level), true),
            (Intervals("Parameters", response.Fits.SelectMany(Estimates), level), response.Fits.Count == 1),
            (FatigueStrengths(response.Fits, axis), true),
            (CurveAnswer.FatigueLimits(response.ContinuumFit?.FatigueLimits ?? []), listTests),
            (Tests(tests, response.Tests, axis), listTests),
        ];
        return new Answer($"Fit of {material.Name}", Headline(response), response)
        {
            Details =
            [
                .. material.Piecewise is { } curve ? WoehlerText.Details(response.Fits[0], curve, axis) : [],
                .. material is { Piecewise: not null, HasTensileStrengthMpa: false } ? [] : new[] { MaterialText.Strengths(material) },
                .. Equation(response),
                .. Quality(response),
                .. response.Fits.SelectMany(Findings),
            ],
            Tables = [.. tables.Where(each => each.Shown).Select(each => each.Table)],
            ReportTables = [.. tables.Skip(material.Piecewise is null ? 0 : 1).Where(each => !each.Shown).Select(each => each.Table)],
            CsvTable = listTests ? Tests(tests, response.Tests, axis: null) : main,
        }.InUnit(material.LoadUnit);
    }

    public static string ModelName(FitCurvesResponse response) => response switch
    {
        { Fits: [{ Woehler: not null }] } => "woehler",
        { Material.Piecewise: not null } => "walker",
        _ => MaterialText.Model(response.Material),
    };

    private static IEnumerable<string> Equation(FitCurvesResponse response)
    {
        if (response.Fits is [{ Woehler: not null }])
        {
            yield return "Equation: N = ND * (SD / S)^k above the fatigue limit SD.";
        }
        else if (response.Equation is { Length: > 0 } equation)
        {
            var symbols = response.Material.Piecewise is not null ? ""
                : equation.Contains("Su", StringComparison.Ordinal) ? ", where S is the peak and Su the static strength"
                : ", where S is the peak";
            var start = equation.Contains("N0", StringComparison.Ordinal) ? $"; N0 = {Format.Number(response.Material.StaticCycles)}" : "";
            yield return $"Equation: {equation}{symbols}{start}.";
        }
    }

    private static Table<CurveFit> FatigueStrengths(IEnumerable<CurveFit> fits, StressAxis axis)
    {
        // A server of release 1.0 sends no strengths.
        var complete = fits.Where(fit => fit.FatigueStrengths.Count == Lives.Length);
        var table = Table.Of($"Median fatigue strength ({axis.Quantity}) and local slope k", complete)
            .Number("stress_ratio", "R", "", fit => fit.HasStressRatio ? fit.StressRatio : null, MaterialText.Ratio)
            .Number("slope", "k mid-range", "", fit => fit.HasSlope ? fit.Slope : null, Format.Short);
        foreach (var (index, life) in Lives.Index())
        {
            CurvePoint Point(CurveFit fit) => fit.FatigueStrengths[index];
            table.Stress($"strength_{life}_mpa", $"Strength at {life}", fit => axis.Of(Point(fit)))
                .Number($"slope_{life}", $"k at {life}", "", fit => Point(fit).HasSlope ? Point(fit).Slope : null, Format.Short, _ => "-");
        }

        return table.Text("note", "Extrapolated", fit => string.Join(", ", Lives.Where((_, i) => fit.FatigueStrengths[i].Extrapolated)));
    }

    private static string Headline(FitCurvesResponse response)
    {
        var curves = Format.Count(Math.Max(1, response.Fits.Count), $"{ModelName(response)} curve");
        var runouts = response.Fits.Sum(fit => fit.Runouts) + (response.ContinuumFit?.MappedTests.Count(test => test.Runout) ?? 0);
        var failures = response.Fits.Sum(fit => fit.Failures) + (response.ContinuumFit?.MappedTests.Count(test => !test.Runout) ?? 0);
        return $"Fitted {curves} to {Format.Count(failures, "failure")}{(runouts > 0 ? $" and {Format.Count(runouts, "run-out")}" : "")}.";
    }

    private static IEnumerable<string> Quality(FitCurvesResponse response)
    {
        if (response.HasStressErrorFromOtherRatios)
        {
            var error = Format.Fixed(100 * response.StressErrorFromOtherRatios, 1);
            yield return $"Predicting each ratio from the others gives an error of {error} % in stress.";
        }

        if (response.ContinuumFit is { HasLogLikelihood: true, HasRmsLog10: true } fit)
        {
            yield return $"Log-likelihood {Format.Fixed(fit.LogLikelihood, 3)}, RMS error {Format.Short(fit.RmsLog10)} in log10 life.";
        }
    }

    private static IEnumerable<string> Findings(CurveFit fit)
    {
        var where = fit.HasStressRatio ? $" at R = {MaterialText.Ratio(fit.StressRatio)}" : "";
        if (fit.Regression is { } line)
        {
            yield return $"Regression of ln N{where}: intercept {Format.Parameter(line.Intercept)}, "
                + $"slope {Format.Parameter(line.Slope)}, scale {Format.Parameter(line.Scale)}.";
        }

        if (fit.AstmE739 is { HasLackOfFitPValue: true } test)
        {
            yield return $"The lack-of-fit test of ASTM E739 {(test.LinearityRejected ? "rejects" : "does not reject")} the line{where}: "
                + $"F = {Format.Short(test.LackOfFitF)}, p = {Format.Short(test.LackOfFitPValue)}.";
        }

        if (fit.EquivalentStrengths is { } own)
        {
            yield return $"Sendeckyj's own estimates{where}: alpha {Format.Parameter(own.Alpha)}, beta {Format.Parameter(own.Beta)}, "
                + $"Weibull shape {Format.Number(own.WeibullShape)} and scale {Format.Number(own.WeibullScaleMpa)} MPa.";
        }
    }

    private static Table<CurveFit> Curves(FitCurvesResponse response)
    {
        var table = Table.Of("Curves", response.Fits)
            .Number("stress_ratio", "R", "", fit => fit.HasStressRatio ? fit.StressRatio : null, MaterialText.Ratio)
            .Number("failures", "Failures", "", fit => fit.Failures, Format.Count)
            .Number("runouts", "Run-outs", "", fit => fit.Runouts, Format.Count);
        foreach (var (index, parameter) in response.Fits[0].Parameters.Index())
        {
            table.Number(parameter.Name, parameter.Name, "", fit => fit.Parameters[index].Value, Format.Parameter);
        }

        return table
            .Number(
                "scatter_log10", "Scatter", "log10", fit => fit.ScatterLog10 is { HasValue: true } each ? each.Value : null, Format.Short)
            .Number("rms_log10", null, fit => fit.HasRmsLog10 ? fit.RmsLog10 : null)
            .Number(
                "log_likelihood", "Log lik.", "", fit => fit.HasLogLikelihood ? fit.LogLikelihood : null, value => Format.Fixed(value, 2))
            .Number("least_valid_exponent", "Minimum valid n", fit => fit.HasLeastValidExponent ? fit.LeastValidExponent : null)
            .Share(
                "stress_error_from_other_ratios", "Error from others",
                fit => fit.HasStressErrorFromOtherRatios ? fit.StressErrorFromOtherRatios : null)
            .Number("local_slope", null, fit => fit.HasSlope ? fit.Slope : null)
            .Stress("peak_stress_1e6_mpa", null, fit => fit.FatigueStrengths.ElementAtOrDefault(0)?.PeakStressMpa)
            .Stress("peak_stress_1e7_mpa", null, fit => fit.FatigueStrengths.ElementAtOrDefault(1)?.PeakStressMpa);
    }

    private static IEnumerable<Parameter> Estimates(CurveFit fit) => fit.Parameters.Append(fit.ScatterLog10)
        .Where(each => each is { Interval: not null } or { Held: true } || fit.Woehler is not null)
        .Select(each => new Parameter(fit, each));

    private static Table<Parameter> Intervals(string title, IEnumerable<Parameter> estimates, string level) =>
        Table.Of($"{title}, with {level} confidence intervals", estimates)
            .Number("stress_ratio", "R", "", row => row.Fit is { HasStressRatio: true } ? row.Fit.StressRatio : null, MaterialText.Ratio)
            .Text("name", "Parameter", row =>
                WoehlerText.Label(row.Estimate.Name, row.Fit?.Woehler is not null) + (row.Estimate.Held ? " (held)" : ""))
            .Number("value", "Value", "", row => row.Estimate.Value, Format.Parameter)
            .Number("lower", "From", row => row.Estimate.Interval is { HasLower: true } interval ? interval.Lower : null)
            .Number("upper", "To", row => row.Estimate.Interval is { HasUpper: true } interval ? interval.Upper : null)
            .Number(
                "standard_error", "Standard error", "",
                row => row.Estimate.HasStandardError ? row.Estimate.StandardError : null, Format.Short);

    // Without an axis this is the CSV file, whose newer columns come last.
    private static Table<(int Index, UsedTest Item)> Tests(TestFile file, IEnumerable<UsedTest> tests, StressAxis? axis)
    {
        string Id((int Index, UsedTest) row) => file.SpecimenIds.ElementAtOrDefault(row.Index) ?? "";
        var table = Table.Of($"Tests in {file.Source}", tests.Index()).Number("row", "Row", "", row => file.Rows[row.Index], Format.Count);
        if (axis is not null)
        {
            table.Text("specimen", "Specimen", Id);
        }

        table.Number("stress_ratio", "R", "", row => row.Item.HasStressRatio ? row.Item.StressRatio : null, MaterialText.Ratio)
            .Stress("peak_stress_mpa", "Peak", row => row.Item.HasPeakStressMpa ? row.Item.PeakStressMpa : null);
        if (axis is { Measure: not TableMeasure.Peak })
        {
            table.Stress("shown_mpa", axis.Measure.ToString(), row => row.Item.HasAmplitudeMpa ? axis.Of(row.Item) : null);
        }

        table.Cycles("cycles", "Life", row => row.Item.Cycles)
            .Flag("runout", "Run-out", row => row.Item.Runout, no: "")
            .Text("use", "Use", row => EnumName.Of(row.Item.Use))
            .Number(
                "residual_log10", "Residual", "log10",
                row => row.Item.HasResidualLog10 ? row.Item.ResidualLog10 : null, value => Format.Fixed(value, 3))
            .Flag("outlier", "Outlier", row => row.Item.Outlier, no: "");
        return axis is not null
            ? table
            : table.Text("specimen", null, Id).Stress(
                "amplitude_mpa", null, row => row.Item.HasAmplitudeMpa ? row.Item.AmplitudeMpa : null);
    }

    private sealed record Parameter(CurveFit? Fit, ParameterEstimate Estimate);
}
