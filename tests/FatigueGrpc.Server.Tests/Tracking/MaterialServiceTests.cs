using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Tracking;

[Collection(nameof(Stores))]
public sealed class MaterialServiceTests(Stores stores)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task A_name_serves_every_replica_and_follows_a_replacement(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var one = await database.StartServerAsync();
        await using var other = await database.StartServerAsync();
        var byName = new PredictLifeRequest { MaterialName = "a", Loads = { Rigs.FirstStage() } };

        await one.Materials.CreateMaterialAsync(new() { Material = Named("a") });
        Assert.Equal(0.302397, (await other.Life.PredictLifeAsync(byName)).Status.Outcomes[0].Damage, 1e-6);

        var stronger = Named("a");
        stronger.TensileStrengthMpa = 500;
        await one.Materials.CreateMaterialAsync(new() { Material = stronger, Replace = true });
        var inline = await other.Life.PredictLifeAsync(new() { Material = stronger, Loads = { Rigs.FirstStage() } });
        Assert.Equal(inline, await other.Life.PredictLifeAsync(byName));

        await one.Materials.DeleteMaterialAsync(new() { Name = "a" });
        await Refused.WithAsync(StatusCode.NotFound, other.Life.PredictLifeAsync(byName));
        await Refused.WithAsync(StatusCode.NotFound, other.Materials.GetMaterialAsync(new() { Name = "a" }));
        await Refused.WithAsync(StatusCode.NotFound, other.Materials.DeleteMaterialAsync(new() { Name = "a" }));
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task The_same_material_again_is_harmless_and_another_is_refused(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        await server.Materials.CreateMaterialAsync(new() { Material = Named("a") });
        await server.Materials.CreateMaterialAsync(new() { Material = Named("a") });
        var other = Named("a");
        other.Curves.RemoveAt(0);

        await Refused.WithAsync(StatusCode.AlreadyExists, server.Materials.CreateMaterialAsync(new() { Material = other }));

        Assert.Equal(Named("a"), (await server.Materials.GetMaterialAsync(new() { Name = "a" })).Material);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Pages_go_by_bytes_and_any_text_is_a_name(Store store)
    {
        string[] inOrder = ["007", "7", "<script>", "=1+1", "B", "a", "x'; DROP TABLE fatigue_materials; --", "Übung", "鋼", "𝜎"];
        await using var server = await stores.NewServerAsync(store);
        foreach (var name in inOrder.Reverse())
        {
            await server.Materials.CreateMaterialAsync(new() { Material = Named(name) });
        }

        var first = await server.Materials.ListMaterialsAsync(new() { PageSize = 5 });
        await server.Materials.DeleteMaterialAsync(new() { Name = "B" });
        var second = await server.Materials.ListMaterialsAsync(new() { PageSize = 5, PageToken = first.NextPageToken });

        Assert.Equal(inOrder, first.Materials.Concat(second.Materials).Select(material => material.Name));
        Assert.Empty(second.NextPageToken);
    }

    [Fact]
    public async Task Bad_input_names_its_field_and_stores_nothing()
    {
        await using var server = await ServerFixture.StartAsync();
        var materials = server.Materials;
        var weak = Named("a");
        weak.TensileStrengthMpa = -1;

        await Refused.FieldAsync("material.tensile_strength_mpa", materials.CreateMaterialAsync(new() { Material = weak }));
        foreach (var name in new[] { "", "two\nlines", "nul\0", new string('x', 201) })
        {
            await Refused.FieldAsync("material.name", materials.CreateMaterialAsync(new() { Material = Named(name) }));
        }

        await Refused.FieldAsync("page_size", materials.ListMaterialsAsync(new() { PageSize = -1 }));
        await Refused.FieldAsync("page_token", materials.ListMaterialsAsync(new() { PageToken = "page 2" }));
        Assert.Empty((await materials.ListMaterialsAsync(new())).Materials);
    }

    private static Material Named(string name)
    {
        var material = Rigs.Alclad();
        material.Name = name;
        return material;
    }
}
