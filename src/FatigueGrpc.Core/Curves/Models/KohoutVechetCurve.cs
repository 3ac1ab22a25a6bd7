namespace FatigueGrpc.Core.Curves.Models;

/// <summary>σ = σu·((N + α)/α)^β, with β &lt; 0. Valid for 0 &lt; σ &lt; σu: it reaches the strength only at N = 0.</summary>
internal sealed class KohoutVechetCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _beta = parameters[1];

    public static CurveModel Definition { get; } = new(
        "kohout_vechet",
        [ModelParameter.Positive("alpha"), ModelParameter.NegativeExponent("beta")],
        (parameters, basis) => new KohoutVechetCurve(parameters, basis))
    {
        Equation = "S = Su * ((N + alpha) / alpha)^beta",
        NeedsStrength = true,
        Guesses = sample => sample.Exponents.Select(m => Guess(sample, m)),
    };

    public static double[] Guess(FailureSample sample, double m) =>
        [Math.Exp(sample.Mean((stress, logLife) => logLife - CurveMath.LogExpM1(m * sample.Drop(stress)))), -1 / m];

    private protected override double LogLifeAt(double stress) => _logAlpha + CurveMath.LogExpM1(Drop(stress) / -_beta);

    private protected override double StressAt(double logLife) => Strength * Math.Exp(_beta * LogMath.LogSum(0, logLife - _logAlpha));
}
