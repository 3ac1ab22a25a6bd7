using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace FatigueGrpc.Core.Tests;

public class ArchitectureTests
{
    private const string Root = "FatigueGrpc.Core";

    // A folder may use the root and the folders before it.
    private static readonly string[] Layers =
        ["", "Counting", "EquivalentLoads", "Curves", "Materials", "Tables", "Fitting", "Continuum", "Damage", "Accuracy"];

    // Material.Calibration and LifeStatus.BestEstimate are released, and so are the names of their types, which lie in Accuracy.
    private static readonly string[] ForcedByReleasedNames =
    [
        "Materials -> Accuracy.Calibration",
        "Continuum -> Accuracy.Calibration",
        "Damage -> Accuracy.Calibration",
        "Damage -> Accuracy.BestEstimate",
    ];

    private static readonly Architecture Core = new ArchLoader().LoadAssemblies(typeof(Cycle).Assembly).Build();

    [Fact]
    public void Every_folder_has_a_place_in_the_order() =>
        Assert.Empty(Core.Types.Where(IsOurs).Select(LayerOf).Distinct().Except(Layers));

    [Fact]
    public void Folders_depend_only_on_earlier_ones()
    {
        var upward =
            from type in Core.Types.Where(IsOurs)
            from target in type.Dependencies.Select(dependency => dependency.Target).Where(IsOurs)
            where Array.IndexOf(Layers, LayerOf(target)) > Array.IndexOf(Layers, LayerOf(type))
            select $"{LayerOf(type)} -> {LayerOf(target)}.{target.Name}";
        Assert.Empty(upward.Distinct().Except(ForcedByReleasedNames));
    }

    [Fact]
    public void The_core_knows_nothing_of_the_contract_or_of_logging() => Assert.DoesNotContain(
        typeof(Cycle).Assembly.GetReferencedAssemblies(),
        assembly => assembly.Name!.Split('.')[0] is "Grpc" or "Google" or "FatigueGrpc" or "Microsoft");

    private static bool IsOurs(IType type) => type.Namespace?.FullName.StartsWith(Root, StringComparison.Ordinal) == true;

    private static string LayerOf(IType type) => type.Namespace.FullName[Root.Length..].TrimStart('.').Split('.')[0];
}
