using System.CommandLine;
using FatigueGrpc.Cli.Commands.Stored;

namespace FatigueGrpc.Cli.Commands;

/// <summary>The commands that run a server or use what it stores.</summary>
internal static class ServerCommands
{
    public static Command[] All() =>
    [
        new ServeCommand(), new StreamCommand(), MaterialCommands.Group(), SpecimenCommands.Group(),
        new BackupCommand(), new RestoreCommand(),
    ];
}
