using System.CommandLine;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Commands;

/// <summary>A command that does something, with the examples that its help shows.</summary>
internal abstract class ToolCommand(string name, string description, params string[] examples) : Command(name, description)
{
    private readonly List<(int FirstOption, string Text)> headings = [];

    public IReadOnlyList<string> Examples => examples;

    public abstract Task RunAsync(Session session);

    /// <summary>Refuses flags that would have no effect, since the user would take the answer to allow for them.</summary>
    public static void Refuse(Session session, IEnumerable<Option> flags, string reason)
    {
        if (flags.FirstOrDefault(session.Has) is { } flag)
        {
            throw new BadInputException($"{flag.Name} {reason}");
        }
    }

    /// <summary>The heading that the help lists an option under, if it has one.</summary>
    public string? HeadingOf(Option option) => headings.LastOrDefault(heading => heading.FirstOption <= Options.IndexOf(option)).Text;

    /// <summary>Adds options under a heading of the help. Options that are added later stay under it, until the next heading.</summary>
    protected void Accept(string heading, IEnumerable<Symbol> symbols)
    {
        headings.Add((Options.Count, heading));
        Accept(symbols);
    }

    protected void Accept(IEnumerable<Symbol> symbols)
    {
        foreach (var symbol in symbols)
        {
            if (symbol is Argument argument)
            {
                Add(argument);
            }
            else
            {
                Add((Option)symbol);
            }
        }
    }
}
