using System.CommandLine;

namespace FatigueGrpc.Cli.Commands;

/// <summary>The commands that analyse a signal without a material.</summary>
internal static class SignalCommands
{
    public static Command[] All() =>
        [new CountCommand(), new DelCommand()];
}
