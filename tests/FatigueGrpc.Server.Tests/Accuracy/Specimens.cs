using FatigueGrpc.Server.Tests.Curves;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Accuracy;

/// <summary>The published and public variable-amplitude tests, as requests.</summary>
internal static class Specimens
{
    /// <summary>A made-up material with the same steep curve at R = 0.1 and R = −1.</summary>
    public static Material Laminate() => new()
    {
        TensileStrengthMpa = 600,
        Curves =
        {
            from ratio in (double[])[0.1, -1]
            select new Curve { StressRatio = ratio, KimZhang = new() { Log10Alpha = -32, Beta = 11 }, ScatterLog10 = 0.2 },
        },
    };

    public static BacktestRequest Alclad() => new()
    {
        Material = Tables.Example("alclad.json"),
        Specimens =
        {
            TestFiles.Rows(TestFiles.Example("alclad-stages.csv")).GroupBy(row => row["specimen"])
                .Select(rows => Once([.. rows.Select(row => At(row["max_stress_mpa"], row["stress_ratio"], row["cycles"]))])),
        },
    };

    public static BacktestRequest Petg() => new()
    {
        Material = Tables.Example("petg.json"),
        Specimens =
        {
            TestFiles.Rows(TestFiles.Example("petg-two-stage.csv")).Select(row => Once(
                At(row["first_max_stress_mpa"], 0.4, Math.Pow(10, row["first_log10_cycles"])),
                At(row["second_max_stress_mpa"], 0.4, row["observed_second_cycles"]))),
        },
    };

    public static async Task<BacktestRequest> BlocksAsync(ServerFixture server)
    {
        static Stage Block(Dictionary<string, double> row, string level) => new()
        {
            MaxStressMpa = row[$"{level}_max_stress_mpa"],
            MinStressMpa = row[$"{level}_min_stress_mpa"],
            Cycles = row[$"{level}_cycles_per_block"],
        };

        var rows = TestFiles.Rows(TestFiles.Data("dd16/repeated-blocks.csv"));
        return new()
        {
            Material = (await server.Curves.FitCurvesAsync(Tables.Dd16())).Material,
            Specimens = { rows.Select(row => Repeated(row["cycles_to_failure"], Block(row, "high"), Block(row, "low"))) },
        };
    }

    public static async Task<BacktestRequest> WisperxAsync(ServerFixture server) => new()
    {
        Material = (await server.Curves.FitCurvesAsync(Tables.Dd16())).Material,
        Settings = new() { Signal = new() { OffsetMpa = -25 } },
        Spectrum = new() { Doubles = { TestFiles.Rows(TestFiles.Data("dd16/wisperx-levels.csv")).Select(row => row["level"]) } },
        Specimens =
        {
            TestFiles.Rows(TestFiles.Data("dd16/wisperx-lives.csv")).Where(row => row["max_stress_mpa"] >= 250)
                .Select(row => new BacktestSpecimen { SpectrumMaxStressMpa = row["max_stress_mpa"], Cycles = row["cycles"] }),
        },
    };

    public static Stage At(double max, double ratio, double cycles) => new() { MaxStressMpa = max, StressRatio = ratio, Cycles = cycles };

    public static BacktestSpecimen Once(params Stage[] stages) => new() { Stages = new() { Stages = { stages } } };

    public static BacktestSpecimen Repeated(double cycles, params Stage[] stages) =>
        new() { RepeatedStages = new() { Stages = { stages } }, Cycles = cycles };

    public static V1.Accuracy Of(this BacktestResponse response, Rule rule) => response.Rules.Single(each => each.Rule == rule).Accuracy;

    public static RulePrediction Of(this SpecimenResult result, Rule rule) => result.Predictions.Single(each => each.Rule == rule);
}
