using Dapper;
using FatigueGrpc.Server.Hosting;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Storage;

/// <summary>Materials by name, each kept as its protobuf message. A name that is not stored may be a built-in curve.</summary>
internal sealed class MaterialStore(Database? database = null) : IMaterialLookup
{
    private const string Insert = "INSERT INTO fatigue_materials (name, material) VALUES (@name, @bytes) ON CONFLICT (name) DO UPDATE SET";

    public async ValueTask<Material> GetAsync(string name, CancellationToken cancellationToken)
    {
        Names.Checked(name, "material_name");
        var bytes = database is null ? null : await database.ReadAsync(
            connection => connection.ExecuteScalarAsync<byte[]>("SELECT material FROM fatigue_materials WHERE name = @name", new { name }),
            cancellationToken);
        return bytes is null ? BuiltInMaterials.Find(name) ?? throw Unknown(name) : Material.Parser.ParseFrom(bytes);
    }

    /// <summary>Stores a material under its name, and gives what that name then means.</summary>
    public async Task<Material> AddAsync(Material material, bool replace, CancellationToken cancellationToken)
    {
        // Setting a row to itself returns it, with no moment between two statements in which it could be deleted.
        var sql = $"{Insert} material = {(replace ? "excluded" : "fatigue_materials")}.material RETURNING material";
        var values = new { name = material.Name, bytes = StoredMessage.ToBytes(material, "material") };
        return Material.Parser.ParseFrom(await database.Required().WriteAsync(
            (connection, transaction) => connection.QuerySingleAsync<byte[]>(sql, values, transaction), cancellationToken));
    }

    public async Task<(List<Material> Items, string NextToken)> ListAsync(PageRequest page, CancellationToken cancellationToken)
    {
        var rows = await database.Required().ReadAsync(
            connection => page.ReadAsync<byte[]>(
                connection, "SELECT material FROM fatigue_materials WHERE name > @After ORDER BY name LIMIT @Limit", bytes => bytes.Length),
            cancellationToken);
        return await page.AnswerAsync(rows, bytes => Material.Parser.ParseFrom(bytes), material => material.Name, cancellationToken);
    }

    public async Task DeleteAsync(string name, CancellationToken cancellationToken)
    {
        var deleted = await database.Required().WriteAsync(
            (connection, transaction) =>
                connection.ExecuteAsync("DELETE FROM fatigue_materials WHERE name = @name", new { name }, transaction),
            cancellationToken);
        if (deleted == 0)
        {
            throw NotFound(name);
        }
    }

    private static RpcException NotFound(string name) =>
        CallErrors.Of(StatusCode.NotFound, $"No material is stored as '{name}'. Check the name, whose case matters.");

    private RpcException Unknown(string name) => CallErrors.Of(
        StatusCode.NotFound,
        $"No material is stored as '{name}', and no built-in curve has that name." + BuiltInMaterials.Suggestions(name) switch
        {
            "" when database is null => " This server has no database, so send the material itself.",
            "" => " Check the name, whose case matters, or store the material first.",
            var suggestions => suggestions,
        });
}
