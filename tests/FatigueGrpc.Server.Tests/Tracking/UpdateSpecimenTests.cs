using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Tracking;

[Collection(nameof(Stores))]
public sealed class UpdateSpecimenTests(Stores stores)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task Only_the_fields_in_the_mask_change_and_the_rig_may_repeat_its_creation(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        Action<CreateSpecimenRequest> asCreated = request =>
        {
            request.Labels.Add(new Dictionary<string, string> { ["rig"] = "1", ["batch"] = "A", ["old"] = "x" });
            (request.Group, request.AlarmSettings) = ("frame", new() { LifeUsedLevels = { 0.9, 0.5, 0.9 }, QuietSeconds = 600 });
        };

        await server.Specimens.CreateAsync(Rigs.Id, asCreated);
        var progress = (await server.Specimens.AppendAsync(0, Stand.ShareOfLife(0.1))).Progress;

        var values = new Specimen { Labels = { ["rig"] = "2", ["batch"] = "B" }, Group = "ignored", PartStart = progress };
        var updated = await server.Specimens.UpdateAsync(values, "labels.rig", "labels.old", "alarm_settings.quiet_seconds", "part_start");

        Assert.Equal(["batch=A", "rig=2"], updated.Labels.Select(label => $"{label.Key}={label.Value}").Order());
        Assert.Equal(("frame", progress), (updated.Group, updated.PartStart));
        Assert.Equal(new AlarmSettings { LifeUsedLevels = { 0.5, 0.9 } }, updated.AlarmSettings);
        Assert.Equal(updated, await server.Specimens.CreateAsync(Rigs.Id, asCreated));
        Assert.Equal(updated, await server.Specimens.CreateAsync(Rigs.Id, request => request.Labels.Add(updated.Labels)));
        Assert.Equal([Rigs.Id], await server.Specimens.IdsAsync(new() { Labels = { ["rig"] = "2" } }));
        Assert.Empty(await server.Specimens.IdsAsync(new() { Labels = { ["rig"] = "1" } }));
        Action<CreateSpecimenRequest>[] changes = [request => request.Group = "other", request => request.AlarmSettings.QuietSeconds = 5];
        foreach (var change in changes)
        {
            await Refused.WithAsync(StatusCode.AlreadyExists, () => server.Specimens.CreateAsync(Rigs.Id, asCreated + change));
        }

        var cleared = await server.Specimens.UpdateAsync(new(), "labels", "group", "alarm_settings");
        Assert.Equal((0, "", null), (cleared.Labels.Count, cleared.Group, cleared.AlarmSettings));
    }

    [Fact]
    public async Task An_outcome_is_at_the_cycles_so_far_unless_given_and_later_load_does_not_move_it()
    {
        await using var server = await ServerFixture.StartAsync();
        await server.Specimens.CreateWithAlarmsAsync(0.5);
        await Refused.FieldAsync(
            "specimen.outcome.cycles", () => server.Specimens.RecordAsync(Rigs.Id, new() { Kind = SpecimenOutcomeKind.Broken }));
        await server.Specimens.AppendAsync(0, Rigs.FirstStage());

        await server.Specimens.RecordAsync(Rigs.Id, new() { Kind = SpecimenOutcomeKind.Broken, Note = "at the weld toe" });
        var answer = await server.Specimens.AppendAsync(1, Stand.ShareOfLife(0.9));

        var outcome = (await server.Specimens.GetAsync()).Specimen.Outcome;
        Assert.Equal((SpecimenOutcomeKind.Broken, 40_000, "at the weld toe"), (outcome.Kind, outcome.Cycles, outcome.Note));
        Assert.Equal((2, 0), (answer.Progress.Position, answer.Alarms.Count));
        var reopened = await server.Specimens.UpdateAsync(new(), "outcome");
        Assert.Equal((null, 0.5), (reopened.Outcome, Assert.Single(reopened.Alarms).Level));
    }

    [Fact]
    public async Task A_bad_update_is_refused_by_field_and_changes_nothing()
    {
        await using var server = await ServerFixture.StartAsync();
        var created = await server.Specimens.CreateAsync();
        static Specimen WithLevels(params double[] levels) => new() { AlarmSettings = new() { LifeUsedLevels = { levels } } };
        (string Field, Specimen Values, string[] Paths)[] updates =
        [
            ("update_mask", new(), []),
            ("update_mask.paths[1]", new() { Group = "g" }, ["group", "material"]),
            ("specimen.group", new() { Group = "a\nb" }, ["group"]),
            ("specimen.alarm_settings.life_used_levels[1]", WithLevels(0.5, 80), ["alarm_settings"]),
            ("specimen.alarm_settings.life_used_levels[0]", WithLevels(double.NaN), ["alarm_settings"]),
            ("specimen.alarm_settings.quiet_seconds", new() { AlarmSettings = new() { QuietSeconds = 0 } }, ["alarm_settings"]),
            ("specimen.outcome.kind", new() { Group = "g", Outcome = new() { Cycles = 5 } }, ["group", "outcome"]),
            ("specimen.outcome.cycles", new() { Outcome = new() { Kind = SpecimenOutcomeKind.Broken, Cycles = -1 } }, ["outcome"]),
            ("specimen.part_start", new() { PartStart = new() { Position = 1, LoadCrc32 = 0 } }, ["part_start"]),
        ];

        foreach (var (field, values, paths) in updates)
        {
            await Refused.FieldAsync(field, () => server.Specimens.UpdateAsync(values, paths));
        }

        await Refused.FieldAsync("specimen.id", server.Specimens.UpdateSpecimenAsync(new()));
        await Refused.WithAsync(StatusCode.NotFound, () => server.Specimens.UpdateAsync(new() { Id = "unknown" }, "group"));
        Assert.Equal(created, (await server.Specimens.GetAsync()).Specimen);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_list_is_filtered_by_group_label_and_state_and_ordered_by_life_used_across_pages(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var server = await database.StartServerAsync();
        const string Group = "Träger '; --";
        var specimens = new[] { ("a", Group, 0.3), ("b b", Group, 0.7), ("c", Group, 0.3), ("d", "", 1.2), ("e", "x", 0), ("f", "x", 0.1) };
        foreach (var (id, group, share) in specimens)
        {
            await server.Specimens.CreateAsync(id, request =>
            {
                (request.Group, request.AlarmSettings) = (group, id == "b b" ? new() { LifeUsedLevels = { 0.5 } } : null);
                request.Labels.Add(new Dictionary<string, string> { ["rig"] = share > 0.2 ? "1" : "2", ["id"] = id });
            });
            await (share > 0 ? server.Specimens.AppendAsync(0, Stand.ShareOfLife(share), id: id) : Task.CompletedTask);
        }

        await server.Specimens.RecordAsync("d", new() { Kind = SpecimenOutcomeKind.Broken });
        await server.Specimens.RecordAsync("f", new() { Kind = SpecimenOutcomeKind.Stopped });
        await server.Specimens.UpdateAsync(new() { Id = "a", AlarmSettings = new() { QuietSeconds = 7200 } }, "alarm_settings");
        await database.QueryAsync<int>("UPDATE fatigue_states SET load_unix_ms = load_unix_ms - 3600000 WHERE load_position > 0");

        (ListSpecimensRequest Request, string Ids)[] lists =
        [
            (new() { Order = SpecimenOrder.LifeUsed, PageSize = 1 }, "d,b b,a,c,f,e"),
            (new() { Order = SpecimenOrder.LifeUsed, PageSize = 2, Group = Group }, "b b,a,c"),
            (new() { Group = "" }, "d"),
            (new() { Labels = { ["rig"] = "2" }, PageSize = 1 }, "e,f"),
            (new() { Labels = { ["rig"] = "1", ["id"] = "c" } }, "c"),
            (new() { States = { SpecimenState.New } }, "e"),
            (new() { States = { SpecimenState.Running } }, "a"),
            (new() { States = { SpecimenState.Quiet } }, "b b,c"),
            (new() { States = { SpecimenState.LifeUsedUp } }, "d"),
            (new() { States = { SpecimenState.Broken, SpecimenState.Stopped } }, "d,f"),
            (new() { States = { SpecimenState.Alarm, SpecimenState.Stopped }, Group = "x" }, "f"),
        ];
        foreach (var (request, ids) in lists)
        {
            Assert.Equal(ids, string.Join(',', await server.Specimens.IdsAsync(request)));
        }

        var byId = await server.Specimens.ListSpecimensAsync(new() { PageSize = 1 });
        await Refused.FieldAsync(
            "page_token", () => server.Specimens.IdsAsync(new() { Order = SpecimenOrder.LifeUsed, PageToken = byId.NextPageToken }));
        await Refused.FieldAsync("states[0]", () => server.Specimens.IdsAsync(new() { States = { SpecimenState.Unspecified } }));
    }
}
