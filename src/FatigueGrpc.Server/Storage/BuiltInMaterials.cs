using FatigueGrpc.Core.Materials;
using FatigueGrpc.Server.Mapping;

namespace FatigueGrpc.Server.Storage;

/// <summary>The built-in curves as material messages. Each caller gets messages of its own.</summary>
internal static class BuiltInMaterials
{
    public static IEnumerable<V1.Material> Containing(string text) => BuiltInCurves.All
        .Where(each => each.Name.Contains(text, StringComparison.OrdinalIgnoreCase))
        .Select(each => PiecewiseMapping.ToMessage(each.Name, each.Curve));

    public static V1.Material? Find(string name) =>
        BuiltInCurves.All.FirstOrDefault(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is ({ } own, var curve)
            ? PiecewiseMapping.ToMessage(own, curve)
            : null;

    /// <summary>A sentence with the names that may be meant; empty if none is near.</summary>
    public static string Suggestions(string name) => BuiltInCurves.Suggest(name) switch
    {
        [] => string.Empty,
        [var only] => $" Did you mean the built-in curve {only}?",
        var names => $" Did you mean one of the built-in curves {string.Join(", ", names)}?",
    };
}
