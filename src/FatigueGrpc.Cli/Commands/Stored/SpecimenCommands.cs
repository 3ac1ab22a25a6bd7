using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands.Stored;

internal static class SpecimenCommands
{
    public static Command Group() => new("specimens", "Show and manage the specimens that `stream` and rigs send load to.")
    {
        new ListSpecimensCommand(), new ShowCommand(), new WatchSpecimensCommand(), new UpdateSpecimenCommand(), new AcknowledgeCommand(),
        new ExportTestsCommand(), new ExportCommand(), new ImportCommand(), new DeleteCommand(),
    };

    private static Argument<string> IdArgument() => Flag.Argument("ID", "The specimen.");

    private sealed class ShowCommand : StoreCommand
    {
        private readonly Argument<string> id = IdArgument();
        private readonly Option<bool> history = Flag.Switch("--history", "Give the history of its damage and life used instead.");

        public ShowCommand()
            : base(
                "show", "Show a specimen's life used, remaining life, alarms and outcome.",
                "specimens show A1 --report a1.html", "specimens show A1 --history --csv history.csv") =>
            Accept([id, history, .. Output.All, .. Server.All]);

        public override async Task RunAsync(Session session)
        {
            Output.Check(session, []);
            var client = await ConnectAsync(session);
            var response = await client.GetSpecimenAsync(new GetSpecimenRequest { SpecimenId = session.Get(id) }, session.Cancellation);
            var past = await client.GetSpecimenHistoryAsync(
                new GetSpecimenHistoryRequest { SpecimenId = session.Get(id) }, session.Cancellation);
            session.Warn(LifeAnswer.Warnings(response.Specimen.Status.Warnings));
            await Output.DeliverAsync(session, SpecimenAnswer.Of(response, past, session.Get(history)));
        }
    }

    private sealed class ExportCommand : StoreCommand
    {
        private readonly Argument<string> id = IdArgument();
        private readonly Option<string> path = Flag.Text("--output", "FILE", "The file to write. Default: standard output.", "-o");

        public ExportCommand()
            : base("export", "Write everything that is stored of a specimen as JSON, for `specimens import`.",
                "specimens export A1 -o a1.json") =>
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
            : base("delete", "Delete a specimen and its history permanently.", "specimens delete A1") =>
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
