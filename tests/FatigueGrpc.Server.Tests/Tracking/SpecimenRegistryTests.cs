using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Tracking;

[Collection(nameof(Stores))]
public sealed class SpecimenRegistryTests(Stores stores)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task Creating_again_is_harmless_but_not_with_other_content(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        var created = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => server.Specimens.CreateAsync()));
        await server.Specimens.AppendAsync(0, Rigs.FirstStage());

        Assert.Single(created.Distinct());
        Assert.Equal(1, (await server.Specimens.CreateAsync()).Progress.Position);
        Action<CreateSpecimenRequest>[] changes =
        [
            request => request.Material.TensileStrengthMpa = 480,
            request => request.Settings = new() { Rules = { Rule.Miner } },
            request => request.Labels.Add("rig", "2"),
            request => request.MatrixSettings = new() { BinWidthMpa = 5 },
        ];
        foreach (var change in changes)
        {
            var request = new CreateSpecimenRequest { SpecimenId = Rigs.Id, Material = Rigs.Alclad() };
            change(request);
            await Refused.WithAsync(StatusCode.AlreadyExists, server.Specimens.CreateSpecimenAsync(request));
        }
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_specimen_keeps_its_material_whatever_happens_to_the_name(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        var material = Rigs.Alclad();
        var request = new CreateSpecimenRequest { SpecimenId = Rigs.Id, MaterialName = material.Name, Labels = { ["rig"] = "7" } };
        await server.Materials.CreateMaterialAsync(new() { Material = material });
        await server.Specimens.CreateSpecimenAsync(request);

        material.TensileStrengthMpa = 300;
        await server.Materials.CreateMaterialAsync(new() { Material = material, Replace = true });
        await server.Specimens.AppendAsync(0, Rigs.FirstStage());
        await server.Materials.DeleteMaterialAsync(new() { Name = material.Name });
        var specimen = (await server.Specimens.CreateSpecimenAsync(request)).Specimen;

        Assert.Equal(Rigs.Alclad(), specimen.Material);
        Assert.Equal("7", specimen.Labels["rig"]);
        Assert.Equal(0.302397, specimen.Status.Outcomes[0].Damage, 1e-6);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Deleting_leaves_nothing_behind(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var server = await database.StartServerAsync();
        await server.Specimens.CreateAsync();
        await server.Specimens.AppendAsync(0, Rigs.FirstStage());

        await server.Specimens.DeleteSpecimenAsync(new() { SpecimenId = Rigs.Id });

        await Refused.WithAsync(StatusCode.NotFound, () => server.Specimens.GetAsync());
        await Refused.WithAsync(StatusCode.NotFound, () => server.Specimens.AppendAsync(1, Rigs.FirstStage()));
        await Refused.WithAsync(StatusCode.NotFound, server.Specimens.DeleteSpecimenAsync(new() { SpecimenId = Rigs.Id }));
        foreach (var table in new[] { "specimens", "states", "writers", "history", "checkpoints", "journal", "details", "labels" })
        {
            Assert.Equal(0, await database.QueryAsync<int>($"SELECT count(*) FROM fatigue_{table}"));
        }
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_list_is_paged_and_a_damaged_specimen_does_not_hide_the_others(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var server = await database.StartServerAsync();
        foreach (var id in new[] { "c", "a", "b" })
        {
            await server.Specimens.CreateAsync(id);
            await server.Specimens.AppendAsync(0, Rigs.FirstStage(), id: id);
        }

        await database.QueryAsync<int>("UPDATE fatigue_checkpoints SET checkpoint = substr(checkpoint, 1, 20) WHERE specimen_id = 'b'");
        var first = await server.Specimens.ListSpecimensAsync(new() { PageSize = 2, IncludeStatus = true });
        var second = await server.Specimens.ListSpecimensAsync(new() { PageSize = 2, PageToken = first.NextPageToken });

        Assert.Equal(["a", "b", "c"], first.Specimens.Concat(second.Specimens).Select(specimen => specimen.Id));
        Assert.Equal(40_000, first.Specimens[0].Status.CyclesApplied);
        Assert.Equal("state_damaged", Assert.Single(first.Specimens[1].Status.Warnings).Code);
        Assert.Equal((null, 1, ""), (second.Specimens[0].Status, second.Specimens[0].Progress.Position, second.NextPageToken));
        await Refused.WithAsync(StatusCode.DataLoss, () => server.Specimens.AppendAsync(1, Rigs.FirstStage(), id: "b"));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Large_states_make_short_pages_that_leave_nothing_out(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var server = await database.StartServerAsync();
        await Task.WhenAll("abc".Select(id => server.Specimens.CreateAsync($"{id}")));
        var sixMegabytes = store == Store.Sqlite ? "zeroblob(6000000)" : "repeat('x', 6000000)::bytea";
        await database.QueryAsync<int>($"UPDATE fatigue_checkpoints SET checkpoint = {sixMegabytes}");

        var first = await server.Specimens.ListSpecimensAsync(new());
        var second = await server.Specimens.ListSpecimensAsync(new() { PageToken = first.NextPageToken });

        Assert.Equal(["a", "b"], first.Specimens.Select(specimen => specimen.Id));
        Assert.Equal(("c", ""), (Assert.Single(second.Specimens).Id, second.NextPageToken));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task An_exported_specimen_goes_on_elsewhere_as_it_would_have_at_home(Store store)
    {
        await using var home = await ServerFixture.StartAsync();
        await using var away = await stores.NewServerAsync(store);
        var archive = SpecimenArchive.Parser.ParseJson(JsonFormatter.Default.Format(await ExportAsync(home)));

        await away.Specimens.ImportSpecimenAsync(new() { Archive = archive });
        await away.Specimens.ImportSpecimenAsync(new() { Archive = archive });

        Assert.Equal(await home.Specimens.GetAsync(), await away.Specimens.GetAsync());
        Assert.Equal(await home.Specimens.HistoryAsync(), await away.Specimens.HistoryAsync());
        var more = new AppendLoadRequest
        {
            SpecimenId = Rigs.Id,
            WriterId = "rig",
            Position = 1000,
            Load = Rigs.FirstStage(),
            IncludeStatus = true,
        };
        Assert.Equal(await home.Specimens.AppendLoadAsync(more), await away.Specimens.AppendLoadAsync(more));
        await Refused.WithAsync(StatusCode.AlreadyExists, away.Specimens.ImportSpecimenAsync(new() { Archive = archive }));
        var copy = await away.Specimens.ImportSpecimenAsync(new() { Archive = archive, SpecimenId = "copy" });
        Assert.Equal(("copy", 1000), (copy.Specimen.Id, copy.Specimen.Progress.Position));
    }

    [Fact]
    public async Task An_archive_that_was_changed_is_refused()
    {
        await using var server = await ServerFixture.StartAsync();
        var good = await ExportAsync(server);
        (string Field, Action<SpecimenArchive> Change)[] changes =
        [
            ("archive", archive => archive.Checkpoint = ByteString.Empty),
            ("archive.format_version", archive => archive.FormatVersion = 3),
            ("archive.checkpoint", archive => archive.Checkpoint = ByteString.CopyFrom(archive.Checkpoint.Span[..^1])),
            ("archive.checkpoint", archive => archive.Specimen.Material.TensileStrengthMpa = 480),
            ("archive.specimen.material.tensile_strength_mpa", archive => archive.Specimen.Material.TensileStrengthMpa = 0),
            ("archive.specimen.progress.position", archive => archive.Specimen.Progress.Position = 1001),
            ("archive.specimen.create_time", archive => archive.Specimen.CreateTime.Seconds = long.MaxValue),
            ("archive.history[1]", archive => archive.History[1].Position = 1),
            ("archive.history[0]", archive => archive.History[0].Damages[0].Damage = double.NaN),
        ];

        foreach (var (field, change) in changes)
        {
            var archive = good.Clone();
            change(archive);
            await Refused.FieldAsync(field, server.Specimens.ImportSpecimenAsync(new() { Archive = archive, SpecimenId = "copy" }));
        }

        await Refused.WithAsync(StatusCode.NotFound, () => server.Specimens.GetAsync("copy"));
    }

    [Fact]
    public async Task A_bad_specimen_is_refused_by_field()
    {
        await using var server = await ServerFixture.StartAsync();
        (string Field, Action<CreateSpecimenRequest> Change)[] changes =
        [
            ("specimen_id", request => request.SpecimenId = ""),
            ("material", request => request.ClearMaterialSource()),
            ("material", request => request.Material.Name = new string('x', 600_000)),
            ("settings.signal.scale_mpa", request => request.Settings = new() { Signal = new() { ScaleMpa = 0 } }),
            ("matrix_settings.bin_width_mpa", request => request.MatrixSettings = new() { BinWidthMpa = -1 }),
            ("labels", request => request.Labels.Add(Enumerable.Range(0, 65).ToDictionary(i => $"key {i}", _ => ""))),
            ("labels[note]", request => request.Labels.Add("note", new string('x', 1001))),
        ];

        foreach (var (field, change) in changes)
        {
            var request = new CreateSpecimenRequest { SpecimenId = Rigs.Id, Material = Rigs.Alclad() };
            change(request);
            await Refused.FieldAsync(field, server.Specimens.CreateSpecimenAsync(request));
        }

        Assert.Empty((await server.Specimens.ListSpecimensAsync(new())).Specimens);
    }

    private static async Task<SpecimenArchive> ExportAsync(ServerFixture server)
    {
        await server.Specimens.CreateAsync();
        await server.Specimens.AppendAsync(0, Rigs.Samples(Rigs.Noise(500, seed: 1)));
        await server.Specimens.AppendAsync(500, Rigs.Samples(Rigs.Noise(500, seed: 2)));
        return (await server.Specimens.ExportSpecimenAsync(new() { SpecimenId = Rigs.Id })).Archive;
    }
}
