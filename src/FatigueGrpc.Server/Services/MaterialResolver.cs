using System.Collections.Concurrent;
using FatigueGrpc.Core;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Server.Storage;

namespace FatigueGrpc.Server.Services;

/// <summary>Turns a request's material, inline or by name, into a Core one. Equal materials share one, and with it its exponents and tables.</summary>
internal sealed class MaterialResolver(IMaterialLookup storedMaterials)
{
    // A material's tables can reach a few megabytes. A stream keeps its own material whatever is dropped here.
    private const int MaxRemembered = 64;
    private const int MaxRememberedBytes = 64 * 1024;

    private readonly ConcurrentDictionary<V1.Material, Material> _remembered = new();

    /// <summary>Errors name fields from <c>material</c> down.</summary>
    public async ValueTask<Material> ResolveAsync(V1.Material? inline, string name, CancellationToken cancellationToken) => Resolve(
        inline ?? (name.Length > 0
            ? await storedMaterials.GetAsync(name, cancellationToken)
            : throw new InvalidInputException("material", $"There is no material. Give one, or the material_name of a stored one.")));

    /// <summary>Errors name fields from <c>material</c> down.</summary>
    public Material Resolve(V1.Material message) => _remembered.TryGetValue(message, out var material) ? material : Remember(message);

    private Material Remember(V1.Material message)
    {
        var material = InvalidInputException.Within("material", () => MaterialMapping.ToCore(message));
        if (_remembered.Count >= MaxRemembered)
        {
            _remembered.Clear();
        }

        return message.CalculateSize() > MaxRememberedBytes ? material : _remembered.GetOrAdd(message.Clone(), material);
    }
}
