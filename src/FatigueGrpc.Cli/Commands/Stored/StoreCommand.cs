using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Client;

namespace FatigueGrpc.Cli.Commands.Stored;

/// <summary>A command on the stored materials or specimens, of a server or of a data folder.</summary>
internal abstract class StoreCommand(string name, string description, params string[] examples) : ToolCommand(name, description, examples)
{
    protected ServerFlags Server { get; } = new();

    protected OutputFlags Output { get; } = new();

    protected Task<FatigueClient> ConnectAsync(Session session, StoreUse use = StoreUse.Read)
    {
        Server.Connect(session, use);
        return session.ClientAsync();
    }
}
