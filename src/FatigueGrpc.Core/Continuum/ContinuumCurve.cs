using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Continuum;

/// <summary>
/// Hou and Xu's continuum damage: dD/dN = (σa/(1 − D))^b · t / (C·(σf/σ₋₁)^(κ + b)), with b = β + 1, until D = 0.5.
/// Valid for mean stresses from 0 to the tensile strength; a compressive mean counts as 0. Stresses are in MPa.
/// </summary>
public sealed class ContinuumCurve
{
    /// <summary>The damage at which the part fails.</summary>
    internal const double DamageAtFailure = 0.5;

    private const double Ln2 = MathNet.Numerics.Constants.Ln2;
    private const int MostRecentIntegrals = 64;

    private readonly DamageIntegral _integral;
    private readonly double _b;
    private readonly double _logLifeScale;

    /// <summary>The curve with these constants.</summary>
    /// <exception cref="InvalidInputException">A constant is out of its range.</exception>
    public ContinuumCurve(ContinuumConstants constants, double tensileStrength)
        : this(constants, tensileStrength, [])
    {
    }

    /// <summary>For a fit, most of whose steps keep β and γ, and with them the costly table of the integral.</summary>
    internal ContinuumCurve(ContinuumConstants constants, double tensileStrength, Dictionary<(double, double), DamageIntegral> recent)
    {
        Constants = constants.Checked();
        TensileStrength = Guard.Positive(tensileStrength, "tensile_strength_mpa");
        _b = constants.Beta + 1;
        if (recent.Count > MostRecentIntegrals)
        {
            recent.Clear();
        }

        _integral = recent[(_b, constants.Gamma)] = recent.GetValueOrDefault((_b, constants.Gamma)) ?? new(_b, constants.Gamma);
        _logLifeScale = (constants.Log10C * CurveMath.Ln10) - (_b * Math.Log(constants.FatigueLimit));
    }

    /// <summary>The seven constants.</summary>
    public ContinuumConstants Constants { get; }

    /// <summary>σb.</summary>
    public double TensileStrength { get; }

    /// <summary>σf: the amplitude up to which a new part has an unlimited life. 0 from the tensile strength on.</summary>
    public double FatigueLimit(double meanStress) => Constants.FatigueLimitAt(Guard.Finite(meanStress, string.Empty), TensileStrength);

    /// <summary>
    /// ln of the cycles that take a part from <paramref name="damage"/> to failure: +∞ where they do it no harm,
    /// −∞ where it has failed or the mean stress alone breaks it.
    /// </summary>
    public double LogLife(Cycle cycle, double damage = 0)
    {
        var limit = FatigueLimit(cycle.Mean);
        if (limit == 0 || damage >= DamageAtFailure)
        {
            return double.NegativeInfinity;
        }

        var newExcess = Math.Log(cycle.Amplitude / limit);
        var excess = newExcess - LogMath.Log1P(-damage);
        if (excess <= 0)
        {
            return double.PositiveInfinity;
        }

        return LogScale(limit) + newExcess + CurveMath.LogDifference(_integral.Log(excess), _integral.Log(newExcess + Ln2));
    }

    /// <summary>The amplitude and cycles of the test at R = −1 that is equivalent to this one.</summary>
    internal (double Amplitude, double Cycles) MapToReversed(Cycle cycle, double cycles)
    {
        var gain = Constants.FatigueLimit / FatigueLimit(cycle.Mean);
        return (cycle.Amplitude * gain, cycles * Math.Pow(gain, Constants.Kappa));
    }

    /// <summary>The damage after <paramref name="count"/> more cycles, at most <see cref="DamageAtFailure"/>.</summary>
    internal double Advance(double damage, Cycle cycle, double count)
    {
        var limit = FatigueLimit(cycle.Mean);
        if (limit == 0)
        {
            return DamageAtFailure;
        }

        if (count == 0 || cycle.Amplitude <= (1 - damage) * limit)
        {
            return damage;
        }

        var newExcess = Math.Log(cycle.Amplitude / limit);
        var excess = newExcess - LogMath.Log1P(-damage);
        var logUsed = Math.Log(count) - LogScale(limit) - newExcess;
        var rise = excess > 0 ? Rise(excess, logUsed, newExcess + Ln2 - excess) : 0;
        return double.IsFinite(rise) ? Math.Min(DamageAtFailure, damage - ((1 - damage) * LogMath.ExpM1(-rise))) : DamageAtFailure;
    }

    private double LogScale(double limit) => _logLifeScale + (Constants.Kappa * Math.Log(limit / Constants.FatigueLimit));

    // By how much the excess rises while the integral falls by e^logUsed; +∞ if by more than there is room for.
    private double Rise(double excess, double logUsed, double room)
    {
        // A small step follows the rate itself, which is quicker than the table and keeps the digits of a tiny damage.
        var rise = Math.Exp(logUsed + ((_b + 1) * excess)) * _integral.Drive(excess);
        var changeOfRate = rise * (_b + 1 + (2 / excess));
        if (changeOfRate < 1e-7)
        {
            return rise;
        }

        if (changeOfRate < 1e-3)
        {
            var midpoint = excess + (rise / 2);
            return Math.Exp(logUsed + ((_b + 1) * midpoint)) * _integral.Drive(midpoint);
        }

        return LargeRise(excess, logUsed, room);
    }

    private double LargeRise(double excess, double logUsed, double room)
    {
        var left = CurveMath.LogDifference(_integral.Log(excess), logUsed);
        if (left <= _integral.Log(excess + room))
        {
            return double.PositiveInfinity;
        }

        // Against the logarithm of the excess the integral is nearly straight, however close to the fatigue limit.
        var root = CurveMath.Solve(z => -_integral.Log(excess * Math.Exp(z)), -left, 0, LogMath.Log1P(room / excess));
        return excess * LogMath.ExpM1(root);
    }
}
