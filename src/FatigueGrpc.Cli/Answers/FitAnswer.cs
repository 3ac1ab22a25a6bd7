using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class FitAnswer
{
    public static Answer Of(FileRows<FatigueTest> tests, FitCurvesResponse response, string level, bool listTests)
    {
        var main = response.Fits.Count > 0 ? Curves(response) : MaterialText.Constants(response.Material);
        var shared = response.SharedParameters.Select(each => new Parameter(null, each));
        (Table Table, bool Shown)[] tables =
        [
            (main, response.Fits.Count > 0 || response.SharedParameters.Count == 0),
            (Intervals("Parameters shared by all ratios", shared, level), true),
            (Intervals("Parameters", response.Fits.SelectMany(Estimates), level), response.Fits.Count == 1),
            (CurveAnswer.FatigueLimits(response.ContinuumFit?.FatigueLimits ?? []), listTests),
            (Tests(tests, response.Tests), listTests),
        ];
        return new Answer($"Fit of {response.Material.Name}", Headline(response), response)
        {
            Details = [MaterialText.Strengths(response.Material), .. Quality(response), .. response.Fits.SelectMany(Findings)],
            Tables = [.. tables.Where(each => each.Shown).Select(each => each.Table)],
            ReportTables = [.. tables.Where(each => !each.Shown).Select(each => each.Table)],
            CsvTable = listTests ? tables[^1].Table : main,
        };
    }

    private static string Headline(FitCurvesResponse response)
    {
        var curves = Format.Count(Math.Max(1, response.Fits.Count), $"{MaterialText.Model(response.Material)} curve");
        var runouts = response.Fits.Sum(fit => fit.Runouts) + (response.ContinuumFit?.MappedTests.Count(test => test.Runout) ?? 0);
        var failures = response.Fits.Sum(fit => fit.Failures) + (response.ContinuumFit?.MappedTests.Count(test => !test.Runout) ?? 0);
        return $"Fitted {curves} to {Format.Count(failures, "failure")}{(runouts > 0 ? $" and {Format.Count(runouts, "run-out")}" : "")}.";
    }

    private static IEnumerable<string> Quality(FitCurvesResponse response)
    {
        if (response.HasStressErrorFromOtherRatios)
        {
            var error = Format.Fixed(100 * response.StressErrorFromOtherRatios, 1);
            yield return $"A ratio that is left out is predicted from the others to {error} % in stress.";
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
            yield return $"As a line of ln life{where}: intercept {Format.Parameter(line.Intercept)}, "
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
            .Number("least_valid_exponent", "Least valid n", fit => fit.HasLeastValidExponent ? fit.LeastValidExponent : null)
            .Share(
                "stress_error_from_other_ratios", "Missed by others",
                fit => fit.HasStressErrorFromOtherRatios ? fit.StressErrorFromOtherRatios : null);
    }

    private static IEnumerable<Parameter> Estimates(CurveFit fit) => fit.Parameters.Append(fit.ScatterLog10)
        .Where(each => each is { Interval: not null } or { Held: true })
        .Select(each => new Parameter(fit, each));

    private static Table<Parameter> Intervals(string title, IEnumerable<Parameter> estimates, string level) =>
        Table.Of($"{title}, with {level} confidence intervals", estimates)
            .Number("stress_ratio", "R", "", row => row.Fit is { HasStressRatio: true } ? row.Fit.StressRatio : null, MaterialText.Ratio)
            .Text("name", "Parameter", row => row.Estimate.Name + (row.Estimate.Held ? " (held)" : ""))
            .Number("value", "Value", "", row => row.Estimate.Value, Format.Parameter)
            .Number("lower", "From", row => row.Estimate.Interval is { HasLower: true } interval ? interval.Lower : null)
            .Number("upper", "To", row => row.Estimate.Interval is { HasUpper: true } interval ? interval.Upper : null)
            .Number(
                "standard_error", "Standard error", "",
                row => row.Estimate.HasStandardError ? row.Estimate.StandardError : null, Format.Short);

    private static Table<(int Index, UsedTest Item)> Tests(FileRows<FatigueTest> file, IEnumerable<UsedTest> tests) => Table
        .Of($"Tests in {file.Source}", tests.Index())
        .Number("row", "Row", "", row => file.Rows[row.Index], Format.Count)
        .Number("stress_ratio", "R", "", row => row.Item.HasStressRatio ? row.Item.StressRatio : null, MaterialText.Ratio)
        .Stress("peak_stress_mpa", "Peak", row => row.Item.HasPeakStressMpa ? row.Item.PeakStressMpa : null)
        .Cycles("cycles", "Lasted", row => row.Item.Cycles)
        .Flag("runout", "Run-out", row => row.Item.Runout, no: "")
        .Text("use", "Use", row => EnumName.Of(row.Item.Use))
        .Number(
            "residual_log10", "Residual", "log10",
            row => row.Item.HasResidualLog10 ? row.Item.ResidualLog10 : null, value => Format.Fixed(value, 3))
        .Flag("outlier", "Outlier", row => row.Item.Outlier, no: "");

    private sealed record Parameter(CurveFit? Fit, ParameterEstimate Estimate);
}
