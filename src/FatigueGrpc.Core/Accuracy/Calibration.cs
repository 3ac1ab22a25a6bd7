using FatigueGrpc.Core.Damage.Estimation;

namespace FatigueGrpc.Core.Accuracy;

/// <summary>Multiplies the best estimate under a mixed load of this stress ratio.</summary>
/// <param name="StressRatio">R = min/max of the load's cycles, averaged by the damage that they do.</param>
/// <param name="Factor">From 0.001 to 1000.</param>
public readonly record struct LifeFactor(double StressRatio, double Factor);

/// <summary>Constants fitted to a material's variable-amplitude tests. A null keeps its uncalibrated value.</summary>
public sealed class Calibration
{
    internal const double FactorLimit = 1000;
    private const int MaxLifeFactors = 64;

    private readonly double[] _positions;

    /// <summary>A calibration with these constants.</summary>
    /// <exception cref="InvalidInputException">A constant is out of range, or two factors share a ratio.</exception>
    public Calibration(
        double? residualStrengthExponent, double? isoDamageWeight, IReadOnlyList<LifeFactor> lifeFactors, double? ruleErrorLog10)
    {
        ResidualStrengthExponent =
            residualStrengthExponent is { } exponent ? Guard.InRange(exponent, 0.001, 1000, "residual_strength_exponent") : null;
        IsoDamageWeight = isoDamageWeight is { } weight ? Guard.InRange(weight, 0, 1, "iso_damage_weight") : null;
        RuleErrorLog10 = ruleErrorLog10 is { } error ? Guard.InRange(error, 0, 10, "rule_error_log10") : null;
        Check(lifeFactors);
        LifeFactors = [.. lifeFactors.OrderBy(factor => RatioAxis.PositionOf(factor.StressRatio))];
        _positions = [.. LifeFactors.Select(factor => RatioAxis.PositionOf(factor.StressRatio))];
    }

    /// <summary>ν of the residual-strength rule.</summary>
    public double? ResidualStrengthExponent { get; }

    /// <summary>How far the best estimate follows the iso-damage rule, from 0 (it is Miner's life) to 1.</summary>
    public double? IsoDamageWeight { get; }

    /// <summary>Corrections to the best estimate, from compression to tension. Away from their ratios the calibration fades.</summary>
    public IReadOnlyList<LifeFactor> LifeFactors { get; }

    /// <summary>The best estimate's own error under a mixed load, as a standard deviation of log10 life.</summary>
    public double? RuleErrorLog10 { get; }

    /// <summary>The constants for a load at this place on the <see cref="RatioAxis"/>.</summary>
    internal Correction At(double position)
    {
        var logFactor = 0.0;
        var trust = _positions.Length == 0 ? 1.0 : 0.0;
        for (var i = 0; i < _positions.Length; i++)
        {
            var share = RatioAxis.Share(_positions, i, position);
            trust += share;
            logFactor += share * Math.Log(LifeFactors[i].Factor);
        }

        // The constants were fitted to the held iso-damage life, so that life stays their base wherever they count for half or more.
        var authority = IsoDamageWeight is null && _positions.Length == 0 ? 0 : Math.Min(1, 2 * trust);
        return new Correction(
            authority,
            double.Lerp(1, IsoDamageWeight ?? 1, Math.Min(1, trust)),
            logFactor,
            double.Lerp(EstimateBasis.RuleErrorLog10, RuleErrorLog10 ?? EstimateBasis.RuleErrorLog10, Math.Min(1, trust)));
    }

    private static void Check(IReadOnlyList<LifeFactor> factors)
    {
        if (factors.Count > MaxLifeFactors)
        {
            throw new InvalidInputException("life_factors", $"{factors.Count} factors are too many. Give at most {MaxLifeFactors}.");
        }

        var seen = new HashSet<double>();
        for (var i = 0; i < factors.Count; i++)
        {
            Guard.InRange(factors[i].Factor, 1 / FactorLimit, FactorLimit, $"life_factors[{i}].factor");
            if (!seen.Add(RatioAxis.PositionOf(Guard.Finite(factors[i].StressRatio, $"life_factors[{i}].stress_ratio"))))
            {
                throw new InvalidInputException(
                    $"life_factors[{i}].stress_ratio", $"An earlier factor has the ratio {factors[i].StressRatio} too. Keep one of them.");
            }
        }
    }
}

/// <summary>The best estimate's constants for one load. At an authority of 0, the general estimate holds.</summary>
internal readonly record struct Correction(double Authority, double IsoDamageWeight, double LogFactor, double RuleErrorLog10)
{
    public static Correction None => new(0, 1, 0, EstimateBasis.RuleErrorLog10);
}
