using System.CommandLine;

namespace FatigueGrpc.Cli.Commands;

/// <summary>The commands that make and examine a material.</summary>
internal static class MaterialDataCommands
{
    public static Command[] All() =>
    [
        new FitCommand(), new CompareCommand(), new StaircaseCommand(), new StrengthCommand(), new DefineCommand(), new LibraryCommand(),
        new CurveCommand(), new ExponentCommand(),
    ];
}
