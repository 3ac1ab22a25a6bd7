namespace FatigueGrpc.Core.Curves.Models;

/// <summary>σ = α·N^β, at any stress. With α held at the strength it is Kassapoglou's curve.</summary>
internal sealed class BasquinCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _beta = parameters[1];

    public static CurveModel Definition { get; } = new(
        "basquin",
        [ModelParameter.Positive("alpha_mpa"), ModelParameter.NegativeExponent("beta")],
        (parameters, basis) => new BasquinCurve(parameters, basis))
    {
        Equation = "S = alpha_mpa * N^beta",
        LinearIn = LinearStressAxis.LogStress,
        Guesses = sample => [Guess(sample)],
    };

    private protected override double LogLifeAt(double stress) => (Math.Log(stress) - _logAlpha) / _beta;

    private protected override double StressAt(double logLife) => Math.Exp(_logAlpha + (_beta * logLife));

    private static double[] Guess(FailureSample sample)
    {
        var (intercept, slope) = sample.LifeAgainst(Math.Log);
        return [Math.Exp(-intercept / slope), 1 / slope];
    }
}
