using System.CommandLine;

namespace FatigueGrpc.Cli.Commands;

/// <summary>The commands that predict a life.</summary>
internal static class LifeCommands
{
    public static Command[] All() =>
        [new PredictCommand(), new BacktestCommand()];
}
