using System.CommandLine;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Cli.Commands;

/// <summary>The MATERIAL of a command: a JSON file, a table of tests to fit on the spot, or a stored name.</summary>
internal sealed class MaterialArgument(ServerFlags server)
{
    private readonly FitFlags fit = new();

    public Argument<string> Argument { get; } = Flag.Argument(
        "MATERIAL", "A material's JSON file, a table of tests to fit on the spot, or a stored material's name.");

    public Option[] FitFlags => fit.All;

    /// <summary>Connects to the server, with its store if the name or the command needs that, and gets the material.</summary>
    public Task<Material> ConnectAndReadAsync(Session session, ReadFlags reading, StoreUse use = StoreUse.None) =>
        ConnectAndReadAsync(session, () => MaterialInput.Read(session.Get(Argument), reading.Read(session.Arguments, session.Note)), use);

    /// <summary>The same for a command with a second file, which the reading flags are for. Also gives their options.</summary>
    public async Task<(Material Material, ReadOptions Options)> ConnectAndReadFirstAsync(
        Session session, ReadFlags reading, StoreUse use = StoreUse.None)
    {
        var options = reading.Read(session.Arguments, session.Note);
        var material = await ConnectAndReadAsync(session, () => ReadWithoutFlags(session.Get(Argument), options), use);
        var onlyRatio = material.Curves is [{ HasStressRatio: true } only] ? only.StressRatio : (double?)null;
        return (material, options with { DefaultStressRatio = onlyRatio });
    }

    private async Task<Material> ConnectAndReadAsync(Session session, Func<MaterialInput> read, StoreUse use)
    {
        var name = session.Get(Argument);
        var isFile = name == "-" || File.Exists(name);
        if (!isFile && !server.HasStore(session))
        {
            throw new BadInputException($"There is no file {name}. For a stored material of that name, give --server or --data.");
        }

        server.Connect(session, isFile || use != StoreUse.None ? use : StoreUse.Read);
        var file = isFile ? await session.ReadAsync(read) : null;
        if (file?.Tests is { } tests)
        {
            return await FitAsync(session, fit.Request(session, tests));
        }

        ToolCommand.Refuse(session, fit.All, $"steers the fit of a table of tests, but {name} is a material already.");
        session.Names.MaterialSource = name;
        session.Provenance.Inputs.Add($"Material: {name}");
        return file?.Material ?? await LookUpAsync(session, name);
    }

    private static MaterialInput ReadWithoutFlags(string path, ReadOptions options)
    {
        try
        {
            return MaterialInput.Read(path, options.WithoutFlags());
        }
        catch (BadInputException error) when (error.Message.Contains(" --", StringComparison.Ordinal))
        {
            throw new BadInputException($"{error.Message} Here such flags steer the other file, so first run: fatigue fit {path} -o FILE");
        }
    }

    private static async Task<Material> FitAsync(Session session, FitCurvesRequest request)
    {
        var client = await session.ClientAsync();
        var response = await client.FitCurvesAsync(request, session.Cancellation);
        session.Warn(response.Warnings);
        return response.Material;
    }

    // The material is fetched once, so that every call of the command sees the same one.
    private static async Task<Material> LookUpAsync(Session session, string name)
    {
        try
        {
            var client = await session.ClientAsync();
            return (await client.GetMaterialAsync(new GetMaterialRequest { Name = name }, session.Cancellation)).Material;
        }
        catch (FatigueException error) when (error.StatusCode == StatusCode.NotFound)
        {
            throw new BadInputException($"There is neither a file nor a stored material called {name}. See: fatigue materials list");
        }
    }
}
