namespace FatigueGrpc.Core.Curves.Models;

/// <summary>
/// N = (1 + (σu − σ)/(α·σ^1.6))^(1/β), in MPa, from (1, σu). Valid for 0 &lt; σ ≤ σu.
/// Across R &lt; 1 and frequencies f, α = α0·σu^−0.6·(1 − R)^1.6/f^β.
/// </summary>
internal sealed class EpaarachchiClausenCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private const double Power = 1.6;

    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _beta = parameters[1];

    public static CurveModel Definition { get; } = new(
        "epaarachchi_clausen",
        [ModelParameter.Positive("alpha"), ModelParameter.PositiveExponent("beta")],
        (parameters, basis) => new EpaarachchiClausenCurve(parameters, basis))
    {
        Equation = "N = (1 + (Su - S) / (alpha * S^1.6))^(1/beta)",
        NeedsStrength = true,
        DefaultStaticCycles = 1,
        Guesses = sample => sample.Exponents.Select(m => Guess(sample, Power / m)),
        AcrossRatios = new(
            [ModelParameter.Positive("alpha0"), ModelParameter.PositiveExponent("beta")],
            [[0.1, 0.2], [0.001, 0.5]],
            RatiosAbove: double.NegativeInfinity,
            (shared, basis, frequency) => [shared[0] * RatioFactor(basis) / Math.Pow(frequency, shared[1]), shared[1]],
            UsesFrequency: true),
    };

    public override double Slope(double logLife)
    {
        var stress = PeakStress(logLife);
        var logRate = _logAlpha + (_beta * logLife) + ((Power + 1) * Math.Log(stress));
        return stress > 0 ? -_beta * Math.Exp(logRate) / (stress + (Power * (Strength - stress))) : 0;
    }

    private protected override double LogLifeAt(double stress) => LogMath.LogSum(0, LogLoss(stress, Strength) - _logAlpha) / _beta;

    private protected override double StressAt(double logLife) => SolveForStress(logLife);

    private static double LogLoss(double stress, double strength) => Math.Log(strength - stress) - (Power * Math.Log(stress));

    private static double RatioFactor(CurveBasis basis) =>
        Math.Pow(basis.Strength.GetValueOrDefault(), 1 - Power) * Math.Pow(1 - basis.StressRatio.GetValueOrDefault(), Power);

    private static double[] Guess(FailureSample sample, double beta) =>
        [Math.Exp(sample.Mean((stress, logLife) => LogLoss(stress, sample.Strength) - CurveMath.LogExpM1(beta * logLife))), beta];
}
