using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Commands.Stored;

internal sealed class AcknowledgeCommand : StoreCommand
{
    private readonly SpecimenSelection selection = new();
    private readonly Option<int?> number = Flag.Whole("--number", "N", "Only the alarm of this number. Default: all that are raised.");

    public AcknowledgeCommand()
        : base("acknowledge", "Acknowledge raised alarms, so that the rig and the live page no longer report them.",
            "specimens acknowledge A1", "specimens acknowledge --group girder --server localhost:50051") =>
        Accept([.. selection.All, number, Output.Json, .. Server.All]);

    public override async Task RunAsync(Session session)
    {
        selection.Check(session);
        Refuse(session, selection.IsGroup(session) ? [number] : [], "names an alarm of one specimen. Give that specimen's ID.");
        var client = await ConnectAsync(session);
        List<Specimen> specimens = [];
        List<string> acknowledged = [];
        foreach (var id in await selection.IdsAsync(session, client))
        {
            // They are named by number, so that an alarm that is raised meanwhile is not acknowledged unseen.
            var specimen = (await client.GetSpecimenAsync(new() { SpecimenId = id }, session.Cancellation)).Specimen;
            var alarms = SpecimenText.Raised(specimen).Where(alarm => alarm.Number == (session.Get(number) ?? alarm.Number)).ToList();
            int[] numbers = session.Get(number) is { } only ? [only] : [.. alarms.Select(alarm => alarm.Number)];
            var request = new AcknowledgeAlarmsRequest { SpecimenId = id, AlarmNumbers = { numbers } };
            specimens.Add(numbers.Length == 0 ? specimen : (await client.AcknowledgeAlarmsAsync(request, session.Cancellation)).Specimen);
            acknowledged.AddRange(alarms.Select(alarm => $"{id}: {alarm.Message}"));
        }

        IMessage response = selection.IsGroup(session)
            ? new ListSpecimensResponse { Specimens = { specimens } }
            : new AcknowledgeAlarmsResponse { Specimen = specimens[0] };
        await Output.DeliverAsync(session, new Answer(Name, $"Acknowledged {Format.Count(acknowledged.Count, "alarm")}.", response)
        {
            Details = [.. acknowledged, .. specimens.SelectMany(SpecimenText.RaisedAlarms)],
        });
    }
}
