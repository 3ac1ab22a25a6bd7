using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Cli.Reports;

namespace FatigueGrpc.Cli;

/// <summary>Help, the version, and the error for a command line that cannot be parsed.</summary>
internal static class Usage
{
    public static Command Root(string description, params Command[] commands)
    {
        var root = new Command("fatigue", description) { new HelpOption("--help", "-h"), new VersionOption() };
        Array.ForEach(commands, root.Add);
        return root;
    }

    public static int Explain(ParseResult arguments, Terminal terminal)
    {
        var command = arguments.CommandResult.Command;
        if (arguments.Errors.Count > 0)
        {
            terminal.Note($"error: {Problem(arguments)}");
            terminal.Note($"See: {FullName(arguments.CommandResult)} --help");
            return ExitStatus.BadInput;
        }

        if (arguments.Action is not HelpAction)
        {
            terminal.Output.WriteLine(Provenance.Version);
            return ExitStatus.Result;
        }

        foreach (var line in new HelpText(command, FullName(arguments.CommandResult), terminal.Width).Lines())
        {
            terminal.Output.WriteLine(line);
        }

        return ExitStatus.Result;
    }

    // The parser takes a misspelt flag for a value and then complains of something else, so look for one first.
    private static string Problem(ParseResult arguments)
    {
        var command = arguments.CommandResult.Command;
        var values = arguments.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash).Where(
            token => token.Type == TokenType.Argument);
        if (values.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
        {
            return $"{FullName(arguments.CommandResult)} has no flag {unknown.Value}.";
        }

        if (command.Subcommands.Count > 0)
        {
            var problem = arguments.UnmatchedTokens is [var first, ..] ? $"There is no command \"{first}\". " : "";
            return $"{problem}Choose one of: {string.Join(", ", command.Subcommands.Select(each => each.Name))}.";
        }

        return arguments.Errors[0].SymbolResult is ArgumentResult { Tokens.Count: 0, Parent: CommandResult } missing
            ? $"{missing.Argument.Name} is missing. For example: fatigue {HelpText.Examples(command).First()}"
            : arguments.Errors[0].Message;
    }

    private static string FullName(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{FullName(parent)} {result.Command.Name}" : result.Command.Name;
}
