using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands.Stored;

internal static class SpecimenCommands
{
    public static Command Group() => new("specimens", "Look at and manage the specimens that `stream` and rigs send load to.")
    {
        new ListCommand(), new ShowCommand(), new WatchCommand(), new ExportCommand(), new ImportCommand(), new DeleteCommand(),
    };

    private static Argument<string> IdArgument() => Flag.Argument("ID", "The specimen.");

    private sealed class ListCommand : StoreCommand
    {
        public ListCommand()
            : base("list", "List the specimens, and how each stands.", "specimens list --server localhost:50051") =>
            Accept([.. Output.ForTables, .. Server.All]);

        public override async Task RunAsync(Session session)
        {
            Output.Check(session, []);
            var client = await ConnectAsync(session);
            var specimens = client.ListSpecimensAsync(new ListSpecimensRequest { IncludeStatus = true }, session.Cancellation);
            await Output.DeliverAsync(session, SpecimenAnswer.Of(await specimens.ToListAsync(session.Cancellation)));
        }
    }

    private sealed class ShowCommand : StoreCommand
    {
        private readonly Argument<string> id = IdArgument();
        private readonly Option<bool> history = Flag.Switch("--history", "Give its damage history instead.");

        public ShowCommand()
            : base(
                "show", "Show how a specimen stands.",
                "specimens show A1 --report a1.html", "specimens show A1 --history --csv history.csv") =>
            Accept([id, history, .. Output.All, .. Server.All]);

        public override async Task RunAsync(Session session)
        {
            Output.Check(session, []);
            var client = await ConnectAsync(session);
            var response = await client.GetSpecimenAsync(new GetSpecimenRequest { SpecimenId = session.Get(id) }, session.Cancellation);
            var past = await client.GetSpecimenHistoryAsync(
                new GetSpecimenHistoryRequest { SpecimenId = session.Get(id) }, session.Cancellation);
            session.Warn(response.Specimen.Status.Warnings);
            await Output.DeliverAsync(session, SpecimenAnswer.Of(response, past, session.Get(history)));
        }
    }

    private sealed class WatchCommand : StoreCommand
    {
        private readonly Argument<string> id = IdArgument();
        private readonly Option<bool> untilFailure = Flag.Switch("--until-failure", "End once any rule has failed the part.");
        private readonly HashSet<string> warned = [];

        public WatchCommand()
            : base(
                "watch", "Print a line whenever a specimen has had more load, until Ctrl-C.",
                "specimens watch A1 --server localhost:50051") =>
            Accept([id, untilFailure, Output.Json, .. Server.All]);

        public override async Task RunAsync(Session session)
        {
            var client = await ConnectAsync(session);
            var request = new WatchSpecimenRequest { SpecimenId = session.Get(id) };
            try
            {
                await foreach (var state in client.WatchSpecimenAsync(request, session.Cancellation))
                {
                    Print(session, state);
                    if (session.Get(untilFailure) && state.Specimen.Status.Outcomes.Any(outcome => outcome.Failure is not null))
                    {
                        return;
                    }
                }
            }
            catch (OperationCanceledException) when (session.Cancellation.IsCancellationRequested)
            {
                // Ctrl-C is the ordinary way to stop watching.
            }
        }

        private void Print(Session session, WatchSpecimenResponse state)
        {
            // A warning's figures change with every state, so it is known by its code.
            session.Warn(state.Specimen.Status.Warnings.Where(warning => warned.Add(warning.Code)));
            var output = session.Terminal.Output;
            if (session.Get(Output.Json))
            {
                Json.WriteOnOneLine(state, output);
            }
            else
            {
                output.WriteLine(SpecimenAnswer.Line(state.Specimen));
            }

            output.Flush();
        }
    }

    private sealed class ExportCommand : StoreCommand
    {
        private readonly Argument<string> id = IdArgument();
        private readonly Option<string> path = Flag.Text("--output", "FILE", "The file to write. Default: standard output.", "-o");

        public ExportCommand()
            : base("export", "Write all that is kept of a specimen as JSON.", "specimens export A1 -o a1.json") =>
            Accept([id, path, Output.Json, .. Server.All]);

        public override async Task RunAsync(Session session)
        {
            Output.Check(session, [], session.Get(path));
            var client = await ConnectAsync(session);
            var response = await client.ExportSpecimenAsync(
                new ExportSpecimenRequest { SpecimenId = session.Get(id) }, session.Cancellation);
            OutputFlags.Write(session, path, file => Json.Write(response.Archive, file));
            if (!session.Has(path) || session.Get(Output.Json))
            {
                Json.Write(response.Archive, session.Terminal.Output);
            }
        }
    }

    private sealed class ImportCommand : StoreCommand
    {
        private readonly Argument<string> path = Flag.Argument("FILE", "What `specimens export` wrote, or - for standard input.");
        private readonly Option<string> id = Flag.Text("--specimen", "ID", "The id to give it. Default: the one that it had.");

        public ImportCommand()
            : base("import", "Create a specimen from an exported one.", "specimens import a1.json --server other-host:50051") =>
            Accept([path, id, Output.Json, .. Server.All]);

        public override async Task RunAsync(Session session)
        {
            var archive = await session.ReadAsync(
                () => JsonFile.Read<SpecimenArchive>(
                    session.Get(path), new ReadOptions { Note = session.Note, StandardInput = Console.OpenStandardInput() }));
            var client = await ConnectAsync(session, StoreUse.Write);
            var request = new ImportSpecimenRequest { Archive = archive, SpecimenId = session.Get(id) ?? "" };
            var response = await client.ImportSpecimenAsync(request, session.Cancellation);
            await Output.DeliverAsync(session, new Answer(Name, $"Imported the specimen {response.Specimen.Id}.", response));
        }
    }

    private sealed class DeleteCommand : StoreCommand
    {
        private readonly Argument<string> id = IdArgument();

        public DeleteCommand()
            : base("delete", "Delete a specimen and its history for good.", "specimens delete A1") =>
                Accept([id, Output.Json, .. Server.All]);

        public override async Task RunAsync(Session session)
        {
            var client = await ConnectAsync(session);
            var response = await client.DeleteSpecimenAsync(
                new DeleteSpecimenRequest { SpecimenId = session.Get(id) }, session.Cancellation);
            await Output.DeliverAsync(session, new Answer(Name, $"Deleted the specimen {session.Get(id)}.", response));
        }
    }
}
