using System.CommandLine;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Cli.Commands;

/// <summary>The MATERIAL of a command: a JSON file, a table of tests to fit, a stored material or a built-in curve.</summary>
internal sealed class MaterialArgument
{
    private readonly ServerFlags server;
    private readonly FitFlags fit = new();
    private readonly MaterialFlags changes;

    public MaterialArgument(ServerFlags server) => (this.server, changes) = (server, new MaterialFlags(fit));

    public Argument<string> Argument { get; } = Flag.Argument(
        "MATERIAL", "A material's JSON file, a table of tests to fit, a stored material, or a built-in curve such as en1993-2005:71.");

    /// <summary>Every flag that fits or changes the material.</summary>
    public Option[] FitFlags => [.. ChangeFlags, .. TestTableFlags];

    /// <summary>The flags that also apply to a material that is not being fitted.</summary>
    public Option[] ChangeFlags => changes.All;

    public Option[] TestTableFlags => [.. fit.All.Except(changes.All)];

    /// <summary>Connects to the server, with its store if the name or the command needs that, and gets the material.</summary>
    public Task<Material> ConnectAndReadAsync(Session session, ReadFlags reading, StoreUse use = StoreUse.None) =>
        ConnectAndReadAsync(session, () => MaterialInput.Read(session.Get(Argument), reading.Read(session.Arguments, session.Note)), use);

    /// <summary>The same for a command with a second file, which the reading flags are for. Also gives their options.</summary>
    /// <param name="session">The command line.</param>
    /// <param name="reading">The flags for the second file.</param>
    /// <param name="use">What the command itself needs of the store.</param>
    /// <param name="kept">Gives the copy that a specimen keeps of a named material, which then takes the place of the stored one.</param>
    public async Task<(Material Material, ReadOptions Options)> ConnectAndReadFirstAsync(
        Session session, ReadFlags reading, StoreUse use = StoreUse.None, Func<string, Task<Material?>>? kept = null)
    {
        var options = reading.Read(session.Arguments, session.Note);
        var material = await ConnectAndReadAsync(session, () => ReadWithoutFlags(session.Get(Argument), options), use, kept);
        var onlyRatio = material.Curves is [{ HasStressRatio: true } only] ? only.StressRatio : (double?)null;
        return (material, options with { DefaultStressRatio = onlyRatio, KeepForce = material.LoadUnit.Length > 0 });
    }

    /// <summary>Gets a further material from the same server, with the same flags.</summary>
    public async Task<Material> ReadAnotherAsync(Session session, string name, ReadOptions options) =>
        await ResolveAsync(session, name, File.Exists(name) ? await session.ReadAsync(() => ReadWithoutFlags(name, options)) : null);

    private async Task<Material> ConnectAndReadAsync(
        Session session, Func<MaterialInput> read, StoreUse use, Func<string, Task<Material?>>? kept = null)
    {
        var name = session.Get(Argument);
        var isFile = name == "-" || File.Exists(name);
        server.Connect(session, use == StoreUse.None && !isFile && server.HasStore(session) ? StoreUse.Read : use);
        var file = isFile ? await session.ReadAsync(read) : null;
        session.Names.MaterialSource = file?.Tests is null ? name : null;
        var material = await ResolveAsync(session, name, file, kept);
        ToolCommand.Refuse(
            session, file?.Tests is null ? TestTableFlags : [], $"applies to fitting a table of tests, but {name} is already a material.");
        return material;
    }

    private async Task<Material> ResolveAsync(Session session, string name, MaterialInput? file, Func<string, Task<Material?>>? kept = null)
    {
        if (file?.Tests is { } tests)
        {
            var client = await session.ClientAsync();
            var response = await client.FitCurvesAsync(fit.Request(session, tests), session.Cancellation);
            session.Warn(response.Warnings);
            return changes.ApplyToFitted(session, response.Material, name);
        }

        session.Provenance.Inputs.Add($"Material: {name}");
        var material = file?.Material ?? (kept is null ? null : await kept(name)) ?? await LookUpAsync(session, name);
        return changes.Apply(session, material, name);
    }

    private static MaterialInput ReadWithoutFlags(string path, ReadOptions options)
    {
        try
        {
            return MaterialInput.Read(path, options.WithoutFlags());
        }
        catch (BadInputException error) when (error.Message.Contains(" --", StringComparison.Ordinal))
        {
            throw new BadInputException(
                $"{error.Message} In this command such flags apply to the other file, so first run: fatigue fit {path} -o FILE");
        }
    }

    // The material is fetched once, so that every call of the command sees the same one.
    private async Task<Material> LookUpAsync(Session session, string name)
    {
        try
        {
            var client = await session.ClientAsync();
            return (await client.GetMaterialAsync(new GetMaterialRequest { Name = name }, session.Cancellation)).Material;
        }
        catch (FatigueException error) when (error.StatusCode is StatusCode.NotFound or StatusCode.InvalidArgument)
        {
            // The rest of the server's message is advice for a program.
            var at = error.Message.LastIndexOf(" Did you mean", StringComparison.Ordinal);
            var suggestion = at < 0 ? "" : error.Message[at..];
            throw new BadInputException(server.HasStore(session)
                ? $"{name} is neither a file nor a stored material, nor a built-in curve.{suggestion} "
                    + "See \"fatigue materials list\" and \"fatigue library\"."
                : $"There is no file {name}, and no built-in curve has that name.{suggestion} "
                    + "\"fatigue library\" lists the built-in curves. For a stored material, give --server or --data.");
        }
    }
}
