using CsCheck;
using FatigueGrpc.Client;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.V1;
using Google.Rpc;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Tracking;

[Collection(nameof(Stores))]
public sealed class AppendLoadTests(Stores stores)
{
    [Theory, OnSqlite, OnPostgres]
    public async Task The_checksum_is_zlibs_over_samples_and_stages(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        await server.Specimens.CreateAsync();

        await server.Specimens.AppendAsync(0, Rigs.Samples(0, 100.5));
        await server.Specimens.AppendAsync(2, Loads.FromSamples([20.25f]));
        var last = await server.Specimens.AppendAsync(
            3, Loads.FromStages(Loads.StageAtRatio(241, -0.2, 10), Loads.StageBetween(200, 40, 5)));

        // Python: zlib.crc32(struct.pack("<2df6d", 0, 100.5, 20.25, 241, -0.2, 10, 200, 40, 5))
        Assert.Equal(new LoadProgress { Position = 5, LoadCrc32 = 2709000581 }, last.Progress);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task However_pieces_repeat_and_overlap_each_sample_counts_once(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        var signal = Rigs.Noise(400);
        var expected = await server.Life.PredictLifeAsync(Rigs.Prediction(Rigs.Samples(signal)));
        await server.Specimens.CreateAsync("whole");
        var whole = await server.Specimens.AppendAsync(0, Rigs.Samples(signal), id: "whole");

        await Gen.Select(Gen.Int[0, 60], Gen.Int[0, 80]).Array[0, 12].SampleAsync(
            async pieces =>
            {
                var id = Guid.NewGuid().ToString();
                await server.Specimens.CreateAsync(id);
                var reached = 0;
                foreach (var (back, length) in pieces.Append((3, signal.Length + 3)))
                {
                    var from = Math.Max(0, reached - back);
                    var to = Math.Min(signal.Length, from + length);
                    reached = Math.Max(reached, to);
                    Assert.Equal(
                        reached, (await server.Specimens.AppendAsync(from, Rigs.Samples(signal[from..to]), id: id)).Progress.Position);
                }

                var found = await server.Specimens.GetAsync(id);
                Assert.Equal(whole.Progress, found.Specimen.Progress);
                Rigs.AssertSameState(expected.Status, found.Specimen.Status);
                Assert.Equal(expected.Status.CyclesApplied, found.Matrix.Cells.Sum(cell => cell.Count));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 15,
            threads: 1);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_gap_is_refused_with_the_position_expected(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        await server.Specimens.CreateAsync();
        await server.Specimens.AppendAsync(0, Rigs.Samples(0, 100, 0));

        var error = await Refused.WithAsync(StatusCode.FailedPrecondition, () => server.Specimens.AppendAsync(4, Rigs.Samples(100)));

        Assert.Contains("from position 3", error.Status.Detail);
        Assert.Equal("3", error.Trailers.GetValue("fatigue-expected-position"));
        var detail = error.GetRpcStatus()!.GetDetail<ErrorInfo>();
        Assert.Equal(("LOAD_GAP", "3"), (detail.Reason, detail.Metadata["expected_position"]));
        Assert.Equal(3, await server.Specimens.PositionAsync());
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task Other_load_at_an_old_position_does_not_pass_for_a_repeat(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        await server.Specimens.CreateAsync();
        for (var i = 0; i < 20; i++)
        {
            await server.Specimens.AppendAsync(2 * i, Rigs.Samples(0, 100));
        }

        foreach (var position in new[] { 0, 34, 38 })
        {
            await server.Specimens.AppendAsync(position, Rigs.Samples(0, 100));
            var error = await Refused.WithAsync(
                StatusCode.FailedPrecondition, () => server.Specimens.AppendAsync(position, Rigs.Samples(0, 99, 0)));
            Assert.Equal("LOAD_DIFFERS", error.GetRpcStatus()!.GetDetail<ErrorInfo>().Reason);
        }

        Assert.Equal(40, await server.Specimens.PositionAsync());
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task The_same_piece_sent_to_two_replicas_at_once_is_applied_once(Store store)
    {
        var database = await stores.NewAsync(store);
        await using var one = await database.StartServerAsync();
        await using var other = await database.StartServerAsync();
        await one.Specimens.CreateAsync();

        for (var position = 0; position < 10; position++)
        {
            var piece = Loads.FromStages(Loads.StageAtRatio(241, -0.2, 4000));
            var answers = await Task.WhenAll(
                new[] { one, other, one, other }.Select(server => server.Specimens.AppendAsync(position, piece)));
            Assert.All(answers, answer => Assert.Equal(position + 1, answer.Progress.Position));
        }

        Assert.Equal(0.302397, (await other.Specimens.GetAsync()).Specimen.Status.Outcomes[0].Damage, 1e-6);
    }

    [Theory, OnSqlite, OnPostgres]
    public async Task A_new_writer_fences_the_old_one_only_with_load_that_is_taken(Store store)
    {
        await using var server = await stores.NewServerAsync(store);
        var specimens = server.Specimens;
        await specimens.CreateAsync();
        await specimens.AppendAsync(0, Rigs.Samples(0), "old");

        await Refused.WithAsync(StatusCode.FailedPrecondition, () => specimens.AppendAsync(9, Rigs.Samples(1), "new"));
        await Refused.WithAsync(StatusCode.InvalidArgument, () => specimens.AppendAsync(1, Rigs.Samples(double.NaN), "new"));
        await specimens.AppendAsync(1, Rigs.Samples(100), "old");
        var claim = await specimens.AppendLoadAsync(new() { SpecimenId = Rigs.Id, WriterId = "new" });

        Assert.Equal(2, claim.Progress.Position);
        foreach (var position in new[] { 1, 2, 3 })
        {
            await Refused.WithAsync(StatusCode.Aborted, () => specimens.AppendAsync(position, Rigs.Samples(100), "old"));
        }

        Assert.Equal(3, (await specimens.AppendAsync(2, Rigs.Samples(0), "new")).Progress.Position);
    }

    [Fact]
    public async Task A_bad_piece_is_refused_by_field_and_changes_nothing()
    {
        await using var server = await ServerFixture.StartAsync();
        var specimens = server.Specimens;
        await specimens.CreateAsync();
        await specimens.AppendAsync(0, Rigs.Samples(0, 100));
        var before = await specimens.GetAsync();

        await Refused.FieldAsync("load.samples.doubles[2]", () => specimens.AppendAsync(2, Rigs.Samples(0, 50, double.NaN)));
        await Refused.FieldAsync("load.samples.doubles[2]", () => specimens.AppendAsync(1, Rigs.Samples(100, 50, double.NaN)));
        await Refused.FieldAsync(
            "load.samples.floats", () => specimens.AppendAsync(0, new() { Samples = new() { Doubles = { 1 }, Floats = { 1 } } }));
        await Refused.FieldAsync("position", () => specimens.AppendAsync(-1, Rigs.Samples(0)));
        await Refused.FieldAsync(
            "position", specimens.AppendLoadAsync(new() { SpecimenId = Rigs.Id, WriterId = "rig", Load = Rigs.Samples(0) }));
        await Refused.FieldAsync("writer_id", () => specimens.AppendAsync(2, Rigs.Samples(0), writer: ""));

        Assert.Equal(before, await specimens.GetAsync());
    }

    [Fact]
    public async Task Grpc_web_appends_over_HTTP_1_and_is_told_of_a_failure()
    {
        await using var server = await ServerFixture.StartAsync();
        await server.Specimens.CreateAsync();
        using var web = new FatigueClient(server.Server.HttpAddress!, new() { UseGrpcWeb = true });

        var quiet = await web.AppendLoadAsync(new() { SpecimenId = Rigs.Id, WriterId = "rig", Position = 0, Load = Rigs.Samples(0, 100) });
        var broken = await web.AppendLoadAsync(new() { SpecimenId = Rigs.Id, WriterId = "rig", Position = 2, Load = Rigs.Samples(500) });

        Assert.Null(quiet.Status);
        Assert.Equal((FailureCause.Overload, 2), (broken.Status.Outcomes[0].Failure.Cause, broken.Status.Outcomes[0].Failure.Sample));
    }
}
