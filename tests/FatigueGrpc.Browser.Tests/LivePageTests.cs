using System.Net;
using FatigueGrpc.V1;

namespace FatigueGrpc.Browser.Tests;

public sealed class LivePageTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const string Markup = "<script>alert(1)</script><img src=x onerror=alert(2)>";
    private const string Key = "a-key-that-may-only-read";

    // Kim (2022): on Alclad, 40,000 cycles at 241 MPa and R = -0.2, of a life of 85,719, do a damage of 0.302. Miner's sum is 0.467.
    [BrowserFact]
    public async Task It_follows_a_specimen_from_its_creation_to_its_failure()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        await using var visit = await chromium.VisitAsync(new Uri(laboratory.Page, "?quiet=3600"));
        await visit.Expect("#empty").ToBeVisibleAsync();

        await laboratory.CreateAsync("wing-7");
        await visit.Expect(".rig").ToHaveTextAsync("No load yet");

        await laboratory.LoadAsync("wing-7", 241, -0.2, 40_000);
        await visit.Expect("tbody tr").ToHaveTextAsync(["Iso-damage0.30245,700", "Miner0.46745,700"]);
        await visit.Expect(".life").ToHaveTextAsync("45,700 cycles");
        await visit.Expect(".applied").ToHaveTextAsync("40,000 cycles so far");
        await visit.Expect(".rig").ToContainTextAsync("Running");
        await visit.Expect(".chart polyline").ToHaveCountAsync(2);

        await laboratory.LoadAsync("wing-7", 241, -0.2, 50_000);
        await visit.Expect(".life").ToHaveTextAsync("None");
        await visit.Expect(".range").ToContainTextAsync("failure predicted at cycle 85,71");
        Assert.Empty(visit.Faults);
        Assert.All(
            visit.Requests, request => Assert.Equal(("GET", laboratory.Page.Authority), (request.Method, new Uri(request.Url).Authority)));
    }

    [BrowserFact]
    public async Task What_users_wrote_stays_text()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        await laboratory.CreateAsync("<script>", materialName: "=1+1", note: Markup);
        await laboratory.CreateAsync(Markup);
        await laboratory.LoadAsync("<script>", 241, -0.2, 1000);
        await using var visit = await chromium.VisitAsync(laboratory.Page);
        await visit.Expect("h2").ToHaveTextAsync(["<script>", Markup]);

        await visit.Page.Locator("h2 a").First.ClickAsync();
        await visit.Expect(".about").ToHaveTextAsync([$"=1+1 · note: {Markup}"]);
        await visit.Expect(".chart polyline").ToHaveCountAsync(2);
        await visit.Expect("body script, body img").ToHaveCountAsync(0);
        Assert.Empty(visit.Faults);

        await visit.Page.GotoAsync($"{laboratory.Page}?specimen={Uri.EscapeDataString("<b>gone</b>")}");
        await visit.Expect("#connection").ToContainTextAsync("<b>gone</b>");
    }

    [BrowserFact]
    public async Task It_says_when_the_rig_goes_quiet_and_when_the_connection_drops()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        await laboratory.CreateAsync("wing-7");
        await laboratory.LoadAsync("wing-7", 241, -0.2, 1000);
        await using var visit = await chromium.VisitAsync(new Uri(laboratory.Page, "?quiet=1"));
        await visit.Expect(".rig").ToContainTextAsync("Quiet for");

        await laboratory.StopAsync();
        await visit.Expect("#connection").ToContainTextAsync("Connection lost. The figures are from");
        await visit.Expect(".rig").ToHaveTextAsync("Not known");

        await laboratory.RestartAsync();
        await laboratory.LoadAsync("wing-7", 241, -0.2, 1000);
        await visit.Expect(".applied").ToHaveTextAsync("2,000 cycles so far");
        await visit.Expect("#connection").ToContainTextAsync("Live");
    }

    [BrowserFact]
    public async Task A_read_key_opens_it()
    {
        await using var laboratory = await Laboratory.OpenAsync(settings => settings with { ReadKeys = Key });
        await laboratory.CreateAsync("wing-7");
        await using var asked = await chromium.VisitAsync(
            laboratory.Page, new() { HttpCredentials = new() { Username = "any", Password = Key } });
        await asked.Expect("h2").ToHaveTextAsync("wing-7");
        await using var kiosk = await chromium.VisitAsync(new UriBuilder(laboratory.Page) { UserName = "wall", Password = Key }.Uri);
        await kiosk.Expect("h2").ToHaveTextAsync("wing-7");
    }

    [Fact]
    public async Task Without_a_key_nothing_is_shown_and_with_one_nothing_can_be_changed()
    {
        await using var laboratory = await Laboratory.OpenAsync(settings => settings with { ReadKeys = Key });
        await laboratory.CreateAsync("wing-7");
        using var stranger = new HttpClient { BaseAddress = laboratory.Page };
        using var reader = new HttpClient { BaseAddress = laboratory.Page, DefaultRequestHeaders = { Authorization = new("Bearer", Key) } };
        foreach (var path in new[] { "", "live/page.js", "live/specimens", "live/history?specimen=wing-7" })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await stranger.GetAsync(path)).StatusCode);
            Assert.False((await reader.DeleteAsync(path)).IsSuccessStatusCode);
            Assert.Equal(HttpStatusCode.OK, (await reader.GetAsync(path)).StatusCode);
        }

        Assert.Equal(HttpStatusCode.NotFound, (await reader.GetAsync("live/history?specimen=wing-8")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await reader.GetAsync("live/history")).StatusCode);
    }

    [Theory]
    [InlineData("Origin", "https://elsewhere.example")]
    [InlineData("Host", "elsewhere.example")]
    public async Task Another_sites_page_cannot_read_it(string header, string value)
    {
        await using var laboratory = await Laboratory.OpenAsync();
        using var browser = new HttpClient { BaseAddress = laboratory.Page, DefaultRequestHeaders = { { header, value } } };
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.GetAsync("live/specimens")).StatusCode);
    }

    [BrowserFact]
    public async Task Many_specimens_come_in_pages_that_fit_a_phone()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        for (var number = 10; number < 36; number++)
        {
            await laboratory.CreateAsync($"{number}-{new string('x', 60)}");
        }

        await using var visit = await chromium.VisitAsync(laboratory.Page, new() { ViewportSize = new() { Width = 320, Height = 640 } });
        await visit.Expect("article").ToHaveCountAsync(24);
        Assert.False(await visit.ScrollsSidewaysAsync());
        await visit.Page.Locator("#next").ClickAsync();
        await visit.Expect("h2").ToContainTextAsync(["34-", "35-"]);
        await visit.Expect("#next").ToBeHiddenAsync();
    }

    [BrowserFact]
    public async Task The_demo_is_labelled_as_simulated_and_touches_no_real_specimen()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        await laboratory.CreateAsync("demo-2");
        await laboratory.StopAsync();
        await laboratory.RestartAsync(demo: true);
        await using var visit = await chromium.VisitAsync(laboratory.Page, new() { ViewportSize = new() { Width = 1920, Height = 1080 } });
        await visit.Expect(".simulated:visible").ToHaveCountAsync(2);
        await visit.Expect("article:has(.simulated:visible) .chart polyline").ToHaveCountAsync(4);
        await visit.Expect(".range >> nth=0").ToContainTextAsync("90 % range");

        // On a 55-inch screen, 48 pixels are 3 cm.
        var size = await visit.Page.Locator(".life").First.EvaluateAsync<double>("life => parseFloat(getComputedStyle(life).fontSize)");
        Assert.InRange(size, 48, 200);

        await laboratory.StopAsync();
        await laboratory.RestartAsync();
        using var client = laboratory.Connect();
        var left = Assert.Single(await client.ListSpecimensAsync(new ListSpecimensRequest()).ToListAsync());
        Assert.Equal(("demo-2", 0), (left.Id, left.Progress.Position));
    }
}
