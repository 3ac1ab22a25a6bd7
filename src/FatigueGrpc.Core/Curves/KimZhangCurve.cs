namespace FatigueGrpc.Core.Curves;

/// <summary>Nf = N0 + (s^−m − 1)/(k·m), with s = σ/σu, m = β − 1 and k = α·σu^β. Valid for 0 &lt; σ ≤ σu.</summary>
public sealed class KimZhangCurve : ModelCurve
{
    private readonly double _logStart;
    private readonly double _m;

    // α alone underflows and σu^β overflows for published constants; their product's logarithm does neither.
    private readonly double _logK;
    private readonly double _rateAtStart;

    /// <summary>The curve along which dDf/dN = α·σ^β, from (<paramref name="staticCycles"/>, <paramref name="strength"/>).</summary>
    public KimZhangCurve(double log10Alpha, double beta, double strength, double staticCycles = 0.5)
        : this(Definition.Checked([log10Alpha, beta]), new CurveBasis(new Strengths(strength), null, staticCycles))
    {
    }

    private KimZhangCurve(double[] parameters, CurveBasis basis)
        : base(Definition, parameters, basis)
    {
        _logStart = Math.Log(StaticCycles.GetValueOrDefault());
        _m = parameters[1] - 1;
        _logK = (parameters[0] * CurveMath.Ln10) + (parameters[1] * Math.Log(Strength));
        _rateAtStart = Math.Exp(_logK + _logStart);
    }

    /// <summary>The model.</summary>
    public static CurveModel Definition { get; } = new(
        "kim_zhang",
        [ModelParameter.Between("log10_alpha", -5000, 100), ModelParameter.Between("beta", -100, 1000)],
        (parameters, basis) => new KimZhangCurve(parameters, basis))
    {
        Equation = "N = N0 + ((S/Su)^(1 - beta) - 1) / (10^log10_alpha * Su^beta * (beta - 1))",
        NeedsStrength = true,
        DefaultStaticCycles = 0.5,
        ChoosesStaticCycles = true,
        RepresentsDamage = true,
        Guesses = sample => sample.Exponents.Select(m => Guess(sample, m)),
    };

    /// <inheritdoc/>
    public override double Slope(double logLife) => Tangent(logLife).Slope;

    internal override (double PeakStress, double Slope) Tangent(double logLife)
    {
        // Away from N0 and from overflow, s^−m = 1 + m·k·(N − N0) needs no care, and takes a third of the time.
        if (_m > 0 && logLife > _logStart + 1 && Math.Abs(_logK + logLife) < 600)
        {
            var rate = Math.Exp(_logK + logLife);
            var growth = _m * (rate - _rateAtStart);
            var peak = Strength * Math.Exp(-LogMath.Log1P(growth) / _m);
            return (peak, -peak * rate / (1 + growth));
        }

        var drop = DropAt(logLife);
        var stress = Strength * Math.Exp(-drop);
        return (stress, stress > 0 ? -Strength * Math.Exp(_logK + logLife - ((_m + 1) * drop)) : 0);
    }

    private protected override double LogLifeAt(double stress)
    {
        // Away from the strength and from overflow, the equation as it is written loses no digits, and needs fewer logarithms.
        var drop = Drop(stress);
        return _m * drop is > 0.5 and < 300 && _m * _rateAtStart is > 1e-100 and < 1
            ? _logStart + Math.Log(1 + ((Math.Exp(_m * drop) - 1) / (_m * _rateAtStart)))
            : LogMath.LogSum(_logStart, LogGrowth(_m, drop) - _logK);
    }

    private protected override double StressAt(double logLife) => Strength * Math.Exp(-DropAt(logLife));

    private double DropAt(double logLife)
    {
        var logGrowth = _logK + CurveMath.LogDifference(logLife, _logStart);
        return _m switch
        {
            > 0 => LogMath.LogSum(0, logGrowth + Math.Log(_m)) / _m,
            0 => Math.Exp(logGrowth),
            _ => LogMath.Log1P(Math.Max(-1, _m * Math.Exp(logGrowth))) / _m,
        };
    }

    // ln((s^−m − 1)/m), which is regular at m = 0.
    private static double LogGrowth(double m, double drop) =>
        m * drop > 40 ? (m * drop) - Math.Log(m) : Math.Log(m == 0 ? drop : LogMath.ExpM1(m * drop) / m);

    private static double[] Guess(FailureSample sample, double m)
    {
        var logK = sample.Mean((stress, logLife) => LogGrowth(m, sample.Drop(stress)) - logLife);
        return [(logK - ((m + 1) * Math.Log(sample.Strength))) / CurveMath.Ln10, m + 1];
    }
}
