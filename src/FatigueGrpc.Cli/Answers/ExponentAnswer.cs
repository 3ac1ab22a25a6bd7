using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class ExponentAnswer
{
    public static Answer Of(Material material, ValidateExponentResponse response) =>
        new($"Damage exponent of {MaterialText.Name(material)}", Headline(response), response)
        {
            Tables = [Checks(response)],
            ReportTables = [MaterialText.Constants(material)],
            Figures = Figure.Later(() => ExponentFigure.Draw(response)),
        };

    private static string Headline(ValidateExponentResponse response)
    {
        var checks = response.Exponents;
        if (checks is [var only])
        {
            return $"The exponent {Format.Parameter(only.DamageExponent)} is {(only.Valid ? "valid" : "not valid")}. "
                + $"The minimum valid value is {Format.Parameter(only.LeastValidExponent)}.";
        }

        var invalid = checks.Count(check => !check.Valid);
        return invalid == 0
            ? $"The exponent is valid on all {checks.Count} curves."
            : $"The exponent is not valid on {invalid} of {checks.Count} curves.";
    }

    private static Table<ExponentCheck> Checks(ValidateExponentResponse response) => Table.Of("Exponents", response.Exponents)
        .Number("stress_ratio", "R", "", check => check.HasStressRatio ? check.StressRatio : null, MaterialText.Ratio)
        .Number("damage_exponent", "Exponent", "", check => check.DamageExponent, Format.Parameter)
        .Flag("valid", "Valid", check => check.Valid)
        .Number("least_valid_exponent", "Minimum valid", "", check => check.LeastValidExponent, Format.Parameter)
        .Stress("critical_peak_stress_mpa", "Critical stress", check => check.HasCriticalPeakStressMpa ? check.CriticalPeakStressMpa : null)
        .Number(
            "searched_exponent", "By grid search", "", check => check.HasSearchedExponent ? check.SearchedExponent : null, Format.Parameter)
        .Text("invalid_peak_stress_mpa", "Not valid at", check => string.Join(
            ", ", check.InvalidPeakStressMpa.Select(range => $"{Format.Number(range.Lower)} to {Format.Number(range.Upper)} MPa")));
}
