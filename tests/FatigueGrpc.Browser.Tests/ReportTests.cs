using System.Diagnostics;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Browser.Tests;

public sealed class ReportTests(Chromium chromium) : IClassFixture<Chromium>, IDisposable
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fatigue-report-");

    public void Dispose() => _folder.Delete(recursive: true);

    [BrowserFact]
    public async Task A_backtests_report_shows_what_users_wrote_as_text()
    {
        var tests =
            $"specimen,max_stress_mpa,stress_ratio,cycles\n<script>,241,-0.2,40000\n<script>,224,0.2,149500\n{Markup},259,-0.2,60000\n";
        await using var visit = await ReportAsync("backtest", tests);
        await visit.Expect("body").ToContainTextAsync("=1+1");
        await visit.Expect("td:text-is('<script>') >> nth=0").ToBeVisibleAsync();
        await visit.Expect("body").ToContainTextAsync(Markup);
        await visit.Expect("script, img[src=x]").ToHaveCountAsync(0);
        Assert.Empty(visit.Faults);
    }

    [BrowserFact]
    public async Task A_predictions_report_stands_alone_and_prints()
    {
        await using var visit = await ReportAsync("predict", "max_stress_mpa,stress_ratio,cycles\n241,-0.2,40000\n224,0.2,0\n");

        // Kim (2022): the second stage's life.
        await visit.Expect("body").ToContainTextAsync("273,787");
        await visit.Expect("figure svg, figure img >> nth=0").ToBeVisibleAsync();
        Assert.Single(visit.Requests, request => !request.Url.StartsWith("data:", StringComparison.Ordinal));
        Assert.Empty(visit.Faults);

        // The text of an A4 page is about this wide.
        await visit.Page.SetViewportSizeAsync(700, 1000);
        await visit.Page.EmulateMediaAsync(new() { Media = Microsoft.Playwright.Media.Print });
        Assert.False(await visit.ScrollsSidewaysAsync());
    }

    private async Task<Visit> ReportAsync(string command, string table)
    {
        var alclad = await File.ReadAllTextAsync(TestFiles.Example("alclad.json"));
        await File.WriteAllTextAsync(Path.Combine(_folder.FullName, "material.json"), alclad.Replace("Alclad 24S-T", "=1+1"));
        await File.WriteAllTextAsync(Path.Combine(_folder.FullName, "table.csv"), table);
        string[] arguments =
            [Path.Combine(AppContext.BaseDirectory, "fatigue.dll"), command, "material.json", "table.csv", "--report", "report.html"];
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var tool = Process.Start(start)!;
        var said = await Task.WhenAll(tool.StandardOutput.ReadToEndAsync(), tool.StandardError.ReadToEndAsync());
        await tool.WaitForExitAsync();
        Assert.True(tool.ExitCode == 0, said[1]);
        return await chromium.VisitAsync(new Uri(Path.Combine(_folder.FullName, "report.html")));
    }
}
