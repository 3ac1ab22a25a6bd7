using FatigueGrpc.Core;
using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Server.Security;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Services;

internal sealed class MaterialGrpcService(MaterialStore store, MaterialResolver materials) : MaterialService.MaterialServiceBase
{
    [Writes]
    public override async Task<CreateMaterialResponse> CreateMaterial(CreateMaterialRequest request, ServerCallContext context)
    {
        var material = request.Material ?? throw new InvalidInputException("material", $"This is missing. Give the material to store.");
        var name = Names.Checked(material.Name, "material.name");
        material = MaterialMapping.WithFormatVersion(material);
        var usable = materials.Resolve(material);
        var stored = await store.AddAsync(material, request.Replace, context.CancellationToken);
        return stored.Equals(material)
            ? new() { Material = stored, Warnings = { usable.Warnings.Select(WarningMapping.ToMessage) } }
            : throw CallErrors.Of(
                StatusCode.AlreadyExists, $"Another material is stored as '{name}'. Choose another name, or ask to replace it.");
    }

    public override async Task<GetMaterialResponse> GetMaterial(GetMaterialRequest request, ServerCallContext context) =>
        new() { Material = await store.GetAsync(Names.Checked(request.Name, "name"), context.CancellationToken) };

    public override async Task<ListMaterialsResponse> ListMaterials(ListMaterialsRequest request, ServerCallContext context)
    {
        var (page, nextToken) = await store.ListAsync(PageRequest.From(request.PageSize, request.PageToken), context.CancellationToken);
        return new() { Materials = { page }, NextPageToken = nextToken };
    }

    public override Task<ListBuiltInCurvesResponse> ListBuiltInCurves(ListBuiltInCurvesRequest request, ServerCallContext context) =>
        Task.FromResult(new ListBuiltInCurvesResponse { Materials = { BuiltInMaterials.Containing(request.NameContains) } });

    [Writes]
    public override async Task<DeleteMaterialResponse> DeleteMaterial(DeleteMaterialRequest request, ServerCallContext context)
    {
        await store.DeleteAsync(Names.Checked(request.Name, "name"), context.CancellationToken);
        return new();
    }
}
