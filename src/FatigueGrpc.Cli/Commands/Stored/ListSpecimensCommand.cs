using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands.Stored;

internal sealed class ListSpecimensCommand : StoreCommand
{
    private readonly Option<string> group = Flag.Text("--group", "NAME", "Only the specimens of this group.");
    private readonly Option<KeyValuePair<string, string>[]> labels = Flag.Pairs(
        "--label", "Only those with these labels.", (text, _) => text);
    private readonly Option<SpecimenState[]> states = Flag.Choices<SpecimenState>("--state", "Only those in one of these states.");
    private readonly Option<SpecimenOrder?> order = Flag.Choice<SpecimenOrder>("--order", "Most life used first. Default: by id.");

    public ListSpecimensCommand()
        : base("list", "List the specimens with their life used, remaining life and alarms.",
            "specimens list --server localhost:50051",
            "specimens list --group girder --order life-used",
            "specimens list --state alarm quiet") =>
        Accept([group, labels, states, order, .. Output.ForTables, .. Server.All]);

    public override async Task RunAsync(Session session)
    {
        Output.Check(session, []);
        var request = new ListSpecimensRequest
        {
            IncludeStatus = true,
            Labels = { session.All(labels).ToDictionary() },
            States = { session.All(states) },
        };
        if (session.Get(group) is { } name)
        {
            request.Group = name;
        }

        // The pages come by id and are sorted here, since a running specimen could slip between pages that are in order of life used.
        var client = await ConnectAsync(session);
        var specimens = await client.ListSpecimensAsync(request, session.Cancellation).ToListAsync(session.Cancellation);
        await Output.DeliverAsync(session, SpecimenListAnswer.Of(specimens, byLifeUsed: session.Has(order)));
    }
}
