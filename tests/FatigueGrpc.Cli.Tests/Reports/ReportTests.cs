using System.Xml.Linq;
using FatigueGrpc.Client;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Reports;

public sealed class ReportTests : ToolTest
{
    [Theory]
    [InlineData("strength tensile-tests.csv --frequency 5", "Time to break (s)", "tensile_strength_mpa", 1)]
    [InlineData("fit petg-tests.csv", "95 % prediction band", "log10_alpha", 2)]
    [InlineData("compare petg-tests.csv", "Peak stress (MPa)", "delta_aicc", 1)]
    [InlineData("exponent alclad.json", "R = -0.2, n = 7.47", "least_valid_exponent", 1)]
    [InlineData("curve petg-tests.csv --band-confidence 0.9", "90 % confidence band", "prediction_lower_cycles", 1)]
    [InlineData("curve alclad.json --constant-life 1e4 1e5", "100,000 cycles", "amplitude_mpa", 1)]
    [InlineData("count spectrum.csv", "Range (MPa)", "range_from_mpa", 1)]
    [InlineData("backtest alclad.json alclad-stages.csv", "factor of two", "log_error_percent", 1)]
    public async Task A_command_writes_its_page_figure_and_table(string line, string label, string column, int figures)
    {
        var words = line.Split(' ').Select(word => File.Exists(TestFiles.Example(word)) ? TestFiles.Example(word) : word);

        var run = await SucceedAsync([.. words, "--report", PathOf("a.html"), "--plot", PathOf("a.svg"), "--csv", PathOf("a.csv")]);

        var page = File.ReadAllText(PathOf("a.html"));
        Assert.Equal(figures, page.Split("<svg").Length - 1);
        Assert.Contains("Command: fatigue", page);
        Assert.Matches(@"Made by fatigue \d+\.\d+", page);
        Assert.DoesNotMatch("<script|<link|src=|href=|NaN|Infinity", page);
        Assert.Contains(label, Texts(PathOf("a.svg")));
        Assert.Contains(column, File.ReadLines(PathOf("a.csv")).First().Split(','));
        Assert.All(run.Output.Split('\n'), each => Assert.InRange(each.Length, 0, 80));
    }

    [Fact]
    public async Task Drawing_changes_no_number()
    {
        var plain = await SucceedAsync("predict", Petg, Spectrum);

        Assert.Equal(plain.Output, (await SucceedAsync("predict", Petg, Spectrum, "--plot", PathOf("a.svg"))).Output);
    }

    [Fact]
    public async Task The_page_carries_the_warnings()
    {
        await SucceedAsync("fit", PetgTests, "--strength", "45.6", "--report", PathOf("a.html"));

        Assert.Matches(@"<h2>Warnings</h2>[\s\S]*rows 3, 4, 5, 6, 7", File.ReadAllText(PathOf("a.html")));
    }

    [Fact]
    public async Task A_name_stays_text_in_the_page_the_figure_and_the_terminal()
    {
        const string Name = "<script>[red]x^{2}\e[2J\u202e</svg>";
        var material = MaterialJson.Load(Petg);
        material.Name = Name;
        MaterialJson.Save(material, PathOf("m.json"));

        var run = await SucceedAsync("curve", PathOf("m.json"), "--report", PathOf("a.html"), "--plot", PathOf("a.svg"));

        Assert.Contains(@"<script>[red]x^{2}\u001b[2J\u202e</svg>", run.Output);
        Assert.Contains(@"S-N curve of <script>[red]x^(2)\u001b[2J\u202e</svg>", Texts(PathOf("a.svg")));
        Assert.DoesNotMatch("<script|[\e\u202e]", File.ReadAllText(PathOf("a.html")));
    }

    [Fact]
    public async Task A_name_is_no_formula_in_a_spreadsheet_but_a_negative_number_stays_a_number()
    {
        var tests = Write(
            "tests.csv", "specimen,max_stress_mpa,stress_ratio,cycles", "\"=SUM(1,1)\",241,-0.2,40000", "\"=SUM(1,1)\",224,0.2,149500");

        await SucceedAsync("backtest", Alclad, tests, "--rule", "iso-damage", "--csv", PathOf("a.csv"));

        Assert.Matches(@"^""'=SUM\(1,1\)"",189500,.*,-0\.\d+,", File.ReadLines(PathOf("a.csv")).ElementAt(1));
    }

    private static IEnumerable<string> Texts(string svg) =>
        XDocument.Load(svg).Descendants().Where(element => element.Name.LocalName == "text").Select(text => text.Value);
}
