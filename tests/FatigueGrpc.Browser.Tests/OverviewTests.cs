using FatigueGrpc.Client;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Browser.Tests;

public sealed class OverviewTests(Chromium chromium) : IClassFixture<Chromium>
{
    [BrowserFact]
    public async Task Groups_come_worst_first_names_in_natural_order_and_a_filter_narrows_them()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        foreach (var (id, share) in new[] { ("axle/G1", 0.3), ("frame/G10", 0.2), ("frame/G2", 0.2), ("frame/G30", 0.6) })
        {
            await laboratory.CreateAsync(
                id, request => (request.Group, request.Labels["side"]) = (id.Split('/')[0], share > 0.25 ? "left" : "right"));
            await laboratory.UseAsync(id, share);
        }

        await using var visit = await chromium.VisitAsync(laboratory.Page);
        await visit.Expect("#groups h2").ToHaveTextAsync(["frame", "axle"]);
        await visit.Expect(".name").ToHaveTextAsync(["G30", "G2", "G10", "G1"]);

        await laboratory.UseAsync("axle/G1", 0.4);
        await visit.Expect(".worst").ToHaveTextAsync(["1 specimen · worst 70 %", "3 specimens · worst 60 %"]);
        await visit.Page.SelectOptionAsync("#order", "name");
        await visit.Expect(".name").ToHaveTextAsync(["G1", "G2", "G10", "G30"]);
        await visit.Page.FillAsync("#filter", "FRAME side=right");
        await visit.Page.ReloadAsync();
        await visit.Expect(".name").ToHaveTextAsync(["G2", "G10"]);

        using var client = laboratory.Connect();
        await client.DeleteSpecimenAsync(new() { SpecimenId = "frame/G2" });
        await visit.Expect("#count").ToHaveTextAsync("1 of 3 specimens");
        Assert.Empty(visit.Faults);
    }

    [BrowserFact]
    public async Task An_alarm_is_named_in_words_whatever_the_filter_until_it_is_acknowledged()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        await laboratory.CreateAsync("worn");
        await laboratory.UseAsync("worn", 0.9);
        await laboratory.CreateAsync("watched", request => request.AlarmSettings = new() { LifeUsedLevels = { 0.5 } });
        await using var visit = await chromium.VisitAsync(new Uri(laboratory.Page, "?filter=worn"));
        await visit.Expect(".name").ToHaveTextAsync(["worn"]);
        await visit.Expect("#alarms").ToBeHiddenAsync();

        await laboratory.UseAsync("watched", 0.6);
        await visit.Expect("#alarms li").ToHaveTextAsync("watched Life used reached the alarm level of 50 %.");
        Assert.StartsWith("⚠ 1 alarm", await visit.Page.TitleAsync());
        await visit.Page.FillAsync("#filter", "");
        await visit.Expect(".name").ToHaveTextAsync(["watched", "worn"]);
        await visit.Expect(".flag:visible").ToHaveTextAsync(["Alarm"]);

        using var client = laboratory.Connect();
        await client.AcknowledgeAlarmsAsync(new() { SpecimenId = "watched" });
        await visit.Expect("#alarms").ToBeHiddenAsync();
        await visit.Expect(".name").ToHaveTextAsync(["worn", "watched"]);
        Assert.Single(visit.Requests, request => request.Url.Contains("/live/events", StringComparison.Ordinal));
    }

    [BrowserFact]
    public async Task A_thousand_specimens_fit_a_phone_and_a_change_touches_only_its_own_row()
    {
        await using var laboratory = await Laboratory.OpenAsync();
        using var client = laboratory.Connect();
        var material = MaterialJson.Load(TestFiles.Example("alclad.json"));
        var longName = $"G1000-{new string('x', 80)}";
        await Parallel.ForEachAsync(Enumerable.Range(1, 1000), async (number, cancellation) => await client.CreateSpecimenAsync(
            new CreateSpecimenRequest
            {
                SpecimenId = number == 1000 ? longName : $"G{number}",
                Material = material,
                AlarmSettings = new() { LifeUsedLevels = { 0.5 } },
            },
            cancellation));
        await laboratory.UseAsync(longName, 0.6);
        await using var visit = await chromium.VisitAsync(
            new Uri(laboratory.Page, "?quiet=3600"), new() { ViewportSize = new() { Width = 320, Height = 640 } });
        await visit.Expect(".row").ToHaveCountAsync(1000);
        await visit.Expect(".remaining >> nth=0").ToContainTextAsync("cycles left");
        Assert.False(await visit.ScrollsSidewaysAsync());
        await visit.Page.EvaluateAsync("""
            () => {
              window.touched = new Set();
              new MutationObserver((changes) => changes.forEach(({ target }) => window.touched.add(target.closest(".row") ?? undefined)))
                .observe(document.querySelector("ol"), { subtree: true, childList: true, attributeFilter: ["value", "data-state"] });
              scrollTo(0, 20000);
            }
            """);

        await laboratory.UseAsync(longName, 0.1);

        await visit.Expect(".row .used >> nth=0").ToHaveTextAsync("70 %");
        await visit.Expect("#alarms").ToBeInViewportAsync();
        Assert.Equal(1, await visit.Page.EvaluateAsync<int>("window.touched.size"));
        await visit.Page.Locator("#alarms li a").ClickAsync();
        await visit.Expect("#history polyline").ToHaveCountAsync(1);
        Assert.False(await visit.ScrollsSidewaysAsync());
    }
}
