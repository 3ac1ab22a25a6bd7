namespace FatigueGrpc.Core.Curves.Models;

/// <summary>σ = σu·((1 + N/α)/(1 + N/γ))^β, with β &lt; 0 and γ &gt; α. The life is infinite at and below σu·(γ/α)^β.</summary>
internal sealed class KohoutVechetFullCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _beta = parameters[1];
    private readonly double _logGamma = Math.Log(parameters[2]);

    public static CurveModel Definition { get; } = new(
        "kohout_vechet_full",
        [ModelParameter.Positive("alpha"), ModelParameter.NegativeExponent("beta"), ModelParameter.Positive("gamma", 1e-6, 1e30)],
        (parameters, basis) => new KohoutVechetFullCurve(parameters, basis))
    {
        Equation = "S = Su * ((1 + N/alpha) / (1 + N/gamma))^beta",
        NeedsStrength = true,
        Guesses = sample => sample.Exponents.SelectMany(m => Guesses(sample, m)),
    };

    internal override FormattableString? InvalidReason =>
        _logGamma > _logAlpha ? null : (FormattableString)$"The curve does not fall. Give a gamma above alpha.";

    private protected override double LogLifeAt(double stress)
    {
        var logGrowth = Drop(stress) / -_beta;
        return _logAlpha + CurveMath.LogExpM1(logGrowth) - CurveMath.LogDifference(0, logGrowth + _logAlpha - _logGamma);
    }

    private protected override double StressAt(double logLife) =>
        Strength * Math.Exp(_beta * (LogMath.LogSum(0, logLife - _logAlpha) - LogMath.LogSum(0, logLife - _logGamma)));

    // The lower knee goes a little or far beyond where it would put the fatigue limit at the lowest failure.
    private static double[][] Guesses(FailureSample sample, double m)
    {
        var open = KohoutVechetCurve.Guess(sample, m);
        var least = open[0] * Math.Exp(m * sample.Drop(sample.LowestStress));
        return [[.. open, 1.2 * least], [.. open, 30 * least]];
    }
}
