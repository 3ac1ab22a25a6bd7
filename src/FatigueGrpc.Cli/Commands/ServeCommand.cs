using System.CommandLine;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Server;

namespace FatigueGrpc.Cli.Commands;

internal sealed class ServeCommand : ToolCommand
{
    // The server reads and checks its own settings, so each flag is passed on as it was typed.
    private readonly Option<string>[] values =
    [
        Flag.Text("--port", "PORT", "The gRPC port; 0 takes a free one. Default: 50051."),
        Flag.Text("--http-port", "PORT", "The port of the live page, gRPC-Web, health and metrics. Default: 50080."),
        Flag.Text("--data", "FOLDER", "Where materials and specimens are stored. Default: fatigue-data."),
        Flag.Text("--host", "ADDRESS", "The address to listen on. Any but localhost needs an API key in Fatigue__WriteKeys."),
        Flag.Text("--postgres", "CONNECTION", "Store in PostgreSQL instead. It is safer to set Fatigue__Postgres."),
    ];

    private readonly Option<bool>[] switches =
    [
        Flag.Switch("--allow-open", "Listen on other addresses than localhost even without an API key."),
        Flag.Switch("--demo", "Run simulated rigs, to be seen on the live page."),
    ];

    private readonly Argument<string[]> settings = new("SETTING") { Hidden = true };

    public ServeCommand()
        : base("serve", "Run the server, with its live page, until Ctrl-C.",
            "serve --demo",
            "serve --port 6000 --data /var/lib/fatigue --Fatigue:MaxOpenStreams=100") =>
        Accept([settings, .. values, .. switches]);

    public override async Task RunAsync(Session session)
    {
        string[] arguments =
        [
            .. session.Arguments.GetValue(settings) ?? [],
            .. values.Where(session.Has).Select(flag => $"{flag.Name}={session.Get(flag)}"),
            .. switches.Where(session.Has).Select(flag => flag.Name),
        ];
        await using var server = await FatigueServer.StartAsync(ServerSettings.Read(arguments), session.Cancellation);
        await server.WaitForShutdownAsync(session.Cancellation);
    }
}
