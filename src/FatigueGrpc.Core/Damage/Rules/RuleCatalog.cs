using FatigueGrpc.Core.Continuum;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>Makes the rules that the settings ask for, as far as the material can carry them.</summary>
internal static class RuleCatalog
{
    /// <exception cref="InvalidInputException">A setting is out of range, or asks for what the material cannot give.</exception>
    public static DamageRule[] Select(Material material, LifeSettings settings, List<Warning> warnings)
    {
        var asked = settings.Rules.Count > 0
            ? settings.Rules
            : material is PiecewiseMaterial ? [Rule.Miner] : [OwnRule(material), Rule.Miner];
        var rules = new List<DamageRule>(asked.Count);
        for (var i = 0; i < asked.Count; i++)
        {
            if (!Enum.IsDefined(asked[i]) || asked.Take(i).Contains(asked[i]))
            {
                throw new InvalidInputException($"rules[{i}]", $"This is not a rule, or it is named twice. Name each rule once.");
            }

            var (rule, obstacle) = Create(asked[i], material, settings);
            if (rule is not null)
            {
                rules.Add(rule);
            }
            else if (settings.Rules.Count == 0 || (asked.Count > 1 && asked[i] == Rule.IsoDamage && MayLackOnlyIsoDamage(material)))
            {
                warnings.Add(new Warning("rule_cannot_run", $"{obstacle} The other rules go on without it."));
            }
            else
            {
                throw new InvalidInputException(
                    $"rules[{i}]", $"{obstacle} Ask for another rule, such as Miner's, or change the material.");
            }
        }

        CheckConstants(settings, rules);
        return [.. rules];
    }

    /// <summary>Every rule that the material can carry, its own first.</summary>
    public static Rule[] Carried(Material material) =>
    [
        .. Enum.GetValues<Rule>()
            .Where(rule => Create(rule, material, LifeSettings.Default).Rule is not null)
            .OrderBy(rule => rule != OwnRule(material)),
    ];

    private static Rule OwnRule(Material material) => material is ContinuumMaterial ? Rule.Continuum : Rule.IsoDamage;

    private static bool MayLackOnlyIsoDamage(Material material) => material is not PiecewiseMaterial && material.LacksForAnyRatio is null;

    private static (DamageRule? Rule, string? Obstacle) Create(Rule rule, Material material, LifeSettings settings) => rule switch
    {
        Rule.Miner => (new MinerRule(), null),
        Rule.MansonHalford => (new MansonHalfordRule(), null),
        Rule.Continuum when material is ContinuumMaterial continuum => (new ContinuumRule(continuum, settings.InitialDamage), null),
        Rule.Continuum => (null, "The continuum rule needs a continuum material, and this one has S-N curves."),
        Rule.IsoDamage when material is PiecewiseMaterial =>
            (null, "The iso-damage rule needs a curve that starts at the static strength, and a piecewise curve does not."),
        Rule.ResidualStrength when material is PiecewiseMaterial { Strengths: null } =>
            (null, "The residual-strength rule needs a tensile strength, which the material lacks."),
        Rule.IsoDamage when material.LacksForAnyRatio is { } lack => (null, $"The iso-damage rule needs {lack}, which the material lacks."),
        Rule.IsoDamage when material is CurveMaterial { StaticCycles: { } staticCycles } => (new IsoDamageRule(staticCycles), null),
        Rule.IsoDamage =>
            (null, "The iso-damage rule needs curves that start at the static strength, as Kim-Zhang's do, and the material's do not."),
        _ when material.LacksForAnyRatio is { } lack => (null, $"The residual-strength rule needs {lack}, which the material lacks."),
        _ => (new ResidualStrengthRule(settings.ResidualStrengthExponent ?? material.Calibration?.ResidualStrengthExponent ?? 1), null),
    };

    private static void CheckConstants(LifeSettings settings, List<DamageRule> rules)
    {
        Guard.InRange(settings.ResidualStrengthExponent ?? 1, 0.001, 1000, "residual_strength_exponent");
        if (settings.ResidualStrengthExponent is not null && !rules.Exists(rule => rule.Kind == Rule.ResidualStrength))
        {
            throw new InvalidInputException(
                "residual_strength_exponent", $"Only the residual-strength rule has this exponent. Run that rule, or leave this out.");
        }

        if (Guard.NotNegative(settings.InitialDamage, "initial_damage") >= ContinuumCurve.DamageAtFailure)
        {
            throw new InvalidInputException("initial_damage", $"A damage of 0.5 is failure already. Give at least 0 and less than 0.5.");
        }

        if (settings.DesignFactors.DamageFactorField is { } field && !rules.Exists(rule => rule.Kind == Rule.Miner))
        {
            throw new InvalidInputException($"design_factors.{field}", $"This limits Miner's sum. Run Miner's rule, or leave this out.");
        }

        if (settings.InitialDamage > 0 && !rules.Exists(rule => rule.Kind == Rule.Continuum))
        {
            throw new InvalidInputException(
                "initial_damage", $"Only the continuum rule starts from an initial damage. Run that rule, or leave this out.");
        }
    }
}
