using System.Xml.Linq;
using FatigueGrpc.Testing;
using SkiaSharp;

namespace FatigueGrpc.Cli.Tests.Reports;

public sealed class SnFigureTests : ToolTest
{
    private static readonly string Steel = TestFiles.Example("steel-tests.csv");

    // The tests have amplitudes from 270 to 420 MPa at R = -1.
    [Theory]
    [InlineData("", "Stress amplitude (MPa)", 220, 520)]
    [InlineData("--stress-measure range", "Stress range (MPa)", 440, 1040)]
    [InlineData("--stress-measure peak --stress-axis linear", "Peak stress (MPa)", 220, 520)]
    public async Task The_stress_axis_is_fitted_to_the_tests_in_the_measure_asked(string flags, string title, int lowest, int highest)
    {
        await SucceedAsync(
            ["fit", Steel, "--model", "woehler", "--plot", PathOf("a.svg"), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        var texts = Texts("a.svg");
        var ticks = texts.Where(text => text.All(char.IsAsciiDigit)).Select(text => int.Parse(text, null)).ToList();
        Assert.All([title, "10 % survival", "50 % survival", "90 % survival", "run-outs", "4×"], text => Assert.Contains(text, texts));
        Assert.True(ticks.Count >= 4);
        Assert.All(ticks, tick => Assert.InRange(tick, lowest, highest));
    }

    [Fact]
    public async Task The_curve_reaches_past_the_runouts()
    {
        var response = await JsonAsync<V1.FitCurvesResponse>("fit", Steel, "--model", "stromeyer", "--plot", PathOf("a.svg"));

        Assert.True(response.Fits[0].Points[^1].Cycles > 1e7);
    }

    [Fact]
    public async Task The_report_has_the_equation_the_strengths_the_slope_and_the_specimens()
    {
        // On N = 1e6 * (200 / S)^5 the strengths are 200 and 126.2 MPa.
        var tests = Write("tests.csv", "specimen,stress,cycles", "A-1,400,62500", "A-2,400,15625", "<b>,100,64e6", "A-4,100,16e6");

        await SucceedAsync("fit", tests, "--model", "basquin", "--report", PathOf("a.html"), "--title", "Batch <7>");

        var page = File.ReadAllText(PathOf("a.html"));
        Assert.Contains("<h1>Batch &lt;7&gt;</h1>", page);
        Assert.Contains("S = alpha_mpa * N^beta", page);
        Assert.Matches(@">5</td><td[^>]*>200</td><td[^>]*>5</td><td[^>]*>126\.2<", page);
        Assert.Matches("<td>A-1</td>[\\s\\S]*<td>&lt;b&gt;</td>", page);
    }

    [Fact]
    public async Task Every_figure_is_written_as_SVG_and_as_a_PNG_with_text_and_lines()
    {
        await SucceedAsync("fit", PetgTests, "--figures", PathOf("figures"), "--title", "Ermüdung σ 疲労");

        using var image = SKBitmap.Decode(PathOf("figures/fit-1.png"));
        var title = image.Pixels.Take(image.Width * image.Height / 12);
        Assert.Equal(
            ["fit-1.png", "fit-1.svg", "fit-2.png", "fit-2.svg"], Directory.GetFiles(PathOf("figures")).Select(Path.GetFileName).Order());
        Assert.Equal((2640, 1500), (image.Width, image.Height));
        Assert.InRange(title.Count(pixel => pixel == SKColors.Black), 500, 50_000);
        Assert.InRange(image.Pixels.Count(pixel => pixel == SKColor.Parse("#0072B2")), 3_000, 50_000);
        Assert.Contains("Ermüdung σ 疲労", Texts("figures/fit-1.svg"));
    }

    [Theory]
    [InlineData("--title", "A title")]
    [InlineData("--stress-axis", "log")]
    public async Task A_flag_for_a_figure_is_refused_without_one(string flag, string value) =>
        Assert.Contains("--plot", await RefusalAsync("fit", PetgTests, flag, value));

    private List<string> Texts(string svg) =>
        [.. XDocument.Load(PathOf(svg)).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value)];
}
