using System.CommandLine;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Flags;

/// <summary>What a command needs of stored materials and specimens.</summary>
internal enum StoreUse
{
    None,
    Read,
    Write,
}

/// <summary>Which server answers: the one named, or one in this process.</summary>
internal sealed class ServerFlags
{
    public const string KeyVariable = "FATIGUE_API_KEY";
    private const string DefaultFolder = "fatigue-data";

    private readonly Option<string> server = Flag.Text(
        "--server", "URL", "Use this server, such as localhost:50051. Default: compute in this process.");
    private readonly Option<string> apiKey = Flag.Text("--api-key", "KEY", $"The server's API key. It is safer to set {KeyVariable}.");
    private readonly Option<string> data = Flag.Text(
        "--data", "FOLDER", $"Without --server: where materials and specimens are stored. Default: {DefaultFolder}.");

    public Option[] Remote => [server, apiKey];

    public Option[] All => [server, apiKey, data];

    /// <summary>Whether there is anywhere to look a stored name up.</summary>
    public bool HasStore(Session session) => session.Has(server) || Directory.Exists(Folder(session));

    public void Connect(Session session, StoreUse use)
    {
        if (session.Get(server) is not { } url)
        {
            var folder = use == StoreUse.None ? null : Folder(session);
            if (use == StoreUse.Read && !HasStore(session))
            {
                throw new BadInputException($"There is no data folder {folder}. Name one with --data, or a server with --server.");
            }

            session.Connect(() => folder is null ? Task.FromResult(Connection.Direct()) : Connection.HostAsync(folder));
            return;
        }

        if (session.Has(data))
        {
            throw new BadInputException("A server uses its own data folder. Give --server or --data, not both.");
        }

        var address = Address(url);
        var key = session.Get(apiKey) ?? Environment.GetEnvironmentVariable(KeyVariable);
        session.Provenance.Inputs.Add($"Server: {address.Scheme}://{address.Authority}");
        session.Connect(() => Task.FromResult(
            Connection.To(address, key is "" ? null : key, error => session.Terminal.Note($"Reconnecting: {error.Message}"))));
    }

    private static Uri Address(string url) =>
        Uri.TryCreate(url.Contains("://", StringComparison.Ordinal) ? url : $"http://{url}", UriKind.Absolute, out var address)
        && address.Scheme is "http" or "https"
            ? address
            : throw new BadInputException($"--server takes an address such as http://localhost:50051, not \"{url}\".");

    private string Folder(Session session) => session.Get(data) ?? DefaultFolder;
}
