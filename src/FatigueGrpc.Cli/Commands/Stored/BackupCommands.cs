using System.CommandLine;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.Server;

namespace FatigueGrpc.Cli.Commands.Stored;

/// <summary>A command that opens the database itself, and finds it as <c>serve</c> does.</summary>
internal abstract class DatabaseCommand(string name, string description, params string[] examples)
    : ToolCommand(name, description, examples)
{
    private readonly Option<string> data = Flag.Text("--data", "FOLDER", "The server's data folder. Default: fatigue-data.");
    private readonly Option<string> postgres = Flag.Text(
        "--postgres", "CONNECTION", "The server's PostgreSQL database. It is safer to set Fatigue__Postgres.");

    protected Option[] Database => [data, postgres];

    protected async Task<string> OnDatabaseAsync(Session session, Func<ServerSettings, Task<string>> work)
    {
        Refuse(session, session.Has(data) ? [postgres] : [], "cannot go with --data. Give one of them.");
        var settings = ServerSettings.Read([]);
        try
        {
            return await work(session.Get(data) is { } folder
                ? settings with { DataFolder = folder, Postgres = null }
                : settings with { Postgres = session.Get(postgres) ?? settings.Postgres });
        }
        catch (InvalidOperationException refusal)
        {
            throw new BadInputException(refusal.Message);
        }
    }
}

internal sealed class BackupCommand : DatabaseCommand
{
    private readonly Argument<string> path = Flag.Argument(
        "FILE", "The backup to write. An earlier backup is replaced once the new one is complete; any other file is refused.");

    public BackupCommand()
        : base("backup", "Copy all materials and specimens into one file, while the server and its rigs go on.",
            "backup backup.db --data /var/lib/fatigue") => Accept([path, .. Database]);

    public override async Task RunAsync(Session session)
    {
        OutputFile.Check([session.Get(path)], []);
        BackupFile.RefuseOtherFile(session.Get(path));
        var copied = await OnDatabaseAsync(
            session, settings => DatabaseBackup.CreateAsync(settings, session.Get(path), session.Cancellation));
        session.Terminal.Paragraph($"Backed up {copied} to {session.Get(path)}.");
    }
}

internal sealed class RestoreCommand : DatabaseCommand
{
    private readonly Argument<string> path = Flag.Argument("FILE", "What `backup` wrote.");

    public RestoreCommand()
        : base("restore", "Copy a backup into a new data folder or an empty PostgreSQL database.",
            "restore backup.db --data restored-data") => Accept([path, .. Database]);

    public override async Task RunAsync(Session session)
    {
        var copied = await OnDatabaseAsync(
            session, settings => DatabaseBackup.RestoreAsync(settings, session.Get(path), session.Cancellation));
        session.Terminal.Paragraph($"Restored {copied}.");
    }
}
