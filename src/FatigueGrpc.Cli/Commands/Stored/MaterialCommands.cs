using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands.Stored;

internal static class MaterialCommands
{
    public static Command Group() => new("materials", "Store materials under names, and list, show or delete them.")
    {
        new ListCommand(), new ShowCommand(), new CreateCommand(), new DeleteCommand(),
    };

    private static Argument<string> NameArgument() => Flag.Argument("NAME", "The name that the material is stored under.");

    private sealed class ListCommand : StoreCommand
    {
        public ListCommand()
            : base("list", "List the stored materials.", "materials list --server localhost:50051") =>
                Accept([.. Output.ForTables, .. Server.All]);

        public override async Task RunAsync(Session session)
        {
            Output.Check(session, []);
            var client = await ConnectAsync(session);
            var materials = await client.ListMaterialsAsync(new ListMaterialsRequest(), session.Cancellation)
                .ToListAsync(session.Cancellation);
            var table = Table.Of("Materials", materials)
                .Text("name", "Name", material => material.Name)
                .Text("model", "Model", MaterialText.Model)
                .Number("curves", "Curves", material => material.Curves.Count)
                .Stress(
                    "tensile_strength_mpa", "Tensile strength",
                    material => material.HasTensileStrengthMpa ? material.TensileStrengthMpa : null)
                .Flag("calibrated", "Calibrated", material => material.Calibration is not null, no: "");
            var response = new ListMaterialsResponse { Materials = { materials } };
            var headline = $"{Format.Count(materials.Count, "stored material")}.";
            await Output.DeliverAsync(session, new Answer(Name, headline, response) { Tables = [table] });
        }
    }

    private sealed class ShowCommand : StoreCommand
    {
        private readonly Argument<string> name = NameArgument();
        private readonly Option<string> path = Flag.Text("--output", "FILE", "Write the material as JSON.", "-o");

        public ShowCommand()
            : base("show", "Show a stored material.", "materials show PETG -o petg.json") =>
                Accept([name, path, .. Output.ForTables, .. Server.All]);

        public override async Task RunAsync(Session session)
        {
            Output.Check(session, [], session.Get(path));
            var client = await ConnectAsync(session);
            var response = await client.GetMaterialAsync(new GetMaterialRequest { Name = session.Get(name) }, session.Cancellation);
            var material = response.Material;
            OutputFlags.Write(session, path, file => Json.Write(material, file));
            await Output.DeliverAsync(session, new Answer(Name, material.Name, response)
            {
                Details = [MaterialText.Strengths(material), MaterialText.Calibration(material)],
                Tables = [MaterialText.Constants(material)],
            });
        }
    }

    private sealed class CreateCommand : StoreCommand
    {
        private readonly Option<string> name = Flag.Text("--name", "NAME", "The name to store it under. Default: the material's own.");
        private readonly Option<bool> replace = Flag.Switch("--replace", "Replace another material of that name.");
        private readonly ReadFlags reading = new();
        private readonly MaterialArgument material;

        public CreateCommand()
            : base("create", "Store a material, to be used by its name.", "materials create examples/petg-tests.csv --name PETG")
        {
            Aliases.Add("add");
            material = new MaterialArgument(Server);
            Accept([material.Argument, name, replace, Output.Json, .. Server.All, .. material.FitFlags]);
            reading.AddTo(this);
        }

        public override async Task RunAsync(Session session)
        {
            var source = await material.ConnectAndReadAsync(session, reading, StoreUse.Write);
            source.Name = session.Get(name) ?? source.Name;
            var client = await session.ClientAsync();
            var request = new CreateMaterialRequest { Material = source, Replace = session.Get(replace) };
            var response = await client.CreateMaterialAsync(request, session.Cancellation);
            session.Warn(response.Warnings);
            await Output.DeliverAsync(session, new Answer(Name, $"Stored the material {source.Name}.", response));
        }
    }

    private sealed class DeleteCommand : StoreCommand
    {
        private readonly Argument<string> name = NameArgument();

        public DeleteCommand()
            : base("delete", "Delete a stored material. Specimens keep their copy of it.", "materials delete PETG") =>
            Accept([name, Output.Json, .. Server.All]);

        public override async Task RunAsync(Session session)
        {
            var client = await ConnectAsync(session);
            var response = await client.DeleteMaterialAsync(new DeleteMaterialRequest { Name = session.Get(name) }, session.Cancellation);
            await Output.DeliverAsync(session, new Answer(Name, $"Deleted the material {session.Get(name)}.", response));
        }
    }
}
