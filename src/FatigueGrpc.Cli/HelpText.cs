using System.CommandLine;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Cli.Output;

namespace FatigueGrpc.Cli;

/// <summary>The help of one command. The parser's own help cannot put options under headings.</summary>
internal sealed class HelpText(Command command, string fullName, int width)
{
    private const int MaxTermWidth = 28;
    private const string Indent = "  ";

    public static IEnumerable<string> Examples(Command command) =>
        command is ToolCommand tool ? tool.Examples : command.Subcommands.Select(each => Examples(each).First());

    public IEnumerable<string> Lines()
    {
        var sections = Sections().Where(section => section.Entries.Count > 0).ToList();
        var termWidth = sections.SelectMany(section => section.Entries).Select(entry => entry.Term.Length)
            .Where(length => length <= MaxTermWidth).Max();
        var usage = string.Join(' ', [fullName, .. Arguments(command), command.Subcommands.Count > 0 ? "[command]" : "[options]"]);
        return
        [
            "Description:", .. PlainText.Wrap(command.Description ?? "", width - Indent.Length).Select(line => Indent + line), "",
            "Usage:", Indent + usage, "",
            .. sections.SelectMany(
                section => section.Entries.SelectMany(entry => Lines(entry, termWidth)).Prepend($"{section.Heading}:").Append("")),
            "Examples:", .. Examples(command).Select(example => $"{Indent}fatigue {example}"),
        ];
    }

    private static IEnumerable<string> Arguments(Command command) => command.Arguments.Where(argument => !argument.Hidden).Select(Term);

    private static string Term(Argument argument)
    {
        var term = $"<{argument.Name}>{(argument.Arity.MaximumNumberOfValues > 1 ? "..." : "")}";
        return argument.Arity.MinimumNumberOfValues == 0 ? $"[{term}]" : term;
    }

    private static Entry EntryOf(Option option)
    {
        var names = string.Join(", ", option.Aliases.Append(option.Name).OrderBy(name => name.Length));
        var takesValue = option.Arity.MinimumNumberOfValues > 0 || option.HelpName is not null;
        return new(
            takesValue ? $"{names} <{option.HelpName ?? "VALUE"}>" : names,
            option.Required ? $"{option.Description} Required." : option.Description);
    }

    private IEnumerable<(string Heading, List<Entry> Entries)> Sections()
    {
        var arguments = command.Arguments.Where(each => !each.Hidden);
        yield return ("Arguments", [.. arguments.Select(each => new Entry(Term(each), each.Description))]);
        yield return ("Commands", [.. command.Subcommands.Select(
            each => new Entry(string.Join(' ', [each.Name, .. Arguments(each)]), each.Description))]);
        var groups = command.Options.Where(option => !option.Hidden)
            .GroupBy(option => (command as ToolCommand)?.HeadingOf(option) ?? "Options").ToList();
        foreach (var group in groups)
        {
            yield return (group.Key, [.. group.Select(EntryOf)]);
        }

        if (command.Parents.Any())
        {
            yield return (groups.Count == 0 ? "Options" : "Help", [new Entry("-h, --help", "Show this help.")]);
        }
    }

    private IEnumerable<string> Lines(Entry entry, int termWidth)
    {
        var margin = new string(' ', termWidth + (2 * Indent.Length));
        var text = PlainText.Wrap(entry.Description ?? "", width - margin.Length).ToList();
        return entry.Term.Length > termWidth
            ? [Indent + entry.Term, .. text.Select(line => margin + line)]
            : [(Indent + entry.Term).PadRight(margin.Length) + text[0], .. text.Skip(1).Select(line => margin + line)];
    }

    private sealed record Entry(string Term, string? Description);
}
