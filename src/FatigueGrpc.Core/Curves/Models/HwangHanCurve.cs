namespace FatigueGrpc.Core.Curves.Models;

/// <summary>N = (α·(1 − s))^(1/β), with s = σ/σu. Valid for 0 ≤ σ &lt; σu; it meets zero stress at a finite life.</summary>
internal sealed class HwangHanCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _beta = parameters[1];

    public static CurveModel Definition { get; } = new(
        "hwang_han",
        [ModelParameter.Positive("alpha"), ModelParameter.PositiveExponent("beta")],
        (parameters, basis) => new HwangHanCurve(parameters, basis))
    {
        Equation = "N = (alpha * (1 - S/Su))^(1/beta)",
        NeedsStrength = true,
        Guesses = sample => [Guess(sample)],
    };

    private protected override double LogLifeAt(double stress) => (_logAlpha + Math.Log(1 - (stress / Strength))) / _beta;

    private protected override double StressAt(double logLife) => -Strength * LogMath.ExpM1((_beta * logLife) - _logAlpha);

    private static double[] Guess(FailureSample sample)
    {
        var (intercept, slope) = sample.LifeAgainst(stress => Math.Log(1 - (stress / sample.Strength)));
        return [Math.Exp(intercept / slope), 1 / slope];
    }
}
