namespace FatigueGrpc.Core.Curves.Models;

/// <summary>σ = σu/(1 − α + α·N)^β, from (1, σu). Valid for 0 &lt; σ ≤ σu.</summary>
internal sealed class SendeckyjCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _beta = parameters[1];

    public static CurveModel Definition { get; } = new(
        "sendeckyj",
        [ModelParameter.Positive("alpha"), ModelParameter.PositiveExponent("beta")],
        (parameters, basis) => new SendeckyjCurve(parameters, basis))
    {
        Equation = "S = Su / (1 - alpha + alpha * N)^beta",
        NeedsStrength = true,
        DefaultStaticCycles = 1,
        Guesses = sample => sample.Exponents.Select(m => Guess(sample, m)),
    };

    /// <summary>ln(1 − α + α·N), and 0 up to one cycle.</summary>
    public static double LogWear(double logAlpha, double logLife) => LogMath.LogSum(0, logAlpha + CurveMath.LogExpM1(logLife));

    public override double Slope(double logLife) =>
        -PeakStress(logLife) * _beta * Math.Exp(_logAlpha + logLife - LogWear(_logAlpha, logLife));

    private protected override double LogLifeAt(double stress) => LogMath.LogSum(0, CurveMath.LogExpM1(Drop(stress) / _beta) - _logAlpha);

    private protected override double StressAt(double logLife) => Strength * Math.Exp(-_beta * LogWear(_logAlpha, logLife));

    private static double[] Guess(FailureSample sample, double m) =>
        [Math.Exp(sample.Mean((stress, logLife) => CurveMath.LogExpM1(m * sample.Drop(stress)) - logLife)), 1 / m];
}
