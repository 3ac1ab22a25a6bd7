using System.CommandLine;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The flags that change a material for one command, so that a built-in curve needs no file of its own.</summary>
internal sealed class MaterialFlags(FitFlags fit)
{
    private const uint FormatWithPiecewise = 2;
    private const string Correction = "material.piecewise.mean_stress";

    private readonly MeanStressFlags meanStress = new();

    public Option[] All => [.. meanStress.All, fit.Strength, fit.CompressiveStrength, fit.Miner, fit.MaterialClass];

    public Material Apply(Session session, Material material, string name)
    {
        // A fitted curve starts from the strength that it was fitted with, so another would falsify it.
        ToolCommand.Refuse(
            session, material.Piecewise is null ? [fit.Strength, fit.CompressiveStrength, fit.Miner] : [],
            $"applies to a table of tests or to a piecewise curve, but {name} is already a material with fitted curves.");
        Set(session, fit.Strength, "material.tensile_strength_mpa", value => material.TensileStrengthMpa = value);
        Set(session, fit.CompressiveStrength, "material.compressive_strength_mpa", value => material.CompressiveStrengthMpa = value);
        Set(session, fit.Miner, "material.piecewise.miner_variant", value => material.Piecewise!.MinerVariant = value);
        session.IfGiven(fit.MaterialClass, value => (material.MaterialClass, material.FormatVersion) = (value, NewFormat(material)));
        return ApplyToFitted(session, material, name);
    }

    /// <summary>Applies only the flags that a fit does not take itself.</summary>
    public Material ApplyToFitted(Session session, Material material, string name)
    {
        Set(session, meanStress.YieldStrength, "material.yield_strength_mpa", value =>
            (material.YieldStrengthMpa, material.FormatVersion) = (value, NewFormat(material)));
        if (meanStress.Read(session) is not { } correction)
        {
            return material;
        }

        (material.Piecewise ?? throw new BadInputException(
            $"--mean-stress-correction applies to a piecewise or built-in curve. {name} has its own dependence on the mean stress."))
            .MeanStress = correction;
        session.Names.FlagsOfPaths[$"{Correction}.walker.exponent"] = "--walker-exponent";
        session.Names.FlagsOfPaths[$"{Correction}.fkm.sensitivity"] = "--mean-stress-sensitivity";
        session.Names.FlagsOfPaths[$"{Correction}.morrow.fracture_strength_mpa"] = "--fracture-strength";
        session.Names.FlagsOfPaths[$"{Correction}.reduced_compression.factor"] = "--compression-factor";
        session.Names.FlagsOfPaths[$"{Correction}.soderberg.yield_strength_mpa"] = meanStress.YieldStrength.Name;
        return correction is { Goodman: not null } or { Gerber: not null } && !material.HasTensileStrengthMpa
            ? throw new BadInputException(
                $"This mean-stress correction needs the tensile strength, and {name} has none. Give it with {fit.Strength.Name}.")
            : material;
    }

    private static uint NewFormat(Material material) => Math.Max(material.FormatVersion, FormatWithPiecewise);

    private static void Set<T>(Session session, Option<T?> flag, string path, Action<T> set)
        where T : struct => session.IfGiven(flag, value =>
        {
            session.Names.FlagsOfPaths[path] = flag.Name;
            set(value);
        });
}
