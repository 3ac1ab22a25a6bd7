namespace FatigueGrpc.Core.Curves.Models;

/// <summary>σ = α·log N + β, at any stress. It meets zero stress at a finite life.</summary>
internal sealed class LinearLogCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _alpha = parameters[0];
    private readonly double _beta = parameters[1];

    public static CurveModel Definition { get; } = new(
        "linear_log",
        [ModelParameter.Negative("alpha_mpa"), ModelParameter.Positive("beta_mpa")],
        (parameters, basis) => new LinearLogCurve(parameters, basis))
    {
        Equation = "S = alpha_mpa * log10 N + beta_mpa",
        LinearIn = LinearStressAxis.Stress,
        Guesses = sample => [Guess(sample)],
    };

    private protected override double LogLifeAt(double stress) => CurveMath.Ln10 * (stress - _beta) / _alpha;

    private protected override double StressAt(double logLife) => (_alpha * logLife / CurveMath.Ln10) + _beta;

    private static double[] Guess(FailureSample sample)
    {
        var (intercept, slope) = sample.LifeAgainst(stress => stress);
        return [CurveMath.Ln10 / slope, -intercept / slope];
    }
}
