using System.Runtime.CompilerServices;
using FatigueGrpc.V1;

namespace FatigueGrpc.Client;

public sealed partial class FatigueClient
{
    /// <summary>Stores a material under its name. Repeating the call is harmless.</summary>
    public Task<CreateMaterialResponse> CreateMaterialAsync(CreateMaterialRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_materials.CreateMaterialAsync, request, cancellationToken);

    /// <summary>Returns a stored material.</summary>
    public Task<GetMaterialResponse> GetMaterialAsync(GetMaterialRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_materials.GetMaterialAsync, request, cancellationToken);

    /// <summary>Deletes a stored material. Specimens keep their own copy of it.</summary>
    public Task<DeleteMaterialResponse> DeleteMaterialAsync(DeleteMaterialRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_materials.DeleteMaterialAsync, request, cancellationToken);

    /// <summary>Returns every stored material, and fetches the pages as they are needed.</summary>
    public async IAsyncEnumerable<Material> ListMaterialsAsync(
        ListMaterialsRequest? request = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var next = request?.Clone() ?? new ListMaterialsRequest();
        do
        {
            var page = await _connection.CallAsync(_materials.ListMaterialsAsync, next, cancellationToken).ConfigureAwait(false);
            foreach (var material in page.Materials)
            {
                yield return material;
            }

            next.PageToken = page.NextPageToken;
        }
        while (next.PageToken.Length > 0);
    }
}
