using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands.Stored;

internal sealed class WatchSpecimensCommand : StoreCommand
{
    private readonly SpecimenSelection selection = new();
    private readonly Option<bool> untilAlarm = Flag.Switch(
        "--until-alarm", "End with status 0 once an alarm is raised, or at once if one is. Ctrl-C then gives status 1.");

    private readonly Option<bool> untilFailure = Flag.Switch("--until-failure", "End once any rule predicts that the part has failed.");
    private readonly HashSet<(string Id, string Subject)> said = [];
    private readonly Lock printing = new();

    public WatchSpecimensCommand()
        : base("watch", "Print a line whenever a specimen changes, and each alarm, until Ctrl-C.",
            "specimens watch A1 --server localhost:50051",
            "specimens watch --group girder --until-alarm --server localhost:50051") =>
        Accept([.. selection.All, untilAlarm, untilFailure, Output.Json, .. Server.All]);

    public override async Task RunAsync(Session session)
    {
        selection.Check(session);
        var client = await ConnectAsync(session);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(session.Cancellation);
        var watches = (await selection.IdsAsync(session, client)).ConvertAll(id => WatchAsync(session, client, id, ending));
        var first = await Task.WhenAny(watches);
        await ending.CancelAsync();
        await Task.WhenAll(watches).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        try
        {
            await first;
        }
        catch (OperationCanceledException) when (session.Cancellation.IsCancellationRequested && !session.Get(untilAlarm))
        {
            // Ctrl-C is the ordinary way to stop watching. A script that waits for an alarm must not take it for one.
        }
    }

    private async Task WatchAsync(Session session, FatigueClient client, string id, CancellationTokenSource ending)
    {
        var isFirst = true;
        await foreach (var state in client.WatchSpecimenAsync(new WatchSpecimenRequest { SpecimenId = id }, ending.Token))
        {
            var specimen = state.Specimen;
            if (isFirst && session.Get(untilAlarm) && specimen.AlarmSettings is null)
            {
                session.Warn($"{id} has no alarm set, so it will raise none. Set one with `fatigue specimens update --alarm`.");
            }

            isFirst = false;
            lock (printing)
            {
                Print(session, state);
            }

            if ((session.Get(untilAlarm) && SpecimenText.Raised(specimen).Any())
                || (session.Get(untilFailure) && specimen.Status.Outcomes.Any(outcome => outcome.Failure is not null)))
            {
                return;
            }
        }
    }

    private void Print(Session session, WatchSpecimenResponse state)
    {
        // A warning's figures change with every state, so it is known by its code.
        var (specimen, output) = (state.Specimen, session.Terminal.Output);
        session.Warn(specimen.Status.Warnings.Where(warning => said.Add(("", warning.Code))));
        if (session.Get(Output.Json))
        {
            Json.WriteOnOneLine(state, output);
        }
        else
        {
            output.WriteLine(PlainText.Inert(SpecimenText.Line(specimen, withId: selection.IsGroup(session))));
            foreach (var alarm in SpecimenText.Raised(specimen).Where(alarm => said.Add((specimen.Id, $"{alarm.Number}"))))
            {
                output.WriteLine(PlainText.Inert(SpecimenText.Alarm(specimen, alarm)));
            }
        }

        output.Flush();
    }
}
