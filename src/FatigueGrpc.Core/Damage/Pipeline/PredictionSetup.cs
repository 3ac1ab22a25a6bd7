using FatigueGrpc.Core.Counting;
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
        RangeFactor = ReferenceEquals(settings.DesignFactors, DesignFactors.None)
            ? 1
            : InvalidInputException.Within("settings.design_factors", () => settings.DesignFactors.RangeFactorFor(material));
        Material = (Material as PiecewiseMaterial)?.WithRangeFactor(RangeFactor) ?? Material;
        Signal = Concentration == 1 ? settings.Signal : InvalidInputException.Within("settings.signal", ConcentratedSignal);

        var warnings = new List<Warning>();
        Rules = InvalidInputException.Within("settings", () => RuleCatalog.Select(Material, settings, warnings));
        _needsExponent = IndexOf(Rule.IsoDamage) is not null;
        warnings.AddRange(_needsExponent || material is not CurveMaterial ? Material.Warnings : []);
        warnings.AddRange(material.Traits.Warnings);
        warnings.AddRange(ReferenceEquals(settings.DesignFactors, DesignFactors.None) ? [] : settings.DesignFactors.Warnings);
        Warnings = warnings;

        EstimateRules = (IndexOf(Rule.IsoDamage), IndexOf(Rule.Miner)) is ({ } iso, { } miner) ? (iso, miner) : null;
        var ownRule = material.Traits.Class == MaterialClass.Metal ? null : IndexOf(Rule.Continuum);
        SummaryRule = EstimateRules is null ? ownRule ?? IndexOf(Rule.Miner) ?? 0 : null;
        CheckRequests();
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

    /// <summary>How samples become the stresses that the rules see, which include the stress concentration factor.</summary>
    public SignalSettings Signal { get; }

    /// <summary>The thickness correction times the safety factor.</summary>
    public double RangeFactor { get; }

    /// <summary>The places in <see cref="Rules"/> of the two rules that make the best estimate, if both run.</summary>
    public (int IsoDamage, int Miner)? EstimateRules { get; }

    /// <summary>The place of the rule that the summary follows; null where it follows the best estimate.</summary>
    public int? SummaryRule { get; }

    /// <summary>Whether a rule needs more of a spectrum than its Miner sum.</summary>
    public bool HasNonlinearRule => Rules is not [{ Kind: Rule.Miner }];

    /// <summary>Whether the summary of a load that repeats needs more than its Miner sum.</summary>
    public bool RepeatNeedsBins => Settings.LoadRepeats && (SummaryRule is not { } rule || Rules[rule].Kind != Rule.Miner);

    /// <summary>Whether the lives are medians with a known scatter.</summary>
    public bool HasMedianScatter => Given.HasScatter && Settings.Reliability is null;

    private double Concentration => Settings.DesignFactors.StressConcentration;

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

        // Settings that version 1 did not have are hashed only where they are used.
        if (Concentration != 1 || RangeFactor != 1 || Settings.DesignFactors.UsesFkmAllowedSum)
        {
            // A computed factor could differ in its last digit between machines.
            writer.Write(Concentration);
            writer.Write((float)RangeFactor);
            writer.Write(Settings.DesignFactors.UsesFkmAllowedSum);
        }

        Settings.EquivalentLoads?.Write(writer);
    });

    public Level LevelOf(in Stage stage)
    {
        var level = stage.LevelIn(Material, Concentration);
        return _needsExponent ? Material.WithExponent(level) : level;
    }

    /// <summary>The level of a spectrum's cycle.</summary>
    /// <exception cref="InvalidInputException">The material cannot give its life.</exception>
    public Level LevelOf(double range, double? mean)
    {
        var (middle, amplitude) = (Concentration * mean ?? 0, Concentration * range / 2);
        Material.CheckMean(middle, "mean_mpa");
        return Material.LevelOf(
            mean is null ? Material.CycleOfRange(2 * amplitude, "mean_mpa") : Cycle.Unchecked(middle + amplitude, middle - amplitude));
    }

    /// <summary>How near a sample comes to the static strength on its side; 0 for a material without strengths.</summary>
    public double StressShareOf(double highest, double lowest) =>
        Material.Strengths is { } strengths ? Math.Max(highest / strengths.Tensile, -lowest / strengths.Compressive) : 0;

    /// <summary>Refuses stages before any of them is applied.</summary>
    public void Check(ReadOnlySpan<Stage> stages)
    {
        var servesAnyRatio = Material.LacksForAnyRatio is null;
        for (var i = 0; i < stages.Length; i++)
        {
            try
            {
                _ = servesAnyRatio && stages[i].IsWholeCycle ? default : stages[i].LevelIn(Material, Concentration);
                Material.CheckMean(Concentration * stages[i].Cycle.Mean, "max_stress_mpa");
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
                $"A signal has cycles of every stress ratio, and for those the material needs {lack}. Add that to the material, or use a piecewise curve, which can ignore the mean stress.");
        }
    }

    private int? IndexOf(Rule kind)
    {
        for (var i = 0; i < Rules.Length; i++)
        {
            if (Rules[i].Kind == kind)
            {
                return i;
            }
        }

        return null;
    }

    private SignalSettings ConcentratedSignal() => new(
        Concentration * Settings.Signal.Scale, Concentration * Settings.Signal.Offset, Concentration * Settings.Signal.Gate,
        Settings.Signal.SampleRate);

    private void CheckRequests()
    {
        if (Settings.Survived && !HasMedianScatter)
        {
            throw new InvalidInputException(
                "settings.survived",
                $"A survivor's estimate needs median curves with a scatter. Fit the material from tests or give its scatter, and ask for no survival probability.");
        }

        if (RepeatNeedsBins && Material.LacksForAnyRatio is { } lack)
        {
            throw new InvalidInputException(
                "settings.continuation", $"Without Miner's rule, this needs {lack}. Run Miner's rule too, or repeat the load to failure.");
        }
    }
}
