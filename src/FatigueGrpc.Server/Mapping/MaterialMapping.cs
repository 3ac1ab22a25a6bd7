using FatigueGrpc.Core;
using FatigueGrpc.Core.Continuum;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Server.Mapping;

internal static class MaterialMapping
{
    private const uint NewestFormat = 2;

    /// <summary>Errors name fields within the material.</summary>
    public static Material ToCore(V1.Material message)
    {
        if (message.FormatVersion > NewestFormat)
        {
            throw new InvalidInputException(
                "format_version",
                $"The material has format version {message.FormatVersion}, and this release reads versions up to {NewestFormat}. Upgrade it.");
        }

        var strengths = StrengthsOf(message);
        var calibration = message.Calibration is { } given
            ? InvalidInputException.Within("calibration", () => CalibrationMapping.ToCore(given))
            : null;
        var traits = TraitsOf(message);
        if (message.Piecewise is not null)
        {
            return message.Curves.Count == 0 && message.Continuum is null && !message.HasStaticCycles
                ? PiecewiseMapping.ToCore(message, strengths, calibration, traits)
                : throw new InvalidInputException(
                    "piecewise", $"A piecewise curve cannot go with curves, static_cycles or a continuum curve. Give one kind of curve.");
        }

        if (message.Continuum is null)
        {
            return new CurveMaterial(strengths, CurvesOf(message, strengths)) { Calibration = calibration, Traits = traits };
        }

        var continuum = ContinuumMapping.ToCore(message, strengths, calibration);
        return new ContinuumMaterial(strengths!.Value, continuum.Curve.Constants, continuum.Evidence)
        {
            Calibration = calibration,
            Traits = traits,
        };
    }

    /// <summary>Marks a material that needs format 2, so that a server that reads only format 1 refuses it.</summary>
    public static V1.Material WithFormatVersion(V1.Material message)
    {
        var needsNewest = message.Piecewise is not null || message.MaterialClass != V1.MaterialClass.Unspecified
            || message.HasYieldStrengthMpa || message.LoadUnit.Length > 0;
        return needsNewest && message.FormatVersion < NewestFormat ? new V1.Material(message) { FormatVersion = NewestFormat } : message;
    }

    private static MaterialTraits TraitsOf(V1.Material message) => new(
        (MaterialClass)message.MaterialClass,
        message.HasYieldStrengthMpa ? message.YieldStrengthMpa
            : message.Piecewise?.MeanStress?.Soderberg is { YieldStrengthMpa: > 0 and < double.PositiveInfinity } soderberg ? soderberg.YieldStrengthMpa
            : null,
        message.LoadUnit.Length > 0 ? message.LoadUnit : null);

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
