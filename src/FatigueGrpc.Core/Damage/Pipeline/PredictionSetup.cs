using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Core.Tables;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>A material and settings, checked against each other: everything about a prediction that no load changes.</summary>
internal sealed class PredictionSetup
{
    private readonly bool _needsExponent;
    private byte[]? _settingsIdentity;

    /// <exception cref="InvalidInputException">
    /// The settings do not go with the material. Fields begin with <c>settings</c> or <c>material</c>.
    /// </exception>
    public PredictionSetup(Material material, LifeSettings settings)
    {
        (Given, Settings) = (material, settings);
        Material = settings.Reliability is { } reliability
            ? InvalidInputException.Within("material", () => material.DesignFor(reliability))
            : material;
        var warnings = new List<Warning>();
        Rules = InvalidInputException.Within("settings", () => RuleCatalog.Select(Material, settings, warnings));
        _needsExponent = Array.Exists(Rules, rule => rule.Kind == Rule.IsoDamage);
        warnings.AddRange(_needsExponent || material is not CurveMaterial ? Material.Warnings : []);
        Warnings = warnings;
    }

    /// <summary>The material as given, with its median curves.</summary>
    public Material Given { get; }

    /// <summary>The material that gives the lives: the design one, under a reliability.</summary>
    public Material Material { get; }

    public LifeSettings Settings { get; }

    /// <summary>Made on first use, so that a prediction from stages never pays for it.</summary>
    public LifeLookup Lives => field ??= LifeLookup.Of(Material);

    public DamageRule[] Rules { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>A hash of every setting on which damage depends. Stored checkpoints hold it: what is hashed must never change.</summary>
    public ReadOnlySpan<byte> SettingsIdentity => _settingsIdentity ??= BinaryExtensions.HashOf(writer =>
    {
        foreach (var rule in Rules)
        {
            writer.Write((byte)rule.Kind);
            writer.WriteOptional(rule.Constant);
        }

        writer.WriteOptional(Settings.Signal.Scale);
        writer.WriteOptional(Settings.Signal.Offset);
        writer.WriteOptional(Settings.Signal.Gate);
        writer.WriteOptional(Settings.Reliability?.SurvivalProbability);
        writer.WriteOptional(Settings.Reliability?.Confidence);
    });

    public Level LevelOf(in Stage stage)
    {
        var level = stage.LevelIn(Material);
        return _needsExponent ? Material.WithExponent(level) : level;
    }

    /// <summary>How near a sample comes to the static strength on its side.</summary>
    public double StressShareOf(double highest, double lowest) =>
        Math.Max(highest / Material.Strengths!.Value.Tensile, -lowest / Material.Strengths.Value.Compressive);

    /// <summary>Refuses stages before any of them is applied.</summary>
    public void Check(ReadOnlySpan<Stage> stages)
    {
        var servesAnyRatio = Material.LacksForAnyRatio is null;
        for (var i = 0; i < stages.Length; i++)
        {
            try
            {
                _ = servesAnyRatio && !stages[i].IsStressOnly ? default : stages[i].LevelIn(Material);
            }
            catch (InvalidInputException error)
            {
                throw error.Within($"stages[{i}]");
            }
        }
    }

    public void CheckTakesSignals()
    {
        if (Material.LacksForAnyRatio is { } lack)
        {
            throw new InvalidInputException(
                string.Empty,
                $"A signal has cycles of every stress ratio, and for those the material needs {lack}. Add that, or send stages like its tests.");
        }
    }
}
