namespace FatigueGrpc.Core.Curves.Models;

/// <summary>N = (1 + (1/s − 1)/α)^(1/β), with s = σ/σu, from (1, σu). Valid for 0 &lt; σ ≤ σu. Across R &lt; 1, α = α0·(1 − R).</summary>
internal sealed class DamoreCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _beta = parameters[1];

    public static CurveModel Definition { get; } = new(
        "damore",
        [ModelParameter.Positive("alpha"), ModelParameter.PositiveExponent("beta")],
        (parameters, basis) => new DamoreCurve(parameters, basis))
    {
        Equation = "N = (1 + (Su/S - 1) / alpha)^(1/beta)",
        NeedsStrength = true,
        DefaultStaticCycles = 1,
        Guesses = sample => sample.Exponents.Select(m => Guess(sample, 1 / m)),
        AcrossRatios = new(
            [ModelParameter.Positive("alpha0"), ModelParameter.PositiveExponent("beta")],
            [[0.1, 0.2], [0.001, 0.5]],
            RatiosAbove: double.NegativeInfinity,
            (shared, basis, _) => [shared[0] * (1 - basis.StressRatio.GetValueOrDefault()), shared[1]]),
    };

    public override double Slope(double logLife) => -Strength * _beta * Math.Exp(_logAlpha + (_beta * logLife) - (2 * DropAt(logLife)));

    private protected override double LogLifeAt(double stress) => LogMath.LogSum(0, CurveMath.LogExpM1(Drop(stress)) - _logAlpha) / _beta;

    private protected override double StressAt(double logLife) => Strength * Math.Exp(-DropAt(logLife));

    private static double[] Guess(FailureSample sample, double beta) =>
        [Math.Exp(sample.Mean((stress, logLife) => CurveMath.LogExpM1(sample.Drop(stress)) - CurveMath.LogExpM1(beta * logLife))), beta];

    private double DropAt(double logLife) => LogMath.LogSum(0, _logAlpha + CurveMath.LogExpM1(_beta * logLife));
}
