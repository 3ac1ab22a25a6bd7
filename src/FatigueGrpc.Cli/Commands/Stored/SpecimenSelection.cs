using System.CommandLine;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands.Stored;

/// <summary>The specimens that a command acts on: one by its id, or all of a group.</summary>
internal sealed class SpecimenSelection
{
    private readonly Argument<string> id = Flag.Argument("ID", "The specimen.");
    private readonly Option<string> group;

    public SpecimenSelection(string groupFlag = "--group")
    {
        id.Arity = ArgumentArity.ZeroOrOne;
        group = Flag.Text(groupFlag, "NAME", "In place of ID: every specimen of this group.");
    }

    public Symbol[] All => [id, group];

    public bool IsGroup(Session session) => session.Has(group);

    public void Check(Session session)
    {
        if (session.Arguments.GetValue(id) is null != session.Has(group))
        {
            throw new BadInputException($"Give either a specimen's ID, or {group.Name} NAME for a whole group.");
        }
    }

    public async Task<List<string>> IdsAsync(Session session, FatigueClient client)
    {
        if (session.Get(group) is not { } name)
        {
            return [session.Arguments.GetValue(id)!];
        }

        var specimens = client.ListSpecimensAsync(new ListSpecimensRequest { Group = name }, session.Cancellation);
        return await specimens.Select(specimen => specimen.Id).ToListAsync(session.Cancellation) is [_, ..] ids
            ? ids
            : throw new BadInputException($"No specimen is in the group \"{name}\". `fatigue specimens list` shows the groups.");
    }
}
