using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Curves;

/// <summary>The example and public tables, as requests.</summary>
internal static class Tables
{
    public static FitCurvesRequest Petg() => new() { Tests = { Read(TestFiles.Example("petg-tests.csv")) } };

    public static FitCurvesRequest Qq1(double? ratio = null) => new()
    {
        Tests = { Read(TestFiles.Data("qq1/constant-amplitude.csv"), ratio) },
        TensileStrengthMpa = 869,
        CompressiveStrengthMpa = 690,
    };

    public static FitCurvesRequest Dd16(double? ratio = null) => new()
    {
        Tests = { Read(TestFiles.Data("dd16/constant-amplitude.csv"), ratio) },
        TensileStrengthMpa = 632,
        CompressiveStrengthMpa = 402,
    };

    public static FitCurvesRequest SteelWire() => new() { Tests = { Read(TestFiles.Data("steel-wire/tests.csv")) }, Model = Model.Basquin };

    public static FitCurvesRequest SteelKnee() => new() { Tests = { Read(TestFiles.Data("steel-knee/tests.csv")) }, Model = Model.Woehler };

    public static Material Example(string name) => Material.Parser.ParseJson(File.ReadAllText(TestFiles.Example(name)));

    public static FatigueTest Test(double max, double cycles, double ratio = 0.1, bool runout = false) =>
        new() { MaxStressMpa = max, StressRatio = ratio, Cycles = cycles, Runout = runout };

    /// <summary>An ordinary small table at one ratio, for a strength of 500 MPa.</summary>
    public static FitCurvesRequest Plain(double ratio = 0.1) => Of(
        Test(400, 900, ratio),
        Test(400, 1500, ratio),
        Test(300, 21_000, ratio),
        Test(300, 14_000, ratio),
        Test(200, 610_000, ratio),
        Test(200, 350_000, ratio));

    public static FitCurvesRequest Of(params IEnumerable<FatigueTest> tests) => new() { Tests = { tests }, TensileStrengthMpa = 500 };

    public static Load LoadOf(double max, double ratio, double cycles) =>
        Client.Loads.FromStages([new Stage { MaxStressMpa = max, StressRatio = ratio, Cycles = cycles }]);

    public static FitCurvesRequest With(this FitCurvesRequest request, Action<FitCurvesRequest> change)
    {
        change(request);
        return request;
    }

    public static CompareModelsRequest ToCompare(this FitCurvesRequest fit)
    {
        var request = new CompareModelsRequest { Tests = { fit.Tests } };
        if (fit.HasTensileStrengthMpa)
        {
            request.TensileStrengthMpa = fit.TensileStrengthMpa;
        }

        if (fit.HasCompressiveStrengthMpa)
        {
            request.CompressiveStrengthMpa = fit.CompressiveStrengthMpa;
        }

        return request;
    }

    public static Warning Coded(this IEnumerable<Warning> warnings, string code) =>
        Assert.Single(warnings, warning => warning.Code == code);

    private static IEnumerable<FatigueTest> Read(string path, double? ratio = null) =>
        TestFiles.Rows(path).Where(row => ratio is null || row["stress_ratio"] == ratio).Select(ToTest);

    private static FatigueTest ToTest(Dictionary<string, double> row)
    {
        var test = new FatigueTest
        {
            MaxStressMpa = row.TryGetValue("max_stress_mpa", out var max) ? max : row["stress_mpa"],
            Cycles = row.TryGetValue("cycles", out var cycles) ? cycles : Math.Pow(10, row["log10_cycles"]),
            Runout = row.GetValueOrDefault("runout") == 1,
        };
        if (row.TryGetValue("min_stress_mpa", out var min))
        {
            test.MinStressMpa = min;
        }
        else if (row.TryGetValue("stress_ratio", out var ratio))
        {
            test.StressRatio = ratio;
        }

        return test;
    }
}
