using FatigueGrpc.Core;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Server.Mapping;

internal static class MaterialMapping
{
    public const uint FormatVersion = 1;

    /// <summary>Errors name fields within the material.</summary>
    public static Material ToCore(V1.Material message)
    {
        if (message.FormatVersion > FormatVersion)
        {
            throw new InvalidInputException(
                "format_version",
                $"The material has format version {message.FormatVersion}, and this release reads version {FormatVersion}. Upgrade it.");
        }

        var strengths = StrengthsOf(message);
        var calibration = message.Calibration is { } given
            ? InvalidInputException.Within("calibration", () => CalibrationMapping.ToCore(given))
            : null;
        return message.Continuum is null
            ? new CurveMaterial(strengths, CurvesOf(message, strengths)) { Calibration = calibration }
            : ContinuumMapping.ToCore(message, strengths, calibration);
    }

    /// <summary>What the messages of both kinds of material share.</summary>
    public static V1.Material WithoutCurves(Material material, string name)
    {
        var message = new V1.Material { Name = name, FormatVersion = FormatVersion };
        (material.Strengths?.Tensile).IfFinite(value => message.TensileStrengthMpa = value);
        if (material.Strengths is { CompressiveIsAssumed: false } strengths)
        {
            message.CompressiveStrengthMpa = strengths.Compressive;
        }

        return message;
    }

    private static Strengths? StrengthsOf(V1.Material message) => (message.HasTensileStrengthMpa, message.HasCompressiveStrengthMpa) switch
    {
        (true, var hasCompressive) => new Strengths(message.TensileStrengthMpa, hasCompressive ? message.CompressiveStrengthMpa : null),
        (false, true) => throw new InvalidInputException(
            "tensile_strength_mpa", $"A compressive strength needs the tensile one beside it. Give both."),
        _ => null,
    };

    private static IEnumerable<MaterialCurve> CurvesOf(V1.Material message, Strengths? strengths)
    {
        double? staticCycles = message.HasStaticCycles ? message.StaticCycles : null;
        for (var i = 0; i < message.Curves.Count; i++)
        {
            var curve = message.Curves[i];
            yield return InvalidInputException.Within($"curves[{i}]", () => CurveMapping.ToCore(curve, strengths, staticCycles));
            if (curve.ModelCase != message.Curves[0].ModelCase)
            {
                throw new InvalidInputException(
                    $"curves[{i}]", $"This curve has another model than the first one. Give all of a material's curves one model.");
            }
        }
    }
}
