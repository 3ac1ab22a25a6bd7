namespace FatigueGrpc.Core.Curves;

/// <summary>Nf = N0 + (s^−m − 1)/(k·m), with s = σ/σu, m = β − 1 and k = α·σu^β. Valid for 0 &lt; σ ≤ σu.</summary>
public sealed class KimZhangCurve : SnCurve
{
    private readonly double _strength;
    private readonly double _staticCycles;
    private readonly double _m;

    // α alone underflows and σu^β overflows for published constants; their product's logarithm does neither.
    private readonly double _logK;

    /// <summary>The curve along which dDf/dN = α·σ^β, from (<paramref name="staticCycles"/>, <paramref name="strength"/>).</summary>
    public KimZhangCurve(double log10Alpha, double beta, double strength, double staticCycles = 0.5)
    {
        Guard.InRange(log10Alpha, -5000, 100, "log10_alpha");
        Guard.InRange(beta, -100, 1000, "beta");
        _strength = Guard.Positive(strength, "tensile_strength_mpa");
        _staticCycles = Guard.Positive(staticCycles, "static_cycles");
        _m = beta - 1;
        _logK = (log10Alpha * Math.Log(10)) + (beta * Math.Log(strength));
        Constants = [log10Alpha, beta, strength, staticCycles];
    }

    /// <inheritdoc/>
    public override double? StaticCycles => _staticCycles;

    /// <inheritdoc/>
    public override IReadOnlyList<double> Constants { get; }

    /// <inheritdoc/>
    public override double LogLife(double peakStress)
    {
        if (peakStress > _strength)
        {
            return double.NegativeInfinity;
        }

        var drop = Math.Log(_strength / peakStress);
        var power = _m * drop;
        var logGrowth = power > 40 ? power - Math.Log(_m) : Math.Log(_m == 0 ? drop : LogMath.ExpM1(power) / _m);
        return LogMath.LogSum(Math.Log(_staticCycles), logGrowth - _logK);
    }

    /// <inheritdoc/>
    public override double PeakStress(double logLife)
    {
        var beyondStart = -LogMath.ExpM1(Math.Log(_staticCycles) - logLife);
        if (beyondStart <= 0)
        {
            return _strength;
        }

        var logGrowth = _logK + logLife + Math.Log(beyondStart);
        var drop = _m switch
        {
            > 0 => LogMath.LogSum(0, logGrowth + Math.Log(_m)) / _m,
            0 => Math.Exp(logGrowth),
            _ => LogMath.Log1P(Math.Max(-1, _m * Math.Exp(logGrowth))) / _m,
        };
        return _strength * Math.Exp(-drop);
    }

    /// <inheritdoc/>
    public override double Slope(double logLife)
    {
        var stress = PeakStress(logLife);
        return stress > 0 ? -_strength * Math.Exp(_logK + logLife + ((_m + 1) * Math.Log(stress / _strength))) : 0;
    }
}
