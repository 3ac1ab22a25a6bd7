using System.CommandLine;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Commands;

/// <summary>A command that does something, with the examples that its help shows.</summary>
internal abstract class ToolCommand(string name, string description, params string[] examples) : Command(name, description)
{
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
