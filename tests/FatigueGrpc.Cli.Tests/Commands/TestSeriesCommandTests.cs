using System.Xml.Linq;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests.Commands;

/// <summary>Test series that are not at one stress ratio or are marked wrongly, and their figures.</summary>
public sealed class TestSeriesCommandTests : ToolTest
{
    // N = 1e6 * (300 / S)^5, times and divided by 1.2. The run-outs put the limit at sqrt(250 * 360) = 300.
    private static readonly (int Amplitude, double Cycles, string Runout)[] Series =
    [
        .. from amplitude in new[] { 360, 400, 450 }
           from factor in new[] { 1.2, 1 / 1.2 }
           select (amplitude, Math.Round(factor * 1e6 * Math.Pow(300.0 / amplitude, 5)), "no"),
        (250, 1e7, "yes"),
        (250, 1e7, "yes"),
    ];

    private string AtMean200 => Write(
        "mean.csv", ["Sa (MPa),Sm (MPa),Cycles,Runout", .. Series.Select(test => $"{test.Amplitude},200,{test.Cycles},{test.Runout}")]);

    [Fact]
    public async Task ASeriesAtOneMeanStressIsFittedInAmplitudes()
    {
        var fit = await JsonAsync<FitCurvesResponse>("fit", AtMean200, "--model", "woehler");

        Assert.Equal(300, fit.Material.Piecewise.StressMpa, 1e-6);
        Assert.Equal(5, fit.Material.Piecewise.Slope, 1e-3);
        Assert.Equal(-100.0 / 500, fit.Material.Piecewise.StressRatio, 1e-6);
        Assert.Contains(fit.Warnings, warning => warning.Message.Contains("a mean stress of 200 MPa"));
        Assert.DoesNotContain(fit.Warnings, warning => warning.Code == "stress_ratio_assumed");
    }

    [Fact]
    public async Task ASeriesAtOneMinimumStressIsFittedInAmplitudes()
    {
        var rows = Series.Select(test => $"{50 + (2 * test.Amplitude)},50,{test.Cycles},{test.Runout}");

        var fit = await JsonAsync<FitCurvesResponse>(
            "fit", Write("min.csv", ["max_stress_mpa,min_stress_mpa,cycles,runout", .. rows]), "--model", "woehler");

        Assert.Equal(300, fit.Material.Piecewise.StressMpa, 1e-6);
        Assert.Equal(50.0 / 650, fit.Material.Piecewise.StressRatio, 1e-6);
    }

    [Theory]
    [InlineData("walker")]
    [InlineData("basquin")]
    public async Task OtherModelsPointSuchASeriesToTheWoehlerModel(string model) =>
        Assert.EndsWith("Use --model woehler, which fits them as one series.", await RefusalAsync("fit", AtMean200, "--model", model));

    [Fact]
    public async Task AStaircaseWithInvertedMarksIsRefused()
    {
        string[] rows = ["300,1", "310,1", "320,0", "310,0", "300,1", "310,1", "320,0"];

        Assert.Contains("look inverted: 6 of the 6 steps", await RefusalAsync("staircase", Write("a.csv", ["Sa,Failed", .. rows])));
        await SucceedAsync("staircase", Write("b.csv", ["Sa,Runout", .. rows]));
    }

    [Fact]
    public async Task EachOfTenRatiosHasItsOwnColourAndRunoutsAreInTheLegend()
    {
        var rows = from tenth in Enumerable.Range(0, 10)
                   from test in Series
                   select $"{test.Amplitude},0.{tenth},{test.Cycles},{test.Runout}";
        var tests = Write("ratios.csv", ["max_stress_mpa,stress_ratio,cycles,runout", .. rows]);

        await SucceedAsync("fit", tests, "--model", "basquin", "--plot", PathOf("fit.svg"));

        var svg = XElement.Load(PathOf("fit.svg"));
        var curves = svg.Descendants().Where(each => each.Name.LocalName == "polyline" && each.Attribute("points")!.Value.Length > 200);
        Assert.Equal(10, curves.Select(curve => curve.Attribute("style")!.Value.Split(';')[1]).Distinct().Count());
        Assert.Contains(svg.Descendants(), each => each.Value == "run-outs");
    }

    [Fact]
    public async Task ADesignCurveIsLabelledWithItsSurvivalProbability()
    {
        await SucceedAsync("predict", "bs7608-1993:D", Stages("40,-1,1e5"), "--survival", "0.975", "--plot", PathOf("life.svg"));

        Assert.Contains(", 97.5 % survival", await File.ReadAllTextAsync(PathOf("life.svg")));
    }
}
