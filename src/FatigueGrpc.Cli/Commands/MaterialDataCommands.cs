using System.CommandLine;

namespace FatigueGrpc.Cli.Commands;

/// <summary>The commands that make and examine a material.</summary>
internal static class MaterialDataCommands
{
    public static Command[] All() =>
        [new StrengthCommand(), new FitCommand(), new CompareCommand(), new ExponentCommand(), new CurveCommand()];
}
