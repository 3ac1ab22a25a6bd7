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
        await visit.Expect(".rig:visible").ToHaveTextAsync("No load yet");

        await laboratory.LoadAsync("wing-7", 241, -0.2, 40_000);
        await visit.Expect(".row .used").ToHaveTextAsync("46.7 %");
        await visit.Expect(".row .remaining").ToHaveTextAsync("45,700 cycles left");

        await visit.Page.Locator(".row .name").ClickAsync();
        await visit.Expect("#specimen .used").ToHaveTextAsync("46.7 %");
        await visit.Expect("tbody tr").ToHaveTextAsync(["Iso-damage46.7 %0.30245,700", "Miner46.7 %0.46745,700"]);
        await visit.Expect(".applied").ToContainTextAsync("40,000 cycles so far");
        await visit.Expect(".rig:visible").ToHaveTextAsync("Running");
        await visit.Expect("#history polyline").ToHaveCountAsync(1);
        await visit.Expect("#matrix .cells:not([d=''])").ToHaveAttributeAsync("data-shade", "4");

        await laboratory.LoadAsync("wing-7", 241, -0.2, 50_000);
        await visit.Expect(".remaining").ToHaveTextAsync("Past its predicted life");
        await visit.Expect(".range").ToHaveTextAsync("Failure was predicted at about cycle 85,700.");
        Assert.Empty(visit.Faults);
        Assert.All(
            visit.Requests, request => Assert.Equal(("GET", laboratory.Page.Authority), (request.Method, new Uri(request.Url).Authority)));
    }

    [BrowserFact]
    public async Task What_users_wrote_stays_text()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        await laboratory.CreateAsync("<script>", request =>
            (request.Material.Name, request.Labels["note"], request.Group, request.AlarmSettings) =
            ("=1+1", Markup, Markup, new() { LifeUsedLevels = { 0.1 } }));
        await laboratory.CreateAsync(Markup);
        await laboratory.UseAsync("<script>", 0.2);
        await using var visit = await chromium.VisitAsync(laboratory.Page);
        await visit.Expect(".name").ToHaveTextAsync(["<script>", Markup]);
        await visit.Expect("#groups h2").ToHaveTextAsync([Markup, "Without a group"]);

        await visit.Page.Locator("#alarms li a").ClickAsync();
        await visit.Expect(".about").ToHaveTextAsync([$"=1+1 · note: {Markup}"]);
        await visit.Expect("#history polyline").ToHaveCountAsync(1);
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
        await visit.Expect(".rig:visible").ToContainTextAsync("Quiet for");

        await laboratory.StopAsync();
        await visit.Expect("#connection").ToContainTextAsync("Connection lost. The figures are from");
        await visit.Expect(".rig:visible").ToHaveTextAsync("Not known");

        await laboratory.RestartAsync();
        await laboratory.LoadAsync("wing-7", 241, -0.2, 1000);
        await visit.Expect(".row .used").ToHaveTextAsync("2.33 %");
        await visit.Expect("#connection").ToContainTextAsync("Live");
    }

    [BrowserFact]
    public async Task A_read_key_opens_it()
    {
        await using var laboratory = await Laboratory.OpenAsync(settings => settings with { ReadKeys = Key });
        await laboratory.CreateAsync("wing-7");
        await using var asked = await chromium.VisitAsync(
            laboratory.Page, new() { HttpCredentials = new() { Username = "any", Password = Key } });
        await asked.Expect(".name").ToHaveTextAsync("wing-7");
        await using var kiosk = await chromium.VisitAsync(new UriBuilder(laboratory.Page) { UserName = "wall", Password = Key }.Uri);
        await kiosk.Expect(".name").ToHaveTextAsync("wing-7");
        await kiosk.Page.FillAsync("#filter", "other");
        await kiosk.Expect("#count").ToHaveTextAsync("0 of 1 specimen");
    }

    [Fact]
    public async Task Without_a_key_nothing_is_shown_and_with_one_nothing_can_be_changed()
    {
        await using var laboratory = await Laboratory.OpenAsync(settings => settings with { ReadKeys = Key });
        await laboratory.CreateAsync("wing-7");
        using var stranger = new HttpClient { BaseAddress = laboratory.Page };
        using var reader = new HttpClient { BaseAddress = laboratory.Page, DefaultRequestHeaders = { Authorization = new("Bearer", Key) } };
        foreach (var path in new[] { "", "live/page.js", "live/events", "live/specimen?specimen=wing-7", "live/history?specimen=wing-7" })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await stranger.GetAsync(path)).StatusCode);
            Assert.False((await reader.DeleteAsync(path)).IsSuccessStatusCode);
            using var response = await reader.GetAsync(path, HttpCompletionOption.ResponseHeadersRead);
            Assert.Equal(HttpStatusCode.OK, response.StatusCode);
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
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.GetAsync("live/events")).StatusCode);
    }

    [BrowserFact]
    public async Task A_specimen_past_its_prediction_shows_the_survivors_estimate_until_it_is_recorded_as_broken()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        await laboratory.CreateAsync("wing-7", request => request.Material.Curves.ToList().ForEach(curve => curve.ScatterLog10 = 0.3));
        await laboratory.UseAsync("wing-7", 1.5);
        await using var visit = await chromium.VisitAsync(new Uri(laboratory.Page, "?specimen=wing-7"));

        // With a scatter of 0.3, half of the parts that survive 1.5 lives go on for 0.61365 of a life more.
        await visit.Expect(".remaining").ToHaveTextAsync("As a survivor, about 168,000 cycles left");
        await visit.Expect(".range").ToContainTextAsync("90 % range");

        using var client = laboratory.Connect();
        var broken = new Specimen { Id = "wing-7", Outcome = new() { Kind = SpecimenOutcomeKind.Broken, Cycles = 400_000 } };
        var updated = await client.UpdateSpecimenAsync(new() { Specimen = broken, UpdateMask = new() { Paths = { "outcome" } } });
        await visit.Expect(".remaining").ToHaveTextAsync("Broke at cycle 400,000");
        Assert.Null(updated.Specimen.Status.SurvivorEstimate);
    }

    [BrowserFact]
    public async Task The_demo_is_labelled_as_simulated_and_touches_no_real_specimen()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        await laboratory.CreateAsync("demo-2");
        await laboratory.StopAsync();
        await laboratory.RestartAsync(demo: true);
        await using var visit = await chromium.VisitAsync(laboratory.Page, new() { ViewportSize = new() { Width = 1920, Height = 1080 } });
        await visit.Expect(".name:text('(simulated)')").ToHaveCountAsync(2);
        await visit.Expect(".group-card:has(.simulated:visible):has-text('demo-girder') .remaining:text('left')").ToHaveCountAsync(6);

        await visit.Page.Locator(".name:text('demo-1')").ClickAsync();
        await visit.Expect(".range").ToContainTextAsync("90 % range");

        // On a 55-inch screen, 48 pixels are 3 cm.
        var size = await visit.Page.Locator("#specimen .used").EvaluateAsync<double>("life => parseFloat(getComputedStyle(life).fontSize)");
        Assert.InRange(size, 48, 200);

        await laboratory.StopAsync();
        await laboratory.RestartAsync();
        using var client = laboratory.Connect();
        var left = Assert.Single(await client.ListSpecimensAsync(new ListSpecimensRequest()).ToListAsync());
        Assert.Equal(("demo-2", 0), (left.Id, left.Progress.Position));
    }
}
