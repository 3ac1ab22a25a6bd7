using System.CommandLine;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Cli.Output;

namespace FatigueGrpc.Cli;

/// <summary>The <c>fatigue</c> command, from its arguments to its exit status.</summary>
internal static class Tool
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var syntax = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        var arguments = Commands().Parse(args.Length == 0 ? ["--help"] : args, syntax);
        await using var session = new Session(arguments, terminal, cancellation);
        try
        {
            var status = await RunAsync(arguments, session);
            terminal.Output.Flush();
            return status;
        }
        catch (Exception error)
        {
            return ExitStatus.Report(error, session);
        }
    }

    public static Command Commands() => Usage.Root(
        "Tells how much fatigue life a part has left. Stresses are in MPa, tension positive.",
        [
            .. MaterialDataCommands.All(),
            .. LifeCommands.All(),
            .. SignalCommands.All(),
            new InspectCommand(),
            .. ServerCommands.All(),
        ]);

    private static async Task<int> RunAsync(ParseResult arguments, Session session)
    {
        if (arguments.Errors.Count > 0 || arguments.Action is not null)
        {
            return Usage.Explain(arguments, session.Terminal);
        }

        session.Provenance.AddCommandLine(arguments);
        await ((ToolCommand)arguments.CommandResult.Command).RunAsync(session);
        return ExitStatus.Result;
    }
}
