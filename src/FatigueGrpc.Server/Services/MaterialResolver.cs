using System.Collections.Concurrent;
using FatigueGrpc.Core;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Server.Storage;

namespace FatigueGrpc.Server.Services;

/// <summary>
/// Turns a request's material, inline or by name, into a Core one. Equal materials share one, and with it its exponents and
/// tables.
/// </summary>
internal sealed class MaterialResolver(IMaterialLookup storedMaterials)
{
    private const int MaxRememberedBytes = 64 * 1024;

    // A material's tables can reach a few megabytes, so one is kept for each 32 MiB. Others are shared while some call holds them.
    private static readonly uint MaxKept = (uint)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 25, 4, 64);

    private readonly ConcurrentDictionary<V1.Material, WeakReference<Material>> _remembered = new();
    private readonly Material[] _kept = new Material[MaxKept];
    private uint _made;

    /// <summary>Errors name fields from <c>material</c> down.</summary>
    public async ValueTask<Material> ResolveAsync(V1.Material? inline, string name, CancellationToken cancellationToken) =>
        Resolve(await MessageAsync(inline, name, cancellationToken));

    /// <summary>The material that is given, or else the stored material or built-in curve of that name.</summary>
    public ValueTask<V1.Material> MessageAsync(V1.Material? inline, string name, CancellationToken cancellationToken) =>
        inline is not null ? new(inline)
        : name.Length > 0 ? storedMaterials.GetAsync(name, cancellationToken)
        : throw new InvalidInputException(
            "material", $"There is no material. Give one, or the material_name of a stored one or of a built-in curve.");

    /// <summary>Errors name fields from <c>material</c> down.</summary>
    public Material Resolve(V1.Material message) =>
        _remembered.TryGetValue(message, out var known) && known.TryGetTarget(out var material) ? material : Remember(message);

    private Material Remember(V1.Material message)
    {
        var material = InvalidInputException.Within("material", () => MaterialMapping.ToCore(message));
        if (message.CalculateSize() <= MaxRememberedBytes)
        {
            var slot = Interlocked.Increment(ref _made) % MaxKept;
            (_kept[slot], _remembered[message.Clone()]) = (material, new(material));
            if (slot == 0)
            {
                ForgetCollected();
            }
        }

        return material;
    }

    private void ForgetCollected()
    {
        foreach (var entry in _remembered.Where(entry => !entry.Value.TryGetTarget(out _)))
        {
            _remembered.TryRemove(entry);
        }
    }
}
