using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Compatibility;

/// <summary>What version 1 stored must open, and then end as the whole load does in one call.</summary>
[Collection(nameof(Stores))]
public sealed class Version1Tests(Stores stores, ServerFixture server) : IClassFixture<ServerFixture>, IClassFixture<Version1Files>
{
    private static readonly Load MoreSamples = Rigs.Samples(Rigs.Noise(2000, seed: 2));
    private static readonly Load LastStage = Loads.FromStages(Loads.StageAtRatio(120, 0.2, 10));

    public static TheoryData<string> Ids => [.. Version1Files.LoadSoFar.Keys];

    [Fact]
    public async Task The_database_opens_with_its_materials_writers_and_histories_and_goes_on()
    {
        var database = await stores.NewAsync(Store.Sqlite);
        File.Copy(Version1Files.Database, database.SqliteFile);
        await using var upgraded = await database.StartServerAsync();

        var stored = await upgraded.Materials.GetMaterialAsync(new() { Name = Version1Files.MaterialName });
        Assert.Equal(Version1Files.Archive("stages").Specimen.Material, stored.Material);
        foreach (var (id, load) in Version1Files.LoadSoFar)
        {
            await Refused.WithAsync(StatusCode.Aborted, () => upgraded.Specimens.AppendAsync(0, load, Version1Files.FormerWriter, id));
            await AssertGoesOnAsync(upgraded.Specimens, id);
        }
    }

    [Theory, MemberData(nameof(Ids))]
    public async Task An_archive_is_imported_and_goes_on(string id)
    {
        await server.Specimens.ImportSpecimenAsync(new() { Archive = Version1Files.Archive(id) });

        await AssertGoesOnAsync(server.Specimens, id);
    }

    [Theory, MemberData(nameof(Ids))]
    public async Task A_checkpoint_goes_on(string id)
    {
        var request = Prediction(id, MoreSamples, LastStage);
        request.Checkpoint = Version1Files.Checkpoint(id);

        await AssertAsInOneCallAsync(id, (await server.Life.PredictLifeAsync(request)).Status);
    }

    private static PredictLifeRequest Prediction(string id, params Load[] loads)
    {
        var specimen = Version1Files.Archive(id).Specimen;
        return new() { Material = specimen.Material, Settings = specimen.Settings, Loads = { loads } };
    }

    private async Task AssertGoesOnAsync(SpecimenService.SpecimenServiceClient specimens, string id)
    {
        var archive = Version1Files.Archive(id);
        Assert.Equal(archive.Specimen.Labels, (await specimens.GetAsync(id)).Specimen.Labels);
        Assert.Equal(archive.History, await specimens.HistoryAsync(id));

        var progress = (await specimens.AppendAsync(0, Version1Files.LoadSoFar[id], id: id)).Progress;
        Assert.Equal(archive.Specimen.Progress, progress);
        progress = (await specimens.AppendAsync(progress.Position, MoreSamples, id: id)).Progress;
        await specimens.AppendAsync(progress.Position, LastStage, id: id);

        var now = await specimens.GetAsync(id);
        await AssertAsInOneCallAsync(id, now.Specimen.Status);
        Assert.Equal(now.Specimen.Status.CyclesApplied, now.Matrix.Cells.Sum(cell => cell.Count));
    }

    private async Task AssertAsInOneCallAsync(string id, LifeStatus actual)
    {
        var expected = (await server.Life.PredictLifeAsync(Prediction(id, Version1Files.LoadSoFar[id], MoreSamples, LastStage))).Status;
        Rigs.AssertSameState(expected, actual);
        Assert.Equal(expected.Outcomes.Select(FailureOf), actual.Outcomes.Select(FailureOf));

        static (FailureCause?, double?) FailureOf(Outcome outcome) => (outcome.Failure?.Cause, outcome.Failure?.Cycle);
    }
}
