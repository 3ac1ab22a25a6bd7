using System.Globalization;
using FatigueGrpc.Server.Tests.Life;
using FatigueGrpc.Testing;
using Grpc.Core;
using static FatigueGrpc.Server.Tests.Design.Designs;

namespace FatigueGrpc.Server.Tests.Design;

/// <summary>The tables in Curves hold the transcribed constants. The single lives come from fatpack, sncurves and py_fatigue.</summary>
public class BuiltInCurveTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Theory]
    [InlineData("en1993-2005:71", 100, 715_822)]
    [InlineData("EN1993-2005:71", 40, 19_130_593)]
    [InlineData("en1993-2005:71", 28, double.PositiveInfinity)]
    [InlineData("en1993-2005:shear-80", 60, 8_427_984)]
    [InlineData("dnv-2016:D", 100, 1_458_814)]
    [InlineData("dnv-2016:d", 40, 39_418_495)]
    [InlineData("dnv-2016:T:cathodic", 120, 875_904)]
    [InlineData("dnv-2016:T:cathodic", 80, 4_116_708)]
    [InlineData("iiw:90", 100, 1_458_000)]
    [InlineData("iiw:90", 45, 21_887_692)]
    [InlineData("iiw:90:constant-amplitude", 45, 313_964_014)]
    [InlineData("bs7608-1993:D", 100, 1_519_498)]
    [InlineData("bs7608-1993:D", 40, 42_253_891)]
    [InlineData("bs7608-2014:D", 40, 23_742_149)]
    [InlineData("aashto:C", 100, 1_442_147)]
    public async Task A_range_has_the_life_that_other_programs_give(string name, double range, double life) =>
        Close.To(life, await server.LifeAsync(On(name, Ranges((range, 0)))), 1e-6);

    [Fact]
    public async Task Every_Eurocode_and_IIW_curve_has_its_knee_and_cut_off()
    {
        foreach (var row in Rows("en1993-1-9_2005.csv"))
        {
            var name = $"en1993-2005:{(row["stress"] == "shear" ? "shear-" : "")}{row["category_mpa"]}";
            await AssertRangeAsync(name, 2e6, row["category_mpa"]);
            await AssertRangeAsync(name, 5e6, row["derived_knee_mpa"]);
            await AssertRangeAsync(name, 1e8, row["derived_cutoff_mpa"]);
            await AssertRangeAsync(name, 1e10, row["derived_cutoff_mpa"]);
        }

        foreach (var row in Rows("iiw_steel.csv"))
        {
            var (name, knee) = ($"iiw:{(row["stress"] == "shear" ? "shear-" : "")}{row["fat_mpa"]}", Number(row["knee_cycles"]));
            await AssertRangeAsync(name, knee, row["derived_knee_mpa"]);
            await AssertRangeAsync(name, 10 * knee, row["derived_knee_mpa"], Math.Pow(10, -1 / Number(row["m2_variable_amplitude"])));
        }
    }

    [Fact]
    public async Task Every_DNV_curve_has_both_intercepts_and_its_thickness_exponent()
    {
        foreach (var row in Rows("dnv-rp-c203_2016.csv"))
        {
            var name =
                $"dnv-2016:{row["curve"]}" + row["environment"] switch { "air" => "", "seawater_cp" => ":cathodic", _ => ":corroding" };
            double Life(double range, int line) => Math.Pow(10, Number(row[$"log_a{line}"])) / Math.Pow(range, Number(row[$"m{line}"]));

            Close.To(Life(10, row["m2"].Length > 0 ? 2 : 1), await server.LifeAsync(On(name, Ranges((10, 0)))), 1e-9);
            var thick = On(name, Ranges((200, 0))).With("\"designFactors\": {\"thicknessMm\": 50}");
            Close.To(Life(200 * Math.Pow(50 / Number(row["t_ref_mm"]), Number(row["t_exponent"])), 1), await server.LifeAsync(thick), 1e-9);
        }
    }

    [Fact]
    public async Task Every_British_and_American_curve_has_its_constant_and_its_limit()
    {
        foreach (var row in Rows("bs7608_air.csv").Where(row => row["edition"] == "1993" || row["class"] == "D"))
        {
            var name = $"bs7608-{row["edition"]}:{row["class"]}";
            await AssertRangeAsync(name, Number(row["knee_cycles"]), row["derived_knee_mpa"]);
            await AssertRangeAsync(name, 10 * Number(row["knee_cycles"]), row["derived_knee_mpa"], Math.Pow(10, -1 / Number(row["m2"])));
            await AssertLimitAsync(name, Number(row["derived_limit_mpa"]));
        }

        foreach (var row in Rows("aashto_aisc.csv"))
        {
            Close.To(Number(row["derived_a_mpa3"]) / 1e3, await server.LifeAsync(On($"aashto:{row["category"]}", Ranges((10, 0)))), 1e-5);
            await AssertLimitAsync($"aashto:{row["category"]}", Number(row["derived_threshold_mpa"]));
        }
    }

    [Fact]
    public async Task Only_BS_7608_takes_a_survival_probability()
    {
        const string Median = "\"reliability\": {\"survivalProbability\": 0.5}";

        Close.To(Math.Pow(10, 12.6007) / 1e6, await server.LifeAsync(On("bs7608-1993:D", Ranges((100, 0))).With(Median)), 1e-9);
        var refusal =
            await Refused.FieldAsync("material.piecewise.origin", server.Life.PredictLifeAsync(On("iiw:90", FourRanges).With(Median)));
        Assert.Contains("lower bound", refusal);
    }

    [Theory]
    [InlineData("FAT71", "iiw:71")]
    [InlineData("EC3-71", "en1993-2005:71")]
    [InlineData("en1993:71", "en1993-2005:71")]
    [InlineData("EN 1993-1-9 80 shear", "en1993-2005:shear-80")]
    [InlineData("en1993-2005:70", "en1993-2005:71")]
    [InlineData("71", "en1993-2005:71")]
    [InlineData("DNV-F1", "dnv-2016:F1")]
    [InlineData("dnv-rp-c203:D:cp", "dnv-2016:D:cathodic")]
    [InlineData("BS7608:F2", "bs7608-1993:F2")]
    [InlineData("AISC C'", "aashto:C'")]
    public async Task A_near_miss_is_answered_with_the_likeliest_name_first(string asked, string meant)
    {
        var error = await Refused.WithAsync(StatusCode.NotFound, server.Life.PredictLifeAsync(On(asked, FourRanges)));

        Assert.Matches($"built-in curves? {meant}[,?]", error.Status.Detail);
    }

    [Fact]
    public async Task An_answer_names_the_edition_and_a_stored_material_wins()
    {
        var warning = Assert.Single((await server.PredictAsync(On("iiw:36", FourRanges))).Warnings);
        Assert.Matches("IIW.*2016.*FAT 36.*transcribed", warning.Message);

        await using var own = await ServerFixture.StartAsync();
        await own.Materials.CreateMaterialAsync(new() { Material = new(Shaft()) { Name = "iiw:36" } });
        Close.To(1e6, await own.LifeAsync(On("iiw:36", Ranges((400, 0)))), 1e-12);
        Assert.Equal(2u, (await own.Materials.GetMaterialAsync(new() { Name = "iiw:36" })).Material.FormatVersion);
    }

    [Fact]
    public async Task A_server_without_a_database_lists_them_and_gives_them()
    {
        await using var bare = await ServerFixture.StartAsync(settings => settings with { DataFolder = null });

        var listed = (await bare.Materials.ListBuiltInCurvesAsync(new() { NameContains = "EN1993" })).Materials;

        Assert.Equal(16, listed.Count);
        Assert.Equal(listed[7], (await bare.Materials.GetMaterialAsync(new() { Name = "en1993-2005:71" })).Material);
    }

    private static IEnumerable<Dictionary<string, string>> Rows(string file)
    {
        var lines = File.ReadAllLines(Path.Combine(TestFiles.Root, "tests/FatigueGrpc.Server.Tests/Design/Curves", file));
        return lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary(cell => cell.First, cell => cell.Second));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private async Task AssertRangeAsync(string name, double cycles, string range, double factor = 1)
    {
        if (range.Length > 0)
        {
            var point = (await server.Curves.EvaluateCurveAsync(new() { MaterialName = name, Cycles = { cycles } })).Points[0];
            Assert.Equal(factor * Number(range), 2 * point.AmplitudeMpa, 6e-4);
        }
    }

    private async Task AssertLimitAsync(string name, double limit)
    {
        var below = await server.CheckAsync(On(name, Ranges((limit - 0.01, 1e6))));
        Assert.True(below is { BelowConstantAmplitudeLimit: true, DamageSum: > 0 });
        Assert.False((await server.CheckAsync(On(name, Ranges((limit + 0.01, 1), (1, 1e6))))).BelowConstantAmplitudeLimit);
    }
}
