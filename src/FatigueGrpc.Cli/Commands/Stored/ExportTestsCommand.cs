using System.CommandLine;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands.Stored;

internal sealed class ExportTestsCommand : StoreCommand
{
    private readonly Argument<string[]> ids = new("ID") { Description = "The specimens. Default: all that have an outcome." };
    private readonly Option<string> group = Flag.Text("--group", "NAME", "Only the specimens of this group.");
    private readonly Option<KeyValuePair<string, string>[]> labels = Flag.Pairs(
        "--label", "Only those with these labels.", (text, _) => text);
    private readonly Option<string> path = Flag.Text(
        "--output", "FILE", "The JSON file of tests to write. Default: standard output.", "-o");
    private readonly Option<string> materialPath = Flag.Text("--material", "FILE", "Also write their material, as JSON.");

    public ExportTestsCommand()
        : base("export-tests", "Write the specimens that broke or were stopped as tests for `backtest`.",
            "specimens export-tests --label batch=7 -o tests.json --material material.json") =>
        Accept([ids, group, labels, path, materialPath, Output.Json, .. Server.All]);

    public override async Task RunAsync(Session session)
    {
        Output.Check(session, [], session.Get(path), session.Get(materialPath));
        var request = new ExportTestsRequest
        {
            SpecimenIds = { session.Arguments.GetValue(ids) ?? [] },
            Labels = { session.All(labels).ToDictionary() },
        };
        Refuse(session, request.SpecimenIds.Count > 0 ? [group, labels] : [], "chooses specimens, so it cannot go with their IDs.");
        if (session.Get(group) is { } name)
        {
            request.Group = name;
        }

        var client = await ConnectAsync(session);
        var response = await client.ExportTestsAsync(request, session.Cancellation);
        session.Warn(response.Warnings);
        OutputFlags.Write(session, path, file => Json.Write(response, file));
        OutputFlags.Write(session, materialPath, file => Json.Write(response.Material, file));
        if (!session.Has(path) || session.Get(Output.Json))
        {
            Json.Write(response, session.Terminal.Output);
            return;
        }

        var runouts = response.Tests.Count(test => test.Runout);
        session.Terminal.Paragraph(
            $"Exported {Format.Count(response.Tests.Count - runouts, "failure")} and {Format.Count(runouts, "run-out")}.");
    }
}
